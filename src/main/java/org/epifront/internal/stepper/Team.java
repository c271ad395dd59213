package org.epifront.internal.stepper;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Threads that share the same pieces of work again and again. A stage can take microseconds, so
 * they spin briefly between rounds; each starts at its own pieces, which stay in its cache, and
 * takes the others' when done, so nobody waits for a thread that has no core.
 */
final class Team implements AutoCloseable {
  private static final int SPINS = 4000;

  private final IntConsumer work;
  private final Thread[] helpers;
  private final AtomicIntegerArray lastRound;
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicInteger asleep = new AtomicInteger();
  private volatile int round;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  Team(int threads, int pieces, IntConsumer work) {
    this.work = work;
    lastRound = new AtomicIntegerArray(pieces);
    helpers = new Thread[threads - 1];
    for (int k = 0; k < helpers.length; k++) {
      int first = (k + 1) * pieces / threads;
      helpers[k] = new Thread(() -> help(first), "epifront-worker");
      helpers[k].setDaemon(true);
      helpers[k].start();
    }
  }

  /** Does every piece once. */
  void run() {
    if (helpers.length == 0) {
      for (int piece = 0; piece < lastRound.length(); piece++) {
        work.accept(piece);
      }
      return;
    }
    unfinished.set(lastRound.length());
    int next = round + 1;
    round = next;
    if (asleep.get() > 0) {
      wake();
    }
    take(0, next);
    for (int spins = 0; unfinished.get() > 0; spins++) {
      if (spins < SPINS) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(20_000);
      }
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw new IllegalStateException("A worker failed: " + thrown, thrown);
    }
  }

  private void help(int first) {
    int seen = 0;
    for (int spins = 0; !closed; spins++) {
      if (round != seen) {
        seen = round;
        take(first, seen);
        spins = 0;
      } else if (spins < SPINS) {
        Thread.onSpinWait();
      } else {
        asleep.incrementAndGet();
        if (round == seen && !closed) {
          LockSupport.park();
        }
        asleep.decrementAndGet();
        spins = 0;
      }
    }
  }

  private void take(int first, int present) {
    int pieces = lastRound.length();
    for (int k = 0; k < pieces; k++) {
      int piece = (first + k) % pieces;
      if (lastRound.get(piece) == present - 1
          && lastRound.compareAndSet(piece, present - 1, present)) {
        try {
          work.accept(piece);
        } catch (RuntimeException | Error e) {
          failure = e;
        } finally {
          unfinished.decrementAndGet();
        }
      }
    }
  }

  private void wake() {
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }

  @Override
  public void close() {
    closed = true;
    wake();
  }
}
