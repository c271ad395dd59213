package org.epifront.internal.simulate.threads;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.epifront.internal.support.Progress;

/** Threads that take one point at a time, while the caller shows progress and heeds Stop. */
public final class Workers {
  /** A user's own measure may ignore the interrupt; its result is then dropped. */
  private static final long PATIENCE_MILLISECONDS = 3000;

  private static final ThreadLocal<Boolean> ALONE = ThreadLocal.withInitial(() -> false);

  private Workers() {}

  /** One thread per core, or one alone inside another study's worker. */
  public static int defaultThreads() {
    return ALONE.get() ? 1 : Runtime.getRuntime().availableProcessors();
  }

  /** Runs work as one point of many: on this thread only, and with no bar of its own. */
  public static <T> T alone(Supplier<T> work) {
    ALONE.set(true);
    try {
      return Progress.silently(work);
    } finally {
      ALONE.set(false);
    }
  }

  /** Gives the results in the order of the points, under a progress bar. */
  public static <T> List<T> map(String label, int count, int threads, IntFunction<T> work) {
    BitSet points = new BitSet();
    points.set(0, count);
    var results = new ConcurrentSkipListMap<Integer, T>();
    try (Progress progress = Progress.start(label)) {
      run(
          points,
          threads,
          point -> Map.of(point, work.apply(point)),
          results::putAll,
          () -> progress.update(results.size() / (double) count));
    }
    return List.copyOf(results.values());
  }

  /** Works on one point or more; the sink and the poll are those of an {@link Inbox}. */
  public static <T> void run(
      BitSet points, int threads, IntFunction<T> work, Consumer<T> sink, Runnable poll) {
    poll.run();
    Inbox<T> inbox = new Inbox<>(points.cardinality(), sink);
    PrimitiveIterator.OfInt queue = points.stream().iterator();
    List<Thread> team = new ArrayList<>();
    try {
      for (int k = Math.min(threads, points.cardinality()); k > 0; k--) {
        Thread thread = new Thread(() -> serve(queue, work, inbox), "epifront-study-" + k);
        thread.setDaemon(true);
        team.add(thread);
        thread.start();
      }
      inbox.await(poll);
    } finally {
      inbox.close(null);
      end(team);
    }
  }

  private static <T> void serve(
      PrimitiveIterator.OfInt queue, IntFunction<T> work, Inbox<T> inbox) {
    try {
      for (int point = next(queue); point >= 0 && inbox.isOpen(); point = next(queue)) {
        int taken = point;
        inbox.deliver(alone(() -> work.apply(taken)));
      }
    } catch (Exception | Error thrown) {
      inbox.close(thrown);
    }
  }

  private static int next(PrimitiveIterator.OfInt queue) {
    synchronized (queue) {
      return queue.hasNext() ? queue.nextInt() : -1;
    }
  }

  private static void end(List<Thread> team) {
    team.forEach(Thread::interrupt);
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLISECONDS);
    try {
      for (Thread thread : team) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException secondStop) {
      Thread.currentThread().interrupt();
    }
  }
}
