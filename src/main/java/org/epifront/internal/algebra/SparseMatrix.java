package org.epifront.internal.algebra;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** A square matrix in compressed rows; columns ascend within a row. Nobody writes to its arrays. */
public record SparseMatrix(int[] rowStart, int[] columns, double[] values) implements SystemMatrix {
  /** Receives the entries of a matrix. */
  public interface Entries {
    void add(int row, int column, double value);
  }

  @Override
  public int size() {
    return rowStart.length - 1;
  }

  @Override
  public SparseMatrix approximation() {
    return this;
  }

  @Override
  public void apply(double[] vector, double[] result) {
    for (int row = 0, size = size(); row < size; row++) {
      result[row] = rowProduct(row, vector);
    }
  }

  public double rowProduct(int row, double[] vector) {
    double sum = 0;
    int end = rowStart[row + 1];
    // With != the JIT does not unroll this loop, which is short.
    for (int k = rowStart[row]; k != end; k++) {
      sum += values[k] * vector[columns[k]];
    }
    return sum;
  }

  public void forEach(Entries entries) {
    for (int row = 0; row < size(); row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        entries.add(row, columns[k], values[k]);
      }
    }
  }

  public static SparseMatrix identity(int size) {
    return diagonal(Vectors.ones(size));
  }

  private static SparseMatrix diagonal(double[] values) {
    int[] start = new int[values.length + 1];
    Arrays.setAll(start, i -> i);
    return new SparseMatrix(start, Arrays.copyOf(start, values.length), values);
  }

  public static SparseMatrix of(double[][] rows) {
    Builder builder = new Builder(rows.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        builder.add(i, j, rows[i][j]);
      }
    }
    return builder.build();
  }

  public double get(int row, int column) {
    int k = Arrays.binarySearch(columns, rowStart[row], rowStart[row + 1], column);
    return k < 0 ? 0 : values[k];
  }

  /** Returns weight·this + otherWeight·other, which stores every position that either does. */
  public SparseMatrix combine(double weight, SparseMatrix other, double otherWeight) {
    if (other.isDiagonal()) {
      SparseMatrix sum = plusDiagonal(weight, other.values, otherWeight);
      if (sum != null) {
        return sum;
      }
    }
    int[] start = new int[size() + 1];
    int[] merged = new int[entryCount() + other.entryCount()];
    double[] sums = new double[merged.length];
    int count = 0;
    for (int row = 0; row < size(); row++) {
      int p = rowStart[row];
      int q = other.rowStart[row];
      while (p < rowStart[row + 1] || q < other.rowStart[row + 1]) {
        int mine = p < rowStart[row + 1] ? columns[p] : Integer.MAX_VALUE;
        int theirs = q < other.rowStart[row + 1] ? other.columns[q] : Integer.MAX_VALUE;
        merged[count] = Math.min(mine, theirs);
        sums[count++] =
            (mine <= theirs ? weight * values[p++] : 0)
                + (theirs <= mine ? otherWeight * other.values[q++] : 0);
      }
      start[row + 1] = count;
    }
    return new SparseMatrix(start, Arrays.copyOf(merged, count), Arrays.copyOf(sums, count));
  }

  /** Returns whether exactly the whole diagonal is stored. */
  public boolean isDiagonal() {
    for (int row = 0; row < size(); row++) {
      if (rowStart[row + 1] != row + 1 || columns[row] != row) {
        return false;
      }
    }
    return true;
  }

  /** Shares this matrix's positions; returns null if they lack part of the diagonal. */
  private @Nullable SparseMatrix plusDiagonal(
      double weight, double[] diagonal, double otherWeight) {
    double[] sums = values.clone();
    MathArrays.scaleInPlace(weight, sums);
    for (int row = 0; row < size(); row++) {
      int k = Arrays.binarySearch(columns, rowStart[row], rowStart[row + 1], row);
      if (k < 0) {
        return null;
      }
      sums[k] += otherWeight * diagonal[row];
    }
    return new SparseMatrix(rowStart, columns, sums);
  }

  @Override
  public SparseMatrix shifted(double identityWeight, double matrixWeight) {
    return combine(matrixWeight, identity(size()), identityWeight);
  }

  public SparseMatrix transpose() {
    int[] start = new int[size() + 1];
    for (int k = 0; k < entryCount(); k++) {
      start[columns[k] + 1]++;
    }
    Vectors.accumulate(start);
    int[] next = start.clone();
    int[] rows = new int[entryCount()];
    double[] moved = new double[rows.length];
    for (int row = 0; row < size(); row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        int slot = next[columns[k]]++;
        rows[slot] = row;
        moved[slot] = values[k];
      }
    }
    return new SparseMatrix(start, rows, moved);
  }

  /** Returns diag(left)·this·diag(right). */
  public SparseMatrix scaled(double[] left, double[] right) {
    double[] products = new double[entryCount()];
    for (int row = 0; row < size(); row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        products[k] = left[row] * values[k] * right[columns[k]];
      }
    }
    return new SparseMatrix(rowStart, columns, products);
  }

  public boolean hasPositionsOf(SparseMatrix other) {
    return Arrays.equals(rowStart, other.rowStart) && Arrays.equals(columns, other.columns);
  }

  public int entryCount() {
    return rowStart[size()];
  }

  /** Returns |this|·|vector|, the size of the terms whose rounding a product suffers. */
  public double[] magnitudes(double[] vector) {
    double[] result = new double[size()];
    for (int row = 0; row < result.length; row++) {
      double sum = 0;
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        sum += Math.abs(values[k] * vector[columns[k]]);
      }
      result[row] = sum;
    }
    return result;
  }

  public double[] columnSums() {
    double[] sums = new double[size()];
    for (int k = 0; k < entryCount(); k++) {
      sums[columns[k]] += values[k];
    }
    return sums;
  }

  /** Returns whether sign·entry is at least zero everywhere off the diagonal. */
  public boolean hasOffDiagonalSign(int sign) {
    for (int row = 0; row < size(); row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (sign * values[k] < 0 && columns[k] != row) {
          return false;
        }
      }
    }
    return true;
  }

  /** Collects entries in any order, and sums those in the same position. */
  public static final class Builder implements Entries {
    private final double[] diagonal;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int count;

    public Builder(int size) {
      diagonal = new double[size];
    }

    @Override
    public void add(int row, int column, double value) {
      if (row == column) {
        diagonal[row] += value;
      } else if (value != 0) {
        append(row, column, value);
      }
    }

    /** Returns the matrix, which stores its whole diagonal. The builder is then spent. */
    public SparseMatrix build() {
      int size = diagonal.length;
      if (count == 0) {
        return diagonal(diagonal);
      }
      int[] start = new int[size + 1];
      Arrays.fill(start, 1, size + 1, 1);
      for (int k = 0; k < count; k++) {
        start[rows[k] + 1]++;
      }
      Vectors.accumulate(start);
      int[] byRowColumns = new int[start[size]];
      double[] byRowValues = new double[start[size]];
      int[] next = new int[size];
      for (int row = 0; row < size; row++) {
        byRowColumns[start[row]] = row;
        byRowValues[start[row]] = diagonal[row];
        next[row] = start[row] + 1;
      }
      for (int k = 0; k < count; k++) {
        int slot = next[rows[k]]++;
        byRowColumns[slot] = columns[k];
        byRowValues[slot] = values[k];
      }
      return merged(start, byRowColumns, byRowValues);
    }

    /** Sorts each row and sums its repeats, in place. */
    private static SparseMatrix merged(int[] start, int[] columns, double[] values) {
      int size = start.length - 1;
      double[] sums = new double[size];
      int[] seenInRow = new int[size];
      int kept = 0;
      for (int row = 0; row < size; row++) {
        int first = kept;
        for (int k = start[row]; k < start[row + 1]; k++) {
          int column = columns[k];
          if (seenInRow[column] != row + 1) {
            seenInRow[column] = row + 1;
            sums[column] = 0;
            columns[kept++] = column;
          }
          sums[column] += values[k];
        }
        Arrays.sort(columns, first, kept);
        for (int k = first; k < kept; k++) {
          values[k] = sums[columns[k]];
        }
        start[row] = first;
      }
      start[size] = kept;
      return kept == columns.length
          ? new SparseMatrix(start, columns, values)
          : new SparseMatrix(start, Arrays.copyOf(columns, kept), Arrays.copyOf(values, kept));
    }

    private void append(int row, int column, double value) {
      if (count == rows.length) {
        // Room for four neighbours each spares a plane any copying.
        int capacity = Math.max(2 * count, 4 * diagonal.length);
        rows = Arrays.copyOf(rows, capacity);
        columns = Arrays.copyOf(columns, capacity);
        values = Arrays.copyOf(values, capacity);
      }
      rows[count] = row;
      columns[count] = column;
      values[count++] = value;
    }
  }
}
