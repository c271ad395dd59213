package org.epifront.internal.algebra;

/**
 * The factors (D + L) D⁻¹ (D + U), where L and U are the matrix's own triangles and D makes the
 * diagonal of the product right. Unlike Gauss–Seidel it copes with compartments that are coupled
 * more strongly than they diffuse. The matrix must store its whole diagonal.
 */
final class IncompleteLu implements Preconditioner {
  private final int[] start;
  private final int[] columns;
  private final double[] values;
  private final int[] diagonal;
  private final double[] inversePivots;
  private final boolean positive;

  IncompleteLu(SparseMatrix a) {
    start = a.rowStart();
    columns = a.columns();
    values = a.values();
    diagonal = new int[a.size()];
    inversePivots = new double[a.size()];
    int[] mirror = new int[a.size()];
    boolean allPositive = true;
    for (int i = 0; i < diagonal.length; i++) {
      double pivot = 0;
      int k = start[i];
      for (; columns[k] < i; k++) {
        int j = columns[k];
        while (mirror[j] < start[j + 1] - 1 && columns[mirror[j]] < i) {
          mirror[j]++;
        }
        if (columns[mirror[j]] == i) {
          pivot -= values[k] * inversePivots[j] * values[mirror[j]];
        }
      }
      diagonal[i] = k;
      mirror[i] = k;
      pivot += values[k];
      allPositive &= pivot > 0;
      inversePivots[i] = 1 / (Math.abs(pivot) > 1e-12 * Math.abs(values[k]) ? pivot : rowSize(i));
    }
    positive = allPositive;
  }

  private double rowSize(int row) {
    double sum = 0;
    for (int k = start[row]; k < start[row + 1]; k++) {
      sum += Math.abs(values[k]);
    }
    return sum > 0 ? sum : 1;
  }

  boolean hasPositivePivots() {
    return positive;
  }

  @Override
  public void solve(double[] rightSide, double[] solution) {
    for (int i = 0; i < diagonal.length; i++) {
      double sum = rightSide[i];
      for (int k = start[i]; k < diagonal[i]; k++) {
        sum -= values[k] * solution[columns[k]];
      }
      solution[i] = sum * inversePivots[i];
    }
    for (int i = diagonal.length - 1; i >= 0; i--) {
      double sum = 0;
      for (int k = start[i + 1] - 1; k > diagonal[i]; k--) {
        sum += values[k] * solution[columns[k]];
      }
      solution[i] -= sum * inversePivots[i];
    }
  }
}
