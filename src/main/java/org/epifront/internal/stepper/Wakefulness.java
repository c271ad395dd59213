package org.epifront.internal.stepper;

import java.util.Arrays;
import org.epifront.internal.compiler.Stage;

/**
 * Which runs of cells need computing. A run that the first stage leaves as it was sleeps until a
 * run within its stencils' reach changes. Nothing is cut off, so skipping it changes no result.
 */
final class Wakefulness {
  private static final byte ASLEEP = 0;
  private static final byte WATCHED = 1;
  private static final byte JUST_STIRRED = 2;
  private static final byte STIRRED = 3;

  private final Layout layout;
  private final byte[] status;
  private final double[][] largestOfRun;
  private final double[] largestAsleep;
  private Update update = new Update();
  private boolean started;

  /** Counts the runs that sleep; before the first stage, those that may. */
  private int asleep;

  /** Nothing sleeps unless every term is local and none depends on time. */
  Wakefulness(Layout layout, int compartments, boolean local) {
    this.layout = layout;
    asleep = local ? layout.runCount() : 0;
    status = new byte[asleep];
    Arrays.fill(status, WATCHED);
    largestOfRun = new double[compartments][asleep];
    largestAsleep = new double[compartments];
  }

  void begin(Update stage) {
    update = stage;
  }

  boolean has(int run) {
    return asleep == 0 || status[run] != ASLEEP;
  }

  /** Notices whether the stage has just changed a run. Any thread may call it for its own runs. */
  void watch(int run) {
    for (int c = 0; asleep > 0 && status[run] == WATCHED && c < largestAsleep.length; c++) {
      double[] before = update.states[Stage.BASE][c];
      double[] after = update.states[Stage.OUT][c];
      int from = layout.runs[2 * run];
      int to = layout.runs[2 * run + 1];
      if (!Arrays.equals(before, from, to, after, from, to)) {
        status[run] = JUST_STIRRED;
      }
    }
  }

  /** Wakes the neighbours of the runs that the stage has changed. */
  void spread() {
    if (asleep == 0) {
      return;
    }
    int asleepBefore = started ? asleep : -1;
    if (!started) {
      fallAsleep();
    }
    for (int run = 0; run < status.length; run++) {
      if (status[run] == JUST_STIRRED) {
        status[run] = STIRRED;
        for (int row = -Layout.MARGIN; row <= Layout.MARGIN; row++) {
          int shift = row * layout.stride;
          wake(
              layout.runs[2 * run] + shift - Layout.MARGIN,
              layout.runs[2 * run + 1] + shift + Layout.MARGIN);
        }
      }
    }
    for (int c = 0; asleep != asleepBefore && c < largestAsleep.length; c++) {
      largestAsleep[c] = ErrorFloors.largest(largestOfRun[c], 0, status.length);
    }
  }

  private void fallAsleep() {
    started = true;
    asleep = 0;
    for (int run = 0; run < status.length; run++) {
      if (status[run] == WATCHED) {
        status[run] = ASLEEP;
        asleep++;
        for (int c = 0; c < largestAsleep.length; c++) {
          largestOfRun[c][run] =
              ErrorFloors.largest(
                  update.states[Stage.BASE][c], layout.runs[2 * run], layout.runs[2 * run + 1]);
        }
      }
    }
  }

  private void wake(int from, int to) {
    int found = Arrays.binarySearch(layout.runs, from);
    for (int run = (found >= 0 ? found : ~found) / 2;
        run < status.length && layout.runs[2 * run] < to;
        run++) {
      if (status[run] == ASLEEP) {
        status[run] = WATCHED;
        asleep--;
        for (int c = 0; c < largestAsleep.length; c++) {
          largestOfRun[c][run] = 0;
          if (update.stage.writesError()) {
            // The run has slept through the stage that would have written this.
            Arrays.fill(
                update.states[Stage.ERROR][c], layout.runs[2 * run], layout.runs[2 * run + 1], 0);
          }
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
