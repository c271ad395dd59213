package org.epifront.internal.stepper;

import java.util.Arrays;

/**
 * Sparse rows by position, made quick to apply. Within each run they are sorted by length and
 * interleaved in fours (SELL-C-σ; Kreutzer and others, 2014), so that four sums overlap and the
 * processor can foresee where each row ends.
 *
 * @param firstSlice by run
 * @param firstEntry by slice of four rows
 * @param rows by slice and lane; a slice that is short of rows repeats its last
 */
record ScatteredRows(
    int[] firstSlice, int[] firstEntry, int[] rows, int[] columns, double[] values) {
  private static final int LANES = 4;

  /** Writes the products of one run's rows; those without entries are left as they are. */
  void apply(int run, double[] vector, double[] result) {
    for (int slice = firstSlice[run]; slice < firstSlice[run + 1]; slice++) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      int end = firstEntry[slice + 1];
      // With != the JIT does not unroll this loop, which is short.
      for (int k = firstEntry[slice]; k != end; k += LANES) {
        a += values[k] * vector[columns[k]];
        b += values[k + 1] * vector[columns[k + 1]];
        c += values[k + 2] * vector[columns[k + 2]];
        d += values[k + 3] * vector[columns[k + 3]];
      }
      result[rows[LANES * slice]] = a;
      result[rows[LANES * slice + 1]] = b;
      result[rows[LANES * slice + 2]] = c;
      result[rows[LANES * slice + 3]] = d;
    }
  }

  /** Collects entries, row after row. */
  static final class Builder {
    private final Layout layout;
    private final int[] lengths;
    private final int[] ends;
    private int[] columns;
    private double[] values;
    private int count;

    Builder(Layout layout, int expectedEntries) {
      this.layout = layout;
      lengths = new int[layout.length];
      ends = new int[layout.length];
      columns = new int[expectedEntries + 16];
      values = new double[columns.length];
    }

    void add(int row, int column, double value) {
      if (value == 0) {
        return;
      }
      if (count == columns.length) {
        columns = Arrays.copyOf(columns, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      columns[count] = column;
      values[count++] = value;
      lengths[row]++;
      ends[row] = count;
    }

    ScatteredRows build() {
      int[] firstSlice = new int[layout.runCount() + 1];
      int[] rows = slices(firstSlice);
      int[] firstEntry = new int[rows.length / LANES + 1];
      for (int slice = 1; slice < firstEntry.length; slice++) {
        firstEntry[slice] = firstEntry[slice - 1] + LANES * lengths[rows[LANES * slice - 1]];
      }
      int[] slicedColumns = new int[firstEntry[firstEntry.length - 1]];
      double[] slicedValues = new double[slicedColumns.length];
      for (int k = 0; k < rows.length; k++) {
        int slot = firstEntry[k / LANES] + k % LANES;
        for (int entry = ends[rows[k]] - lengths[rows[k]]; entry < ends[rows[k]]; entry++) {
          slicedColumns[slot] = columns[entry];
          slicedValues[slot] = values[entry];
          slot += LANES;
        }
      }
      return new ScatteredRows(firstSlice, firstEntry, rows, slicedColumns, slicedValues);
    }

    /** Lists the rows that have entries, run by run and shortest first, in whole slices. */
    private int[] slices(int[] firstSlice) {
      int[] rows = new int[Math.min(count, layout.length) + LANES * layout.runCount()];
      long[] keys = new long[Layout.LONGEST_RUN];
      int listed = 0;
      for (int run = 0; run < layout.runCount(); run++) {
        int found = 0;
        for (int row = layout.runs[2 * run]; row < layout.runs[2 * run + 1]; row++) {
          if (lengths[row] > 0) {
            keys[found++] = ((long) lengths[row] << 32) | row;
          }
        }
        Arrays.sort(keys, 0, found);
        for (int k = 0; k < found || k % LANES != 0; k++) {
          rows[listed++] = (int) keys[Math.min(k, found - 1)];
        }
        firstSlice[run + 1] = listed / LANES;
      }
      return Arrays.copyOf(rows, listed);
    }
  }
}
