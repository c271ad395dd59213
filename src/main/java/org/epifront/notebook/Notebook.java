package org.epifront.notebook;

import java.util.List;
import java.util.function.Function;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Shown;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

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
    register(kernel, bars, Shown.class, Outputs::of);
    register(kernel, bars, Table.class, Outputs::of);
    register(kernel, bars, Column.class, column -> Outputs.of(Table.create("", column)));
    register(kernel, bars, Chart.class, Outputs::of);
    register(kernel, bars, double[].class, Outputs::of);
    WarmUp.start();
  }

  private static <T> void register(
      KernelBridge kernel, ProgressBars bars, Class<T> type, Function<T, List<Output>> renderer) {
    kernel.register(
        type,
        value -> {
          bars.removeLeftovers();
          List<Output> outputs = kernel.stoppably(() -> renderer.apply(value));
          // A value has one result, and a result one picture, so the earlier parts go ahead of it.
          outputs.subList(0, outputs.size() - 1).forEach(kernel::show);
          return outputs.get(outputs.size() - 1);
        });
  }
}
