package org.epifront.internal.formula.compiler;

/** A {@link Program} over a run of cells. Generated classes implement it. */
public interface Loop {
  /**
   * Does the cells from {@code from} up to {@code to}.
   *
   * @param work from {@link Program#workSpace()}, which gathers the maxima
   * @return the first cell not done, which is {@code to} unless less than a vector was left
   */
  int run(double[][] fields, double[] scalars, int[] offsets, double[] work, int from, int to);
}
