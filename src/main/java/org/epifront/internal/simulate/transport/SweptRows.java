package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Sparse rows whose entries lie all over a vector that is too long for the cache. The entries of
 * each block of rows are sorted by column, so the block's sums stay in cache while the vector
 * streams past them.
 *
 * @param length of the vector
 * @param firstEntry by block
 */
record SweptRows(int length, int[] firstEntry, int[] rows, int[] columns, double[] values) {
  /** So many sums take 64 KB. */
  private static final int BLOCK = 8192;

  /** So many values to either side of a row stay in the cache anyway. */
  private static final int NEAR = 2 * BLOCK;

  /** Gives null if most entries are near their rows, where sums by row are quicker. */
  static @Nullable SweptRows ifFarFlung(ScatteredRows matrix, int length) {
    if (length < 2 * NEAR || matrix.isEmpty()) {
      return null;
    }
    int[] firstOfColumn = new int[length + 1];
    int[] firstEntry = new int[(length - 1) / BLOCK + 2];
    int[] far = {0};
    matrix.forEach(
        (row, column, value) -> {
          firstOfColumn[column + 1]++;
          firstEntry[row / BLOCK + 1]++;
          far[0] += Math.abs(row - column) > NEAR ? 1 : 0;
        });
    Vectors.accumulate(firstOfColumn);
    Vectors.accumulate(firstEntry);
    int count = firstOfColumn[length];
    if (far[0] <= count / 2) {
      return null;
    }
    int[] rowsByColumn = new int[count];
    double[] valuesByColumn = new double[count];
    int[] endOfColumn = firstOfColumn.clone();
    matrix.forEach(
        (row, column, value) -> {
          rowsByColumn[endOfColumn[column]] = row;
          valuesByColumn[endOfColumn[column]++] = value;
        });
    SweptRows swept =
        new SweptRows(length, firstEntry, new int[count], new int[count], new double[count]);
    int[] next = firstEntry.clone();
    for (int column = 0; column < length; column++) {
      for (int k = firstOfColumn[column]; k < endOfColumn[column]; k++) {
        int slot = next[rowsByColumn[k] / BLOCK]++;
        swept.rows[slot] = rowsByColumn[k];
        swept.columns[slot] = column;
        swept.values[slot] = valuesByColumn[k];
      }
    }
    return swept;
  }

  int blocks() {
    return firstEntry.length - 1;
  }

  /** Writes the products of one block's rows. */
  void apply(int block, double[] vector, double[] result) {
    Arrays.fill(result, block * BLOCK, Math.min(length, (block + 1) * BLOCK), 0);
    for (int k = firstEntry[block], end = firstEntry[block + 1]; k < end; k++) {
      result[rows[k]] += values[k] * vector[columns[k]];
    }
  }
}
