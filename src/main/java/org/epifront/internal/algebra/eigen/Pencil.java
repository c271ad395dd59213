package org.epifront.internal.algebra.eigen;

import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Eigenpair;
import org.epifront.internal.support.Words;

/**
 * The problem F x = λ V x. In a standard one V is the identity and F's diagonal has any sign;
 * otherwise F ≥ 0 and V is an M-matrix.
 */
record Pencil(SystemMatrix f, SystemMatrix v, boolean standard) {
  static Pencil standard(SystemMatrix a) {
    return new Pencil(a, SparseMatrix.identity(a.size()), true);
  }

  SparseMatrix nearF() {
    return f.approximation();
  }

  SparseMatrix nearV() {
    return v.approximation();
  }

  int size() {
    return f.size();
  }

  boolean isSparse() {
    return f instanceof SparseMatrix && v instanceof SparseMatrix;
  }

  /** Returns whether the signs are exactly those that the Perron–Frobenius theorem asks for. */
  boolean isMonotone() {
    return isSparse()
        && (standard
            ? nearF().hasOffDiagonalSign(1)
            : StatUtils.min(nearF().values()) >= 0 && nearV().hasOffDiagonalSign(-1));
  }

  /** Returns the approximation of shift·V − F. */
  SparseMatrix at(double shift) {
    return combination(-1, shift);
  }

  /** Every combination stores the same positions. */
  SparseMatrix combination(double weightOfF, double weightOfV) {
    return nearV().isDiagonal()
        ? nearF().combine(weightOfF, nearV(), weightOfV)
        : nearV().combine(weightOfV, nearF(), weightOfF);
  }

  Pencil block(StrongComponents components, int c) {
    return new Pencil(components.block(nearF(), c), components.block(nearV(), c), standard);
  }

  Pencil transpose() {
    return new Pencil(nearF().transpose(), standard ? v : nearV().transpose(), standard);
  }

  /** Returns the least of the bounds from row and column sums, or infinity if neither holds. */
  double upperBound() {
    double[] ones = Vectors.ones(size());
    double byRows = largestRatio(f.times(ones), v.times(ones));
    return isSparse()
        ? Math.min(byRows, largestRatio(nearF().columnSums(), nearV().columnSums()))
        : byRows;
  }

  private static double largestRatio(double[] above, double[] below) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < above.length; i++) {
      if (!(below[i] > 0)) {
        return Double.POSITIVE_INFINITY;
      }
      largest = Math.max(largest, above[i] / below[i]);
    }
    return largest;
  }

  /** Returns how far rounding the entries can move an eigenvalue whose vector is near x > 0. */
  double rounding(double value, double[] x) {
    if (standard) {
      return Vectors.EPSILON * StatUtils.sum(nearF().magnitudes(x)) / StatUtils.sum(x);
    }
    double stiffness =
        value * StatUtils.sum(nearV().magnitudes(x)) / StatUtils.sum(nearF().magnitudes(x));
    return value * Math.min(1e-6, Vectors.EPSILON * stiffness);
  }

  /** Scales the vector in place, and measures the residual. */
  Eigenpair pair(double value, double[] x) {
    Vectors.divide(x, StatUtils.max(x));
    double[] residual = f.times(x);
    double[] image = v.times(x);
    Vectors.addScaled(residual, -value, image);
    return new Eigenpair(value, x, Vectors.largest(residual) / Vectors.largest(image));
  }

  ArithmeticException failure(double value, String progress) {
    return new ArithmeticException(
        "The principal eigenvalue of a system of "
            + size()
            + " unknowns did not converge: it reached "
            + Words.number(value)
            + ", but "
            + progress
            + ". Try another spacing, or less extreme rates.");
  }
}
