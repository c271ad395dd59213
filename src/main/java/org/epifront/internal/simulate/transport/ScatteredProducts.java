package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import org.epifront.internal.simulate.loop.Layout;

/** The products of one set of scattered rows with all the compartments that move by it. */
final class ScatteredProducts {
  /** For so many compartments it pays to lay their values side by side. */
  private static final int MANY = 16;

  private final Layout layout;
  private int[] compartments = new int[0];
  private double[][] products = new double[0][];

  /** Empty unless the compartments are many. */
  private double[][] byPosition = new double[0][];

  private double[][] sumsByRun = new double[0][];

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

  void prepare(double[][] state) {
    if (compartments.length >= MANY && byPosition.length == 0) {
      byPosition = new double[layout.length][compartments.length];
      sumsByRun = new double[layout.runCount()][compartments.length];
    }
    for (int position = 1; position < byPosition.length; position++) {
      double[] values = byPosition[position];
      for (int k = 0; k < values.length; k++) {
        values[k] = state[compartments[k]][position];
      }
    }
  }

  void update(ScatteredRows rows, int run, double[][] state) {
    if (byPosition.length > 0) {
      rows.apply(run, byPosition, sumsByRun[run], products);
    } else {
      for (int k = 0; k < compartments.length; k++) {
        rows.apply(run, state[compartments[k]], products[k]);
      }
    }
  }
}
