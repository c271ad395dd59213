package org.epifront.internal.formula.compiler;

/** A part of a {@link Program} over a run of cells. Generated classes implement it. */
public interface Loop {
  /**
   * Does the cells from {@code from} up to {@code to}.
   *
   * @param work from {@link Program#workSpace()}, which gathers the maxima
   * @param slots where in the other arguments this part's operands are
   * @param scratch the terms that parts pass on, in rows that start at the cell {@code origin}
   * @return the first cell not done, which is {@code to} unless less than a vector was left
   */
  int run(
      double[][] fields,
      double[] scalars,
      int[] offsets,
      double[] work,
      int[] slots,
      double[][] scratch,
      int origin,
      int from,
      int to);
}
