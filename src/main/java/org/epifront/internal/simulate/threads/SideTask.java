package org.epifront.internal.simulate.threads;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.epifront.internal.support.Progress;

/** Work on a thread of its own, which is stopped on closing if nobody has waited for it. */
public final class SideTask<T> implements AutoCloseable {
  private final FutureTask<T> task;
  private final boolean beside;

  /** Starts the work at once or, if it is not to go beside the caller's, when it is asked for. */
  public SideTask(boolean beside, Supplier<T> work) {
    this.beside = beside;
    task = new FutureTask<>(beside ? () -> Workers.alone(work) : work::get);
    if (beside) {
      Thread thread = new Thread(task, "epifront-check");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Gives the result, or throws what the work threw. */
  public T get() {
    if (!beside) {
      task.run();
    }
    try {
      return task.get();
    } catch (InterruptedException stop) {
      throw Progress.stopped();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException thrown
          ? thrown
          : new IllegalStateException(failure);
    }
  }

  @Override
  public void close() {
    task.cancel(true);
  }
}
