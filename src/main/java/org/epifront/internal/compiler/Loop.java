package org.epifront.internal.compiler;

/** One stage for one compartment over a run of cells. Generated classes implement it. */
public interface Loop {
  /**
   * Updates the cells from {@code from} up to {@code to}.
   *
   * @param fields the arrays of {@link Stage}, then those that the right side reads
   * @param scalars the weights of {@link Stage}, then the numbers that the right side reads
   * @param norms raised to the largest scaled error and the largest value, by {@link Stage#CHECK};
   *     the rest is work space
   * @return the first cell not done, which is {@code to} unless less than a vector was left
   */
  int run(double[][] fields, double[] scalars, int[] offsets, double[] norms, int from, int to);
}
