package org.epifront.internal.simulate.run;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ObjIntConsumer;
import org.epifront.internal.simulate.chance.Chance;
import org.epifront.internal.simulate.chance.RandomProcess;
import org.epifront.internal.simulate.events.EventStepper;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * How to run.
 *
 * @param every the time between frames; 0 leaves it to the budget
 * @param tolerance the relative error of one step; 0 leaves it to the problem
 * @param seed for an ensemble
 * @param exact whether an ensemble must do without leaps
 */
public record RunSettings(
    double until,
    double every,
    double tolerance,
    int threads,
    Stepper.Factory stepper,
    OptionalLong seed,
    boolean exact) {

  public static RunSettings until(double until) {
    return new RunSettings(
        until, 0, 0, Workers.defaultThreads(), Integrator::ofRun, OptionalLong.empty(), false);
  }

  /** Starts a stepper that goes on from a history, through the scenario's events. */
  public EventStepper start(
      History history, double[][] state, double from, double to, Accuracy accuracy) {
    return new EventStepper(stepper, history, state, from, to, accuracy, threads);
  }

  /** Gives a scenario's start, which chance rounds to whole people. */
  public double[][] startOf(Discretisation problem) {
    return stepper instanceof RandomProcess random
        ? random.whole(problem, problem.start())
        : problem.start();
  }

  /**
   * Runs from a start at time 0, keeps nothing, and shows the state at each of some rising times.
   * It gives the count of {@link Stepper#infections}.
   */
  public double visit(
      Discretisation problem,
      double[][] state,
      Accuracy accuracy,
      double[] times,
      ObjIntConsumer<StateReader> visitor) {
    try (EventStepper run =
        start(new History(problem, List.of()), state, 0, times[times.length - 1], accuracy)) {
      run.visit(times, visitor);
      return run.infections();
    }
  }

  /** Tells which path a run with whole people takes. */
  public Optional<Chance> chance() {
    return stepper instanceof RandomProcess random
        ? Optional.of(random.chance())
        : Optional.empty();
  }

  /** A random process is not shared, since it serves one thread. */
  RunSettings withEnd(double end) {
    return new RunSettings(
        end,
        every,
        tolerance,
        threads,
        chance().<Stepper.Factory>map(RandomProcess::new).orElse(stepper),
        seed,
        exact);
  }

  public RunSettings withStepper(Stepper.Factory other) {
    return new RunSettings(until, every, tolerance, threads, other, seed, exact);
  }

  public RunSettings withSeed(long value) {
    return new RunSettings(
        until, every, tolerance, threads, stepper, OptionalLong.of(value), exact);
  }

  public RunSettings withExact(boolean withoutLeaps) {
    return new RunSettings(until, every, tolerance, threads, stepper, seed, withoutLeaps);
  }

  public RunSettings withEvery(double interval) {
    return new RunSettings(until, interval, tolerance, threads, stepper, seed, exact);
  }

  public RunSettings withTolerance(double relative) {
    return new RunSettings(until, every, relative, threads, stepper, seed, exact);
  }

  public RunSettings withThreads(int count) {
    return new RunSettings(until, every, tolerance, count, stepper, seed, exact);
  }
}
