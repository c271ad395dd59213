package org.epifront.internal.simulate.run;

/**
 * How to run.
 *
 * @param every the time between frames; 0 leaves it to the budget
 * @param tolerance the relative error of one step; 0 leaves it to the problem
 */
public record RunSettings(double until, double every, double tolerance, int threads) {
  private static final ThreadLocal<Boolean> ALONE = ThreadLocal.withInitial(() -> false);

  public static RunSettings until(double until) {
    return new RunSettings(
        until, 0, 0, ALONE.get() ? 1 : Runtime.getRuntime().availableProcessors());
  }

  /** Makes runs on this thread default to it alone, as suits a worker of a study. */
  public static void keepToThisThread(boolean alone) {
    ALONE.set(alone);
  }
}
