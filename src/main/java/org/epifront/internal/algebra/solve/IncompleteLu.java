package org.epifront.internal.algebra.solve;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;

/**
 * The factors (D + L) D⁻¹ (D + U), where L and U are the matrix's own triangles and D makes the
 * diagonal of the product right. Unlike Gauss–Seidel it copes with compartments that are coupled
 * more strongly than they diffuse. The matrix must store its whole diagonal.
 */
public final class IncompleteLu implements Preconditioner {
  /** The triangles are held apart, so that a sweep reads from memory only what it uses. */
  private final SparseMatrix lower;

  private final SparseMatrix upper;
  private final double[] inversePivots;

  /** The matrix's diagonal minus D. */
  private final double[] excess;

  private final boolean positive;

  public IncompleteLu(SparseMatrix a) {
    int size = a.size();
    int[] diagonal = new int[size];
    for (int i = 0; i < size; i++) {
      diagonal[i] = Arrays.binarySearch(a.columns(), a.rowStart()[i], a.rowStart()[i + 1], i);
    }
    lower = triangle(a, diagonal, true);
    upper = triangle(a, diagonal, false);
    inversePivots = new double[size];
    excess = new double[size];
    int[] mirror = upper.rowStart().clone();
    boolean allPositive = true;
    for (int i = 0; i < size; i++) {
      double entry = a.values()[diagonal[i]];
      double pivot = entry - fill(i, mirror);
      allPositive &= pivot > 0;
      if (!(Math.abs(pivot) > 1e-12 * Math.abs(entry))) {
        double rowSize =
            Arrays.stream(a.values(), a.rowStart()[i], a.rowStart()[i + 1]).map(Math::abs).sum();
        pivot = rowSize > 0 ? rowSize : 1;
      }
      inversePivots[i] = 1 / pivot;
      excess[i] = entry - pivot;
    }
    positive = allPositive;
  }

  private static SparseMatrix triangle(SparseMatrix a, int[] diagonal, boolean below) {
    int[] start = new int[a.size() + 1];
    for (int i = 0; i < diagonal.length; i++) {
      start[i + 1] =
          start[i]
              + (below ? diagonal[i] - a.rowStart()[i] : a.rowStart()[i + 1] - diagonal[i] - 1);
    }
    int[] columns = new int[start[a.size()]];
    double[] values = new double[columns.length];
    for (int i = 0; i < diagonal.length; i++) {
      int from = below ? a.rowStart()[i] : diagonal[i] + 1;
      for (int k = start[i]; k < start[i + 1]; k++, from++) {
        columns[k] = a.columns()[from];
        values[k] = a.values()[from];
      }
    }
    return new SparseMatrix(start, columns, values);
  }

  /** Returns (L D⁻¹ U)ᵢᵢ. Rows come in order, so each cursor into U only advances. */
  private double fill(int i, int[] mirror) {
    double sum = 0;
    for (int k = lower.rowStart()[i]; k < lower.rowStart()[i + 1]; k++) {
      int j = lower.columns()[k];
      int end = upper.rowStart()[j + 1];
      while (mirror[j] < end && upper.columns()[mirror[j]] < i) {
        mirror[j]++;
      }
      if (mirror[j] < end && upper.columns()[mirror[j]] == i) {
        sum += lower.values()[k] * inversePivots[j] * upper.values()[mirror[j]];
      }
    }
    return sum;
  }

  public boolean hasPositivePivots() {
    return positive;
  }

  @Override
  public void solve(double[] rightSide, double[] solution) {
    forward(rightSide, solution);
    for (int i = solution.length - 1; i >= 0; i--) {
      solution[i] -= descending(upper, i, solution) * inversePivots[i];
    }
  }

  /** Solves, and finds the matrix's residual (L D⁻¹ U − excess)·x for half a product. */
  void solve(double[] rightSide, double[] x, double[] residual) {
    forward(rightSide, x);
    for (int i = x.length - 1; i >= 0; i--) {
      residual[i] = descending(upper, i, x) * inversePivots[i];
      x[i] -= residual[i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      residual[i] = lower.rowProduct(i, residual) - excess[i] * x[i];
    }
  }

  /** Adds to x the solution for its residual, without forming that residual. */
  void improve(double[] rightSide, double[] x, double[] scratch) {
    for (int i = 0; i < x.length; i++) {
      double known = rightSide[i] - excess[i] * x[i] - upper.rowProduct(i, x);
      scratch[i] = (known - lower.rowProduct(i, scratch)) * inversePivots[i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      scratch[i] = scratch[i] - x[i] - descending(upper, i, scratch) * inversePivots[i];
      x[i] += scratch[i];
    }
  }

  private void forward(double[] rightSide, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (rightSide[i] - lower.rowProduct(i, x)) * inversePivots[i];
    }
  }

  /** A row's product, with the value that a backward sweep has only just written taken last. */
  private static double descending(SparseMatrix a, int row, double[] x) {
    double sum = 0;
    int end = a.rowStart()[row] - 1;
    for (int k = a.rowStart()[row + 1] - 1; k != end; k--) {
      sum += a.values()[k] * x[a.columns()[k]];
    }
    return sum;
  }
}
