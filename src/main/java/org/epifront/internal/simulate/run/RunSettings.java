package org.epifront.internal.simulate.run;

import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.simulate.time.Stepper;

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
