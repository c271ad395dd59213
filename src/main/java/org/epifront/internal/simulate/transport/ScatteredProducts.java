package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.formula.compiler.WideProduct;
import org.epifront.internal.simulate.loop.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The products of one set of scattered rows with all the compartments that move by it. A few are
 * done run by run, or swept before the stage. Many are done before it, in blocks that lie side by
 * side.
 */
final class ScatteredProducts {
  private static final int WIDTH = WideProduct.WIDTH;

  private final Layout layout;
  private final @Nullable SweptRows swept;
  private int[] compartments = new int[0];
  private double[][] products = new double[0][];

  ScatteredProducts(Layout layout, @Nullable SweptRows swept) {
    this.swept = swept;
    this.layout = layout;
  }

  /** Takes a compartment on, and gives the array that will hold its product. */
  double[] add(int compartment) {
    int count = compartments.length;
    compartments = Arrays.copyOf(compartments, count + 1);
    products = Arrays.copyOf(products, count + 1);
    compartments[count] = compartment;
    products[count] = new double[layout.length];
    return products[count];
  }

  /** A row that has lost its entries is no longer written, so new rows need this first. */
  void clear() {
    Arrays.stream(products).forEach(values -> Arrays.fill(values, 0));
  }

  private int inBlocks() {
    return compartments.length / WIDTH * WIDTH;
  }

  /** Does one run of the compartments that are in no block, unless they are swept. */
  void update(ScatteredRows rows, int run, double[][] state) {
    if (swept != null) {
      return;
    }
    for (int k = inBlocks(); k < compartments.length; k++) {
      rows.apply(run, state[compartments[k]], products[k]);
    }
  }

  /** Gives the work before a stage, on the rows that hold at the time. */
  List<Consumer<double[][]>> tasks(Supplier<ScatteredRows> rows) {
    return Stream.concat(blocks(rows), swept == null ? Stream.empty() : sweeps(swept)).toList();
  }

  /** Each takes its rows through all the compartments that are in no block. */
  private Stream<Consumer<double[][]>> sweeps(SweptRows rows) {
    return IntStream.range(0, rows.blocks())
        .mapToObj(
            part ->
                state -> {
                  for (int k = inBlocks(); k < compartments.length; k++) {
                    rows.apply(part, state[compartments[k]], products[k]);
                  }
                });
  }

  private Stream<Consumer<double[][]>> blocks(Supplier<ScatteredRows> rows) {
    ThreadLocal<double[][]> buffers =
        ThreadLocal.withInitial(() -> new double[2][WIDTH * layout.length]);
    return IntStream.range(0, compartments.length / WIDTH)
        .mapToObj(block -> state -> update(rows.get(), WIDTH * block, state, buffers));
  }

  private void update(
      ScatteredRows rows, int first, double[][] state, ThreadLocal<double[][]> buffers) {
    WideProduct.Kernel kernel = WideProduct.forEntries(rows.values().length);
    if (kernel == null) {
      for (int k = first; k < first + WIDTH; k++) {
        for (int run = 0; run < layout.runCount(); run++) {
          rows.apply(run, state[compartments[k]], products[k]);
        }
      }
      return;
    }
    double[][] wide = buffers.get();
    interleave(state, first, wide[0]);
    interleave(state, first + WIDTH / 2, wide[0]);
    kernel.run(rows.firstEntry(), rows.rows(), rows.columns(), rows.values(), wide[0], wide[1]);
    separate(wide[1], rows.rows(), first);
    separate(wide[1], rows.rows(), first + WIDTH / 2);
  }

  /** Lays four compartments side by side. */
  private void interleave(double[][] state, int first, double[] wide) {
    double[] a = state[compartments[first]];
    double[] b = state[compartments[first + 1]];
    double[] c = state[compartments[first + 2]];
    double[] d = state[compartments[first + 3]];
    for (int position = 0; position < a.length; position++) {
      int at = WIDTH * position + first % WIDTH;
      wide[at] = a[position];
      wide[at + 1] = b[position];
      wide[at + 2] = c[position];
      wide[at + 3] = d[position];
    }
  }

  /** Gives four compartments their products, at the positions that have any. */
  private void separate(double[] wide, int[] positions, int first) {
    double[] a = products[first];
    double[] b = products[first + 1];
    double[] c = products[first + 2];
    double[] d = products[first + 3];
    for (int position : positions) {
      int at = WIDTH * position + first % WIDTH;
      a[position] = wide[at];
      b[position] = wide[at + 1];
      c[position] = wide[at + 2];
      d[position] = wide[at + 3];
    }
  }
}
