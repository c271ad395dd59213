package org.epifront.internal.simulate.threads;

import java.util.Arrays;
import org.epifront.internal.simulate.loop.ErrorFloors;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;

/**
 * Which runs of cells need computing. A run that the first stages leave as it was sleeps until a
 * run within its stencils' reach changes. Nothing is cut off, so skipping it changes no result.
 */
final class ActiveCells {
  private static final byte ASLEEP = 0;
  private static final byte WATCHED = 1;
  private static final byte JUST_STIRRED = 2;
  private static final byte STIRRED = 3;

  private final Layout layout;
  private final int reach;
  private final byte[] status;
  private final double[][] largestOfRun;
  private final double[] largestAsleep;
  private boolean started;

  /** Counts the runs that sleep; before the first stage, those that may. */
  private int asleep;

  /**
   * Starts with every run awake.
   *
   * @param local whether every term is local and none depends on time; otherwise nothing sleeps
   * @param reach how many cells a change can travel between two calls of {@link #spread}
   */
  ActiveCells(Layout layout, int compartments, boolean local, int reach) {
    this.reach = reach;
    this.layout = layout;
    asleep = local ? layout.runCount() : 0;
    status = new byte[asleep];
    Arrays.fill(status, WATCHED);
    largestOfRun = new double[compartments][asleep];
    largestAsleep = new double[compartments];
  }

  boolean has(int run) {
    return asleep == 0 || status[run] != ASLEEP;
  }

  /** Gives the first row with a run awake. */
  int firstRow() {
    int run = 0;
    while (run + 1 < layout.runCount() && !has(run)) {
      run++;
    }
    return layout.rowOf(run);
  }

  /** Gives the row after the last with a run awake. */
  int endRow() {
    int run = layout.runCount() - 1;
    while (run > 0 && !has(run)) {
      run--;
    }
    return layout.rowOf(run) + 1;
  }

  /** Notices whether the stage has just changed a run. Any thread may call it for its own runs. */
  void watch(int run, Stage update) {
    for (int c = 0; asleep > 0 && status[run] == WATCHED && c < largestAsleep.length; c++) {
      double[] before = update.base[c];
      double[] after = update.out[c];
      int from = layout.runs[2 * run];
      int to = layout.runs[2 * run + 1];
      if (!Arrays.equals(before, from, to, after, from, to)) {
        status[run] = JUST_STIRRED;
      }
    }
  }

  /** Wakes the neighbours of the runs that the stage has changed. */
  void spread(Stage update) {
    if (asleep == 0) {
      return;
    }
    int asleepBefore = started ? asleep : -1;
    if (!started) {
      fallAsleep(update);
    }
    for (int run = 0; run < status.length; run++) {
      if (status[run] == JUST_STIRRED) {
        status[run] = STIRRED;
        int rows = layout.rows == 1 ? 0 : reach;
        for (int row = -rows; row <= rows; row++) {
          int shift = row * layout.stride;
          wake(layout.runs[2 * run] + shift - reach, layout.runs[2 * run + 1] + shift + reach);
        }
      }
    }
    for (int c = 0; asleep != asleepBefore && c < largestAsleep.length; c++) {
      largestAsleep[c] = ErrorFloors.largest(largestOfRun[c], 0, status.length);
    }
  }

  private void fallAsleep(Stage update) {
    started = true;
    asleep = 0;
    for (int run = 0; run < status.length; run++) {
      if (status[run] == WATCHED) {
        status[run] = ASLEEP;
        asleep++;
        for (int c = 0; c < largestAsleep.length; c++) {
          largestOfRun[c][run] =
              ErrorFloors.largest(update.base[c], layout.runs[2 * run], layout.runs[2 * run + 1]);
        }
      }
    }
  }

  private void wake(int from, int to) {
    for (int run = layout.runFrom(Math.max(0, from));
        run < status.length && layout.runs[2 * run] < to;
        run++) {
      if (status[run] == ASLEEP) {
        status[run] = WATCHED;
        asleep--;
        for (int c = 0; c < largestAsleep.length; c++) {
          largestOfRun[c][run] = 0;
        }
      }
    }
  }

  double largestAsleep(int compartment) {
    return largestAsleep[compartment];
  }

  double share() {
    return started ? 1 - (double) asleep / status.length : 1;
  }
}
