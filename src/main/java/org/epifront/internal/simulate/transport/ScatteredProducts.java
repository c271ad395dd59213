package org.epifront.internal.simulate.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.epifront.internal.simulate.loop.Layout;

/**
 * The products of one set of scattered rows with all the compartments that move by it. A few are
 * done run by run. Many are done before the stage, in blocks that lie side by side.
 */
final class ScatteredProducts {
  private static final int WIDTH = ScatteredRows.WIDTH;

  private final Layout layout;
  private int[] compartments = new int[0];
  private double[][] products = new double[0][];

  ScatteredProducts(Layout layout) {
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

  /** Does one run of the compartments that are in no block. */
  void update(ScatteredRows rows, int run, double[][] state) {
    for (int k = compartments.length / WIDTH * WIDTH; k < compartments.length; k++) {
      rows.apply(run, state[compartments[k]], products[k]);
    }
  }

  /** Gives the work of each block, on the rows that hold at the time. */
  List<Consumer<double[][]>> blocks(Supplier<ScatteredRows> rows) {
    List<Consumer<double[][]>> blocks = new ArrayList<>();
    ThreadLocal<double[]> buffers =
        ThreadLocal.withInitial(() -> new double[WIDTH * layout.length]);
    for (int first = 0; first + WIDTH <= compartments.length; first += WIDTH) {
      int[] own = Arrays.copyOfRange(compartments, first, first + WIDTH);
      double[][] results = Arrays.copyOfRange(products, first, first + WIDTH);
      blocks.add(
          state -> {
            double[] interleaved = buffers.get();
            interleave(state[own[0]], state[own[1]], state[own[2]], state[own[3]], interleaved, 0);
            interleave(state[own[4]], state[own[5]], state[own[6]], state[own[7]], interleaved, 4);
            for (int run = 0; run < layout.runCount(); run++) {
              rows.get().apply(run, interleaved, results);
            }
          });
    }
    return blocks;
  }

  private static void interleave(
      double[] a, double[] b, double[] c, double[] d, double[] into, int first) {
    for (int position = 0; position < a.length; position++) {
      int at = WIDTH * position + first;
      into[at] = a[position];
      into[at + 1] = b[position];
      into[at + 2] = c[position];
      into[at + 3] = d[position];
    }
  }
}
