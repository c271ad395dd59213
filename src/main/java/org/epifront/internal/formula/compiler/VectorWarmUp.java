package org.epifront.internal.formula.compiler;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a vector loop on dummy arrays until the JIT has compiled it. Before that it is some fifty
 * times slower than its scalar twin, and it stays so if it is too large to inline.
 */
final class VectorWarmUp {
  private static final int CELLS = 128;
  private static final int MARGIN = 64;
  private static final int CALLS_PER_ROUND = 10;
  private static final int WINS_NEEDED = 3;

  /** The compiled loop may tie on runs this short; the uncompiled one is never this close. */
  private static final double HANDICAP = 1.5;

  /** HotSpot optimises a loop after some 15,000 turns, or several times that while it is busy. */
  private static final int EAGER_ROUNDS = 300;

  private static final int MOST_ROUNDS = 3000;

  private final double[][] fields;
  private final double[] scalars;
  private final int[] offsets;
  private final double[] work = Program.workSpace();

  /** Takes a number of slots that covers the loop's fields, scalars and offsets. */
  VectorWarmUp(int slots) {
    fields = new double[slots][CELLS + 2 * MARGIN];
    scalars = new double[slots];
    offsets = new int[slots];
    Arrays.fill(scalars, 0.5);
  }

  /** Whether the vector loop came to keep up with the scalar one. */
  boolean isWonBy(Loop vector, Loop scalar) {
    long toBeat = Long.MAX_VALUE;
    int wins = 0;
    for (int round = 0; round < MOST_ROUNDS && wins < WINS_NEEDED; round++) {
      toBeat = Math.min(toBeat, time(scalar));
      long took = time(vector);
      wins = took < HANDICAP * toBeat ? wins + 1 : 0;
      if (round > EAGER_ROUNDS && wins == 0) {
        // By now it is the JIT's turn, and that needs a core.
        LockSupport.parkNanos(took * (2 + round / EAGER_ROUNDS));
      }
    }
    return wins == WINS_NEEDED;
  }

  private long time(Loop loop) {
    for (double[] field : fields) {
      Arrays.fill(field, 0.5);
    }
    long start = System.nanoTime();
    for (int call = 0; call < CALLS_PER_ROUND; call++) {
      loop.run(fields, scalars, offsets, work, MARGIN, MARGIN + CELLS);
    }
    return System.nanoTime() - start;
  }
}
