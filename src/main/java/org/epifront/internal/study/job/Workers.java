package org.epifront.internal.study.job;

import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.support.Progress;

/** Threads that take one point at a time, while the caller shows progress and heeds Stop. */
public final class Workers<T> {
  public static final long POLL_MILLISECONDS = 50;

  /** A user's own measure may ignore the interrupt; its result is then dropped. */
  private static final long PATIENCE_MILLISECONDS = 3000;

  private final PrimitiveIterator.OfInt points;
  private final IntFunction<T> work;
  private final Consumer<T> sink;
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private boolean ended;

  private Workers(IntStream points, IntFunction<T> work, Consumer<T> sink) {
    this.points = points.iterator();
    this.work = work;
    this.sink = sink;
  }

  /** One thread per core, or one alone inside another study's worker. */
  public static int defaultThreads() {
    return RunSettings.until(1).threads();
  }

  /** Runs work as one point of many: on this thread only, and with no bar of its own. */
  public static <T> T alone(Supplier<T> work) {
    RunSettings.keepToThisThread(true);
    try {
      return Progress.silently(work);
    } finally {
      RunSettings.keepToThisThread(false);
    }
  }

  /** Gives the sink one result at a time, and none after this returns or throws. */
  static <T> void run(
      IntStream points, int threads, IntFunction<T> work, Consumer<T> sink, Runnable poll) {
    new Workers<>(points, work, sink).run(threads, poll);
  }

  /** Gives the results in the order of the points, under a progress bar. */
  public static <T> List<T> map(String label, int count, int threads, IntFunction<T> work) {
    record Numbered<T>(int point, T value) {}
    var results = new ConcurrentSkipListMap<Integer, T>();
    try (Progress progress = Progress.start(label)) {
      Workers.<Numbered<T>>run(
          IntStream.range(0, count),
          Math.min(threads, count),
          point -> new Numbered<>(point, work.apply(point)),
          result -> results.put(result.point(), result.value()),
          () -> progress.update(results.size() / (double) count));
    }
    return List.copyOf(results.values());
  }

  private void run(int threads, Runnable poll) {
    CountDownLatch running = new CountDownLatch(threads);
    List<Thread> team = new ArrayList<>();
    try {
      poll.run();
      for (int k = 0; k < threads; k++) {
        Thread thread = new Thread(() -> serve(running), "epifront-study-" + k);
        thread.setDaemon(true);
        team.add(thread);
        thread.start();
      }
      while (!running.await(POLL_MILLISECONDS, TimeUnit.MILLISECONDS) && !failure.isDone()) {
        poll.run();
      }
    } catch (InterruptedException stop) {
      throw Progress.stopped();
    } finally {
      end(team);
    }
    Throwable thrown = failure.getNow(null);
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void serve(CountDownLatch running) {
    try {
      for (int point = next(); point >= 0; point = next()) {
        int taken = point;
        deliver(alone(() -> work.apply(taken)));
      }
    } catch (RuntimeException | Error thrown) {
      failure.complete(thrown);
    } catch (Exception undeclared) {
      failure.complete(new IllegalStateException(undeclared.toString(), undeclared));
    } finally {
      running.countDown();
    }
  }

  private synchronized int next() {
    return !ended && !failure.isDone() && points.hasNext() ? points.nextInt() : -1;
  }

  /** After the end a result may only reflect the interrupt, so it must not be kept. */
  private synchronized void deliver(T result) {
    if (!ended) {
      sink.accept(result);
    }
  }

  private void end(List<Thread> team) {
    synchronized (this) {
      ended = true;
    }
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
