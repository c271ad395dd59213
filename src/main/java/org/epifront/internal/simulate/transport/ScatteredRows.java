package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import java.util.function.Consumer;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.simulate.loop.Layout;

/**
 * Sparse rows by position, made quick to apply. Within each run they are sorted by length and
 * interleaved in fours (SELL-C-σ; Kreutzer and others, 2014), so that four sums overlap and the
 * processor can foresee where each row ends.
 *
 * @param firstSlice by run
 * @param firstEntry by slice of four rows
 * @param rows by slice and lane; a slice that is short of rows starts with lanes that are
 *     overwritten
 */
record ScatteredRows(
    int[] firstSlice, int[] firstEntry, int[] rows, int[] columns, double[] values) {

  private static final int LANES = 4;

  /** Takes a source of entries in any order, which it asks twice. */
  static ScatteredRows of(Layout layout, Consumer<Entries> source) {
    int[] lengths = new int[layout.length];
    source.accept((row, column, value) -> lengths[row]++);
    return of(layout, lengths, source);
  }

  /** Takes the number of entries in each row, and a source of just those entries in any order. */
  static ScatteredRows of(Layout layout, int[] lengths, Consumer<Entries> source) {
    int[] firstSlice = new int[layout.runCount() + 1];
    int[] rows = slices(layout, lengths, firstSlice);
    int[] firstEntry = new int[rows.length / LANES + 1];
    for (int slice = 1; slice < firstEntry.length; slice++) {
      firstEntry[slice] = firstEntry[slice - 1] + LANES * lengths[rows[LANES * slice - 1]];
    }
    int[] next = new int[layout.length];
    for (int k = 0; k < rows.length; k++) {
      next[rows[k]] = firstEntry[k / LANES] + k % LANES;
    }
    int[] columns = new int[firstEntry[firstEntry.length - 1]];
    double[] values = new double[columns.length];
    if (columns.length > 0) {
      source.accept(
          (row, column, value) -> {
            int slot = next[row];
            next[row] = slot + LANES;
            columns[slot] = column;
            values[slot] = value;
          });
    }
    return new ScatteredRows(firstSlice, firstEntry, rows, columns, values);
  }

  /** Lists the rows that have entries, run by run and shortest first, in whole slices. */
  private static int[] slices(Layout layout, int[] lengths, int[] firstSlice) {
    int[] rows = new int[layout.length + LANES * layout.runCount()];
    long[] keys = new long[Layout.LONGEST_RUN];
    int listed = 0;
    for (int run = 0; run < layout.runCount(); run++) {
      int found = 0;
      for (int row = layout.start(run); row < layout.end(run); row++) {
        if (lengths[row] > 0) {
          keys[found++] = ((long) lengths[row] << 32) | row;
        }
      }
      Arrays.sort(keys, 0, found);
      for (int k = -Math.floorMod(-found, LANES); k < found; k++) {
        rows[listed++] = (int) keys[Math.max(k, 0)];
      }
      firstSlice[run + 1] = listed / LANES;
    }
    return Arrays.copyOf(rows, listed);
  }

  boolean isEmpty() {
    return columns.length == 0;
  }

  void forEach(Entries entries) {
    for (int slice = 0; slice + 1 < firstEntry.length; slice++) {
      for (int k = firstEntry[slice]; k < firstEntry[slice + 1]; k++) {
        if (values[k] != 0) {
          entries.add(rows[LANES * slice + k % LANES], columns[k], values[k]);
        }
      }
    }
  }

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
}
