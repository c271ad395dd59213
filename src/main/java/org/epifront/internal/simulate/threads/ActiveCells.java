package org.epifront.internal.simulate.threads;

import java.util.Arrays;
import org.epifront.internal.algebra.Vectors;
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
  void watch(int run, Stage stage) {
    for (int c = 0; asleep > 0 && status[run] == WATCHED && c < largestAsleep.length; c++) {
      double[] before = stage.base[c];
      double[] after = stage.out[c];
      int from = layout.start(run);
      int to = layout.end(run);
      if (!Arrays.equals(before, from, to, after, from, to)) {
        status[run] = JUST_STIRRED;
      }
    }
  }

  /** Wakes the neighbours of the runs that the stage has changed. */
  void spread(Stage stage) {
    if (asleep == 0) {
      return;
    }
    int asleepBefore = started ? asleep : -1;
    if (!started) {
      fallAsleep(stage);
    }
    for (int run = 0; run < status.length; run++) {
      if (status[run] == JUST_STIRRED) {
        status[run] = STIRRED;
        int rows = layout.rows == 1 ? 0 : reach;
        for (int row = -rows; row <= rows; row++) {
          int shift = row * layout.stride;
          wake(layout.start(run) + shift - reach, layout.end(run) + shift + reach);
        }
      }
    }
    for (int c = 0; asleep != asleepBefore && c < largestAsleep.length; c++) {
      largestAsleep[c] = Vectors.largest(largestOfRun[c]);
    }
  }

  private void fallAsleep(Stage stage) {
    started = true;
    asleep = 0;
    for (int run = 0; run < status.length; run++) {
      if (status[run] == WATCHED) {
        status[run] = ASLEEP;
        asleep++;
        for (int c = 0; c < largestAsleep.length; c++) {
          largestOfRun[c][run] = largest(stage.base[c], run);
        }
      }
    }
  }

  private double largest(double[] values, int run) {
    double most = 0;
    for (int i = layout.start(run); i < layout.end(run); i++) {
      most = Math.abs(values[i]) > most ? Math.abs(values[i]) : most;
    }
    return most;
  }

  private void wake(int from, int to) {
    for (int run = layout.runFrom(Math.max(0, from));
        run < status.length && layout.start(run) < to;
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
