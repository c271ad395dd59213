package org.epifront.internal.algebra;

import java.util.Arrays;

/** A square matrix in compressed rows; columns ascend within a row. Nobody writes to its arrays. */
public record SparseMatrix(int[] rowStart, int[] columns, double[] values) implements LinearMap {
  /** Receives the entries of a matrix. */
  public interface Entries {
    void add(int row, int column, double value);
  }

  @Override
  public int size() {
    return rowStart.length - 1;
  }

  @Override
  public void apply(double[] vector, double[] result) {
    applyRows(vector, result, 0, size());
  }

  public void applyRows(double[] vector, double[] result, int from, int to) {
    for (int row = from; row < to; row++) {
      double sum = 0;
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        sum += values[k] * vector[columns[k]];
      }
      result[row] = sum;
    }
  }

  public void forEach(Entries entries) {
    for (int row = 0; row < size(); row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        entries.add(row, columns[k], values[k]);
      }
    }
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
      for (int i = 0; i < size; i++) {
        append(i, i, diagonal[i]);
      }
      int[] start = new int[size + 1];
      for (int k = 0; k < count; k++) {
        start[rows[k] + 1]++;
      }
      Arrays.parallelPrefix(start, Integer::sum);
      int[] next = start.clone();
      long[] keys = new long[count];
      for (int k = 0; k < count; k++) {
        keys[next[rows[k]]++] = ((long) columns[k] << 32) | k;
      }
      int[] rowStart = new int[size + 1];
      int[] keptColumns = new int[count];
      double[] keptValues = new double[count];
      int kept = 0;
      for (int row = 0; row < size; row++) {
        Arrays.sort(keys, start[row], start[row + 1]);
        for (int k = start[row]; k < start[row + 1]; k++) {
          int column = (int) (keys[k] >> 32);
          if (kept == rowStart[row] || keptColumns[kept - 1] != column) {
            keptColumns[kept++] = column;
          }
          keptValues[kept - 1] += values[(int) keys[k]];
        }
        rowStart[row + 1] = kept;
      }
      return new SparseMatrix(
          rowStart, Arrays.copyOf(keptColumns, kept), Arrays.copyOf(keptValues, kept));
    }

    private void append(int row, int column, double value) {
      if (count == rows.length) {
        int capacity = Math.max(2 * count, diagonal.length);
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
