package org.epifront.internal.formula.compiler;

import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs a vector loop on dummy arrays until the JIT has compiled it. Before that it is some fifty
 * times slower than its scalar twin. All loops take turns on one background thread, a round at a
 * time, so one that never gets fast holds up no other.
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

  /** Its one thread ends when it has been idle for a while. */
  private static final Executor QUEUE =
      new ThreadPoolExecutor(
          0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), VectorWarmUp::daemon);

  private final Loop vector;
  private final Loop scalar;
  private final Consumer<Loop> whenWarm;
  private final int[] slots;
  private final double[][] fields;
  private final double[] scalars;
  private final int[] offsets;
  private final double[] work = Program.workSpace();
  private long toBeat = Long.MAX_VALUE;
  private int rounds;
  private int wins;

  private VectorWarmUp(Loop vector, Loop scalar, int slotCount, Consumer<Loop> whenWarm) {
    this.vector = vector;
    this.scalar = scalar;
    this.whenWarm = whenWarm;
    slots = IntStream.range(0, slotCount).toArray();
    fields = new double[slotCount][CELLS + 2 * MARGIN];
    scalars = new double[slotCount];
    offsets = new int[slotCount];
    Arrays.fill(scalars, 0.5);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "epifront-compiler");
    thread.setDaemon(true);
    return thread;
  }

  /** Takes the length of the loops' table of slots, and what to do if the vector one keeps up. */
  static void start(Supplier<Loop> vector, Loop scalar, int slotCount, Consumer<Loop> whenWarm) {
    QUEUE.execute(() -> new VectorWarmUp(vector.get(), scalar, slotCount, whenWarm).round());
  }

  private void round() {
    toBeat = Math.min(toBeat, time(scalar));
    long took = time(vector);
    wins = took < HANDICAP * toBeat ? wins + 1 : 0;
    if (wins == WINS_NEEDED) {
      whenWarm.accept(vector);
    } else if (++rounds < MOST_ROUNDS) {
      if (rounds > EAGER_ROUNDS && wins == 0) {
        // By now it is the JIT's turn, and that needs a core.
        LockSupport.parkNanos(took * (2 + rounds / EAGER_ROUNDS));
      }
      QUEUE.execute(this::round);
    }
  }

  private long time(Loop loop) {
    for (double[] field : fields) {
      Arrays.fill(field, 0.5);
    }
    long start = System.nanoTime();
    for (int call = 0; call < CALLS_PER_ROUND; call++) {
      loop.run(fields, scalars, offsets, work, slots, fields, 0, MARGIN, MARGIN + CELLS);
    }
    return System.nanoTime() - start;
  }
}
