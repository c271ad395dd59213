package org.epifront.internal.simulate.run;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.epifront.internal.simulate.events.EventStepper;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * How to run.
 *
 * @param every the time between frames; 0 leaves it to the budget
 * @param tolerance the relative error of one step; 0 leaves it to the problem
 */
public record RunSettings(
    double until, double every, double tolerance, int threads, Stepper.Factory stepper) {
  private static final ThreadLocal<Boolean> ALONE = ThreadLocal.withInitial(() -> false);

  public static RunSettings until(double until) {
    return new RunSettings(
        until, 0, 0, ALONE.get() ? 1 : Runtime.getRuntime().availableProcessors(), Integrator::new);
  }

  /** Starts a stepper that goes on from a history, through the scenario's events. */
  public EventStepper start(
      History history, double[][] state, double from, double to, Accuracy accuracy) {
    return new EventStepper(stepper, history, state, from, to, accuracy, threads);
  }

  /** Runs from the start, keeps nothing, and shows the state at each of some rising times. */
  public void visit(
      Discretisation problem,
      Accuracy accuracy,
      double[] times,
      ObjIntConsumer<StateReader> visitor) {
    int last = times.length - 1;
    try (EventStepper run =
        start(new History(problem, List.of()), problem.start(), 0, times[last], accuracy)) {
      for (int k = 0; k <= last; k++) {
        while (run.time() < times[k]) {
          run.stepTowards(times[k], times[Math.min(last, k + 1)]);
        }
        visitor.accept(run.reader(), k);
      }
    }
  }

  RunSettings withEnd(double end) {
    return new RunSettings(end, every, tolerance, threads, stepper);
  }

  public RunSettings withEvery(double interval) {
    return new RunSettings(until, interval, tolerance, threads, stepper);
  }

  public RunSettings withTolerance(double relative) {
    return new RunSettings(until, every, relative, threads, stepper);
  }

  public RunSettings withThreads(int count) {
    return new RunSettings(until, every, tolerance, count, stepper);
  }

  /** Makes runs on this thread default to it alone, as suits a worker of a study. */
  public static void keepToThisThread(boolean alone) {
    ALONE.set(alone);
  }
}
