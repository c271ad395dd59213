package org.epifront.notebook;

import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.epifront.internal.support.Progress;

/**
 * Runs work as if it were a cell.
 *
 * <p>The kernels draw a cell's result after the cell has ended, on a thread that the stop button
 * does not interrupt. Drawing can be the long part, since theory and animations are computed on
 * demand, so it is handed back to the kernel as a line of code.
 */
final class InterruptibleTask {
  private InterruptibleTask() {}

  static <T> T run(Supplier<T> work, Consumer<String> evaluator) {
    if (!isDrawingResult()) {
      return work.get();
    }
    FutureTask<T> task = new FutureTask<>(work::get);
    // The one map that a line of code can reach without a public class of ours for the purpose.
    String key = "epifront.task." + UUID.randomUUID();
    System.getProperties().put(key, task);
    try {
      evaluator.accept("((Runnable) System.getProperties().remove(\"" + key + "\")).run();");
      task.run(); // Does nothing, unless the kernel skipped the line without a word.
      return task.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException("The value cannot be shown: " + e.getCause(), e);
    } catch (InterruptedException e) {
      throw Progress.stopped();
    } finally {
      System.getProperties().remove(key);
    }
  }

  private static boolean isDrawingResult() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(f -> f.getMethodName().equals("handleExecuteRequest")));
  }
}
