package org.epifront.internal.theory.system;

/** Sizes of states, which hold one array of values for each compartment. */
public final class States {
  private States() {}

  public static double largest(double[]... state) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double[] values : state) {
      for (double value : values) {
        largest = value > largest || Double.isNaN(value) ? value : largest;
      }
    }
    return largest == Double.NEGATIVE_INFINITY ? 0 : largest;
  }

  /** Gives the largest difference, relative to its compartment in the second state or a floor. */
  public static double distance(double[][] first, double[][] second, double floor) {
    double worst = 0;
    for (int c = 0; c < first.length; c++) {
      double size = Math.max(floor, largest(second[c]));
      for (int place = 0; place < first[c].length; place++) {
        double gap = Math.abs(first[c][place] - second[c][place]);
        worst = Math.max(worst, gap == 0 ? 0 : gap / size);
      }
    }
    return worst;
  }
}
