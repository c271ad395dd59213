package org.epifront.internal.simulate.threads;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/** Passes results from other threads to a sink, one at a time, while the caller waits for all. */
public final class Inbox<T> {
  private static final long POLL_MILLISECONDS = 50;

  private final Consumer<T> sink;
  private final CountDownLatch closed = new CountDownLatch(1);
  private int awaited;
  private @Nullable Throwable failure;

  /** Expects this many results, which is at least one. */
  public Inbox(int count, Consumer<T> sink) {
    this.sink = sink;
    awaited = count;
  }

  /** A result that comes after the end may only reflect an interrupt, so it is dropped. */
  public synchronized void deliver(T result) {
    try {
      if (isOpen()) {
        sink.accept(result);
        if (--awaited == 0) {
          close(null);
        }
      }
    } catch (RuntimeException | Error thrown) {
      close(thrown);
    }
  }

  boolean isOpen() {
    return closed.getCount() > 0;
  }

  /** Ends the wait, which then throws the cause if there is one. */
  synchronized void close(@Nullable Throwable cause) {
    if (isOpen()) {
      failure = cause;
      closed.countDown();
    }
  }

  /**
   * Waits for the last result or the first failure. The sink gets nothing after this ends.
   *
   * @param poll is called often; it shows progress, and throws when the user stops
   */
  public void await(Runnable poll) {
    try {
      while (!closed.await(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        poll.run();
      }
    } catch (InterruptedException stop) {
      throw Progress.stopped();
    } finally {
      close(null);
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure != null) {
      throw new IllegalStateException(failure.toString(), failure);
    }
  }
}
