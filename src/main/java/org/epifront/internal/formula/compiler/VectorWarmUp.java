package org.epifront.internal.formula.compiler;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs a vector loop on dummy arrays until the JIT has compiled it. Before that it is some fifty
 * times slower than its scalar twin. All loops take turns on one background thread, a round at a
 * time, so one that never gets fast holds up no other.
 */
final class VectorWarmUp<T> {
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

  private final T vector;
  private final T scalar;
  private final Consumer<T> exercise;
  private final Consumer<T> whenWarm;
  private long toBeat = Long.MAX_VALUE;
  private int rounds;
  private int wins;

  private VectorWarmUp(T vector, T scalar, Consumer<T> exercise, Consumer<T> whenWarm) {
    this.vector = vector;
    this.scalar = scalar;
    this.exercise = exercise;
    this.whenWarm = whenWarm;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "epifront-compiler");
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Takes a short call of either loop on dummy arrays, and what to do if the vector one keeps up.
   */
  static <T> void start(
      Supplier<T> vector, Supplier<T> scalar, Consumer<T> exercise, Consumer<T> whenWarm) {
    QUEUE.execute(() -> new VectorWarmUp<>(vector.get(), scalar.get(), exercise, whenWarm).round());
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

  private long time(T loop) {
    long start = System.nanoTime();
    for (int call = 0; call < CALLS_PER_ROUND; call++) {
      exercise.accept(loop);
    }
    return System.nanoTime() - start;
  }
}
