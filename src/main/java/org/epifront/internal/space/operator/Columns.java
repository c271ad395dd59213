package org.epifront.internal.space.operator;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;

/**
 * A map without negative entries, by its columns: where what is at one place goes. The entries of a
 * place are those from its {@code first} up to its {@code end}. A kernel's places all share the
 * same ones.
 *
 * @param sums the running sum of the weights within each column
 * @param row gives, for a place and an entry, the place that it leads to, or {@link #OUTSIDE}
 * @param scale a factor on each column
 */
public record Columns(
    int[] first,
    int[] end,
    double[] weights,
    double[] sums,
    IntBinaryOperator row,
    double[] scale) {
  public static final int OUTSIDE = -1;

  /** Takes entries in any order; a row may be outside, or on another mesh. */
  public static Columns of(int size, Consumer<Entries> entries) {
    int[] start = new int[size + 1];
    entries.accept((row, column, value) -> start[column + 1] += value > 0 ? 1 : 0);
    Vectors.accumulate(start);
    int[] end = Arrays.copyOf(start, size);
    int[] rows = new int[start[size]];
    double[] weights = new double[rows.length];
    double[] sums = new double[rows.length];
    entries.accept(
        (row, column, value) -> {
          if (value > 0) {
            int k = end[column]++;
            rows[k] = row;
            weights[k] = value;
            sums[k] = value + (k > start[column] ? sums[k - 1] : 0);
          }
        });
    return new Columns(start, end, weights, sums, (place, k) -> rows[k], Vectors.ones(size));
  }

  /** Gives every place the same weights. */
  static Columns shared(double[] weights, IntBinaryOperator row, double[] scale) {
    int[] end = Vectors.filled(scale.length, weights.length);
    double[] sums = weights.clone();
    Arrays.setAll(sums, k -> weights[k] + (k > 0 ? sums[k - 1] : 0));
    return new Columns(new int[scale.length], end, weights, sums, row, scale);
  }

  public Columns scaledBy(double[] factors) {
    return new Columns(first, end, weights, sums, row, factors);
  }

  public double sum(int place) {
    return end[place] == first[place] ? 0 : scale[place] * sums[end[place] - 1];
  }

  /** Gives the row at which a share of a column's sum is reached. */
  int rowAt(int place, double share) {
    int low = first[place];
    int high = end[place] - 1;
    double wanted = share * sums[high];
    while (low < high) {
      int middle = (low + high) >>> 1;
      boolean beyond = sums[middle] <= wanted;
      low = beyond ? middle + 1 : low;
      high = beyond ? high : middle;
    }
    return row.applyAsInt(place, low);
  }
}
