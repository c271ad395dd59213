package org.epifront.internal.algebra.eigen;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Weights for the equations of a next-generation problem. Where a short stage feeds a long one,
 * xᵀVx can vanish, and a plain projection is full of false eigenvalues. Weighting each stage by the
 * ratio of the left eigenvector to the right one cures that; both are estimated from totals.
 */
record StageWeights(double[] left, double[] ratio) {
  /** Returns null where equal weights serve. */
  static @Nullable StageWeights of(Pencil pencil) {
    if (pencil.standard()) {
      return null;
    }
    double[] ones = Vectors.ones(pencil.size());
    StrongComponents stages = new StrongComponents(pencil.nearV());
    if (stages.count() == 1) {
      return null;
    }
    double[] right = levels(pencil.nearV(), pencil.nearF().magnitudes(ones), stages, true);
    double[] left = levels(pencil.nearV().transpose(), pencil.nearF().columnSums(), stages, false);
    if (!(StatUtils.min(right) > 0 && StatUtils.min(left) > 0)) {
      return null;
    }
    double[] ratio = new double[left.length];
    Arrays.setAll(ratio, i -> left[i] / right[i]);
    return Double.isFinite(Vectors.largest(ratio)) ? new StageWeights(left, ratio) : null;
  }

  /** Solves V x = source in total over each stage, for an x that is level within the stage. */
  private static double[] levels(
      SparseMatrix v, double[] source, StrongComponents stages, boolean forwards) {
    double background = 0.01 * StatUtils.sum(source) / source.length;
    double[] x = new double[source.length];
    double[] inside = new double[source.length];
    for (int k = 0; k < stages.count(); k++) {
      int[] rows = stages.members(forwards ? k : stages.count() - 1 - k);
      for (int row : rows) {
        inside[row] = 1;
      }
      double gain = 0;
      double loss = 0;
      for (int row : rows) {
        gain += source[row] + background - v.rowProduct(row, x);
        loss += v.rowProduct(row, inside);
      }
      for (int row : rows) {
        inside[row] = 0;
        x[row] = gain / loss;
      }
    }
    return x;
  }
}
