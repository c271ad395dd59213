package org.epifront.internal.algebra.solve;

import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;

/** Gaussian elimination with scaled partial pivoting, on a matrix reordered into a band. */
final class BandedLu implements Preconditioner {
  private final int size;
  private final int width;
  private final int[] position;
  private final double[] rowScale;
  private final int[] pivotRow;
  private final int[] lastColumn;

  /** Each row has room for {@code width} entries to the left and twice that to the right. */
  private final double[] band;

  BandedLu(SparseMatrix a, int[] position, int width) {
    this.size = a.size();
    this.width = width;
    this.position = position;
    rowScale = a.magnitudes(Vectors.ones(size));
    pivotRow = new int[size];
    lastColumn = new int[size];
    band = new double[Math.toIntExact(storage(size, width))];
    a.forEach(
        (i, j, value) -> {
          band[origin(position[i]) + position[j]] = value == 0 ? 0 : value / rowScale[i];
          lastColumn[position[i]] = Math.max(lastColumn[position[i]], position[j]);
        });
    for (int k = 0; k < size; k++) {
      Progress.checkStop();
      choosePivot(k);
      eliminate(k);
    }
  }

  static long storage(int size, int width) {
    return size * (3L * width + 1);
  }

  private int origin(int row) {
    return 3 * width * row + width;
  }

  private void choosePivot(int k) {
    int best = k;
    for (int i = k + 1; i <= Math.min(size - 1, k + width); i++) {
      if (Math.abs(band[origin(i) + k]) > Math.abs(band[origin(best) + k])) {
        best = i;
      }
    }
    if (band[origin(best) + k] == 0) {
      throw new ArithmeticException(
          "A linear system of " + size + " unknowns is singular, so it has no single solution.");
    }
    pivotRow[k] = best;
    if (best != k) {
      int last = lastColumn[best];
      for (int j = k; j <= Math.max(last, lastColumn[k]); j++) {
        double held = band[origin(k) + j];
        band[origin(k) + j] = band[origin(best) + j];
        band[origin(best) + j] = held;
      }
      lastColumn[best] = lastColumn[k];
      lastColumn[k] = last;
    }
  }

  private void eliminate(int k) {
    int pivot = origin(k);
    int last = lastColumn[k];
    for (int i = k + 1; i <= Math.min(size - 1, k + width); i++) {
      int row = origin(i);
      double factor = band[row + k] / band[pivot + k];
      // Round a ring the fill decays for ever, and subnormal numbers are slow.
      band[row + k] = Math.abs(factor) < 1e-150 ? 0 : factor;
      if (band[row + k] != 0) {
        for (int j = k + 1; j <= last; j++) {
          band[row + j] -= factor * band[pivot + j];
        }
        lastColumn[i] = Math.max(lastColumn[i], last);
      }
    }
  }

  @Override
  public void solve(double[] rightSide, double[] solution) {
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      x[position[i]] = rightSide[i] / rowScale[i];
    }
    for (int k = 0; k < size; k++) {
      double value = x[pivotRow[k]];
      x[pivotRow[k]] = x[k];
      x[k] = value;
      for (int i = k + 1; i <= Math.min(size - 1, k + width); i++) {
        x[i] -= band[origin(i) + k] * value;
      }
    }
    for (int k = size - 1; k >= 0; k--) {
      int row = origin(k);
      double sum = x[k];
      for (int j = k + 1; j <= lastColumn[k]; j++) {
        sum -= band[row + j] * x[j];
      }
      x[k] = sum / band[row + k];
    }
    for (int i = 0; i < size; i++) {
      solution[i] = x[position[i]];
    }
  }
}
