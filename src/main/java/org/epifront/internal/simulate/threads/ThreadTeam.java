package org.epifront.internal.simulate.threads;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Threads that share the same pieces of work again and again. A round can take microseconds, and a
 * cache line a quarter of one to change cores, so they spin between rounds, and each keeps to its
 * own pieces and counters. One that is done takes pieces from the end of another's that lags, so
 * nobody waits long for a thread that has no core.
 */
final class ThreadTeam implements AutoCloseable {
  /** Does one piece. */
  interface Work {
    void on(int thread, int piece);
  }

  private static final int PIECES_PER_THREAD = 8;
  private static final long NANOS_AWAKE = 200_000;

  /** Counters lie this far apart, so that each has a cache line and its neighbour to itself. */
  private static final int APART = 32;

  private final Work work;
  private final int threads;
  private final Thread[] helpers;

  /**
   * By thread, in one word: the round, and how many pieces have gone from the front and the end.
   */
  private final AtomicIntegerArray claims;

  /** By thread: how many pieces it has ever finished. */
  private final AtomicIntegerArray finished;

  private final AtomicInteger asleep = new AtomicInteger();
  private volatile int round;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  ThreadTeam(int threads, Work work) {
    this.work = work;
    this.threads = threads;
    claims = new AtomicIntegerArray(APART * (threads + 1));
    finished = new AtomicIntegerArray(claims.length());
    helpers = new Thread[threads - 1];
    for (int k = 0; k < helpers.length; k++) {
      int thread = k + 1;
      claims.set(slot(thread), PIECES_PER_THREAD);
      helpers[k] = new Thread(() -> help(thread), "epifront-worker");
      helpers[k].setDaemon(true);
    }
    claims.set(slot(0), PIECES_PER_THREAD);
    for (Thread helper : helpers) {
      helper.start();
    }
  }

  int pieces() {
    return threads == 1 ? 1 : threads * PIECES_PER_THREAD;
  }

  /** Does every piece once. It yields, since the shortest sleep would outlast most waits. */
  @SuppressWarnings("ThreadPriorityCheck")
  void run() {
    if (threads == 1) {
      work.on(0, 0);
      return;
    }
    int present = round + 1;
    round = present;
    if (asleep.get() > 0) {
      wake();
    }
    take(0, present, 1);
    // A last piece is left to its owner for a while, since its data would have to move.
    long start = System.nanoTime();
    while (!isFinished(present)) {
      if (System.nanoTime() - start < NANOS_AWAKE) {
        Thread.onSpinWait();
      } else if (!take(0, present, 0)) {
        Thread.yield();
      }
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw new IllegalStateException("A worker failed: " + thrown, thrown);
    }
  }

  private boolean isFinished(int present) {
    int sum = 0;
    for (int thread = 0; thread < threads; thread++) {
      sum += finished.get(slot(thread));
    }
    return sum == present * pieces();
  }

  private void help(int thread) {
    int seen = 0;
    long idleSince = System.nanoTime();
    while (!closed) {
      if (round != seen) {
        seen = round;
        take(thread, seen, 1);
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < NANOS_AWAKE) {
        Thread.onSpinWait();
      } else {
        asleep.incrementAndGet();
        if (round == seen && !closed) {
          LockSupport.park();
        }
        asleep.decrementAndGet();
        idleSince = System.nanoTime();
      }
    }
  }

  /** Does its own pieces, then all but so many of each other's, and tells if there were any. */
  private boolean take(int thread, int present, int spared) {
    int done = 0;
    for (int k = 0; k < threads; k++) {
      int owner = (thread + k) % threads;
      for (int piece; (piece = claim(owner, present, k == 0, k == 0 ? 0 : spared)) >= 0; done++) {
        try {
          work.on(thread, piece);
        } catch (RuntimeException | Error e) {
          failure = e;
        }
      }
    }
    if (done > 0) {
      finished.addAndGet(slot(thread), done);
    }
    return done > 0;
  }

  /** Gives one of an owner's pieces, or -1 if too few are left or the round is over. */
  private int claim(int owner, int present, boolean fromFront, int spared) {
    while (true) {
      int word = claims.get(slot(owner));
      int age = ((present << 8) - (word & ~0xff)) >> 8;
      int front = age > 0 ? 0 : word & 0xf;
      int end = age > 0 ? 0 : (word >> 4) & 0xf;
      if (age < 0 || PIECES_PER_THREAD - front - end <= spared) {
        return -1;
      }
      int next = (present << 8) + (end << 4) + front + (fromFront ? 1 : 1 << 4);
      if (claims.compareAndSet(slot(owner), word, next)) {
        return owner * PIECES_PER_THREAD + (fromFront ? front : PIECES_PER_THREAD - 1 - end);
      }
    }
  }

  private static int slot(int thread) {
    return APART * (thread + 1);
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
