package org.epifront.internal.support;

import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;

/** One piece of long work. Only the outermost piece on a thread is shown. */
public final class Progress implements AutoCloseable {
  /** Shows one piece of work. It is told of every step, so it must limit its own rate. */
  public interface Bar {
    default void update(double fraction) {}

    default void close() {}
  }

  private static final Bar SILENT = new Bar() {};
  private static final ThreadLocal<Boolean> BUSY = ThreadLocal.withInitial(() -> false);
  private static volatile Function<String, Bar> bars = label -> SILENT;

  private final Bar bar;
  private final boolean outermost;

  private Progress(Function<String, Bar> source, String label) {
    outermost = !BUSY.get();
    bar = outermost ? source.apply(label) : SILENT;
    BUSY.set(true);
  }

  /** Sets what makes a bar from a label. */
  public static void showWith(Function<String, Bar> source) {
    bars = source;
  }

  public static Progress start(String label) {
    return new Progress(bars, label);
  }

  /** Runs work that shows no bar, as a worker thread of a larger job should. */
  public static <T> T silently(Supplier<T> work) {
    try (Progress hidden = new Progress(label -> SILENT, "")) {
      hidden.update(0);
      return work.get();
    }
  }

  /** Throws if this thread was interrupted, and clears the flag so that the next cell runs. */
  public static void checkStop() {
    if (Thread.interrupted()) {
      throw stopped();
    }
  }

  /** What work throws when it is interrupted. */
  public static CancellationException stopped() {
    return new CancellationException("Stopped on request.");
  }

  /** Reports the fraction done, from 0 to 1, and stops if asked to. */
  public void update(double fraction) {
    checkStop();
    bar.update(fraction);
  }

  @Override
  public void close() {
    if (outermost) {
      BUSY.set(false);
    }
    bar.close();
  }
}
