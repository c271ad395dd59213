package org.epifront.simulation;

import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** How to simulate. Every method returns new options. */
public final class RunOptions extends Facade<RunSettings> {
  private RunOptions(RunSettings content) {
    super(content);
  }

  /** Runs from t = 0 to this time. */
  public static RunOptions until(double time) {
    return new RunOptions(RunSettings.until(Require.positive(time, "end of a run")));
  }

  /**
   * Keeps a frame at this interval and at the end. By default up to 200 follow the start, within
   * 256 MB.
   */
  public RunOptions every(double interval) {
    Require.positive(interval, "interval between frames");
    return new RunOptions(content.withEvery(interval));
  }

  /**
   * Sets the relative error of one time step, or of one leap of an ensemble; the grid is refined
   * with the habitat's spacing.
   */
  public RunOptions tolerance(double relative) {
    if (!(relative >= 1e-13 && relative <= 0.1)) {
      throw new IllegalArgumentException(
          "The tolerance must lie between 1e-13 and 0.1, not " + Words.number(relative) + ".");
    }
    return new RunOptions(content.withTolerance(relative));
  }

  /** Uses at most this many threads, instead of one per core. The result is the same. */
  public RunOptions threads(int count) {
    Require.positive(count, "number of threads");
    return new RunOptions(content.withThreads(count));
  }

  /**
   * Makes an ensemble the same each time, on any number of threads. A run without chance has no use
   * for it.
   */
  public RunOptions randomSeed(long seed) {
    return new RunOptions(content.withSeed(seed));
  }

  /** Forbids an ensemble to leap, so that every event is drawn, however many people there are. */
  public RunOptions exact() {
    return new RunOptions(content.withExact(true));
  }

  @Override
  public String toString() {
    return "until "
        + Words.number(content.until())
        + (content.every() > 0 ? ", every " + Words.number(content.every()) : "")
        + (content.tolerance() > 0 ? ", tolerance " + Words.number(content.tolerance()) : "")
        + (content.seed().isPresent() ? ", seed " + content.seed().getAsLong() : "")
        + (content.exact() ? ", exact" : "")
        + ", threads "
        + content.threads();
  }
}
