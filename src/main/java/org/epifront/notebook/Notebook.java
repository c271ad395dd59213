package org.epifront.notebook;

import java.util.List;
import java.util.Optional;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Connects the library to the Jupyter kernel in which it runs.
 *
 * <p>The {@code epifront} kernel does this as it starts. In your own JJava or IJava, call {@link
 * #install()} once, in the first cell.
 */
public final class Notebook {
  private static @Nullable KernelBridge installed;

  private Notebook() {}

  /**
   * Makes the library's values, Tablesaw tables and XChart charts show themselves when they end a
   * cell, and gives work that lasts over a second a progress bar. A second call changes nothing.
   *
   * @throws IllegalStateException outside JJava and IJava
   */
  public static synchronized void install() {
    KernelBridge kernel = KernelBridge.find();
    if (installed != null && installed.reachesSameKernel(kernel)) {
      return;
    }
    installed = kernel;
    ProgressBars bars = new ProgressBars(kernel, System::nanoTime);
    Progress.showWith(bars::start);
    Outputs.TYPES.forEach(type -> register(kernel, bars, type));
    WarmUp.start();
  }

  /** Gives the kernel if it can show live controls, as the launcher's can while a cell runs. */
  static synchronized Optional<Widgets> widgets() {
    return Optional.ofNullable(installed).flatMap(KernelBridge::widgets);
  }

  private static void register(KernelBridge kernel, ProgressBars bars, Class<?> type) {
    kernel.register(
        type,
        value -> {
          bars.removeLeftovers();
          List<Output> outputs = kernel.stoppably(() -> Outputs.ofAny(value));
          // A value has one result, and a result one picture, so the earlier parts go ahead of it.
          outputs.subList(0, outputs.size() - 1).forEach(kernel::show);
          return outputs.get(outputs.size() - 1);
        });
  }
}
