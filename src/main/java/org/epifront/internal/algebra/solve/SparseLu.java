package org.epifront.internal.algebra.solve;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Sparse LU factors in minimum-degree order, without pivoting. For an M-matrix and a non-negative
 * right side the solve only adds non-negative terms, so even the tiniest component is accurate. The
 * cost is linear on chains and trees, and close to that on road networks. Threads may share one.
 */
public final class SparseLu implements Preconditioner {
  /** The budget for a factorisation when iteration has failed: some tens of seconds. */
  public static final double LAST_RESORT_WORK = 2e10;

  /** Smaller values become zero, before they decay into the slow subnormal numbers. */
  private static final double TINY = 1e-305;

  private final Pattern pattern;
  final double[] lower;
  final double[] upper;
  final double[] inversePivots;
  private boolean positive = true;
  boolean singular;

  private SparseLu(Pattern pattern) {
    this.pattern = pattern;
    lower = new double[pattern.later.length];
    upper = new double[pattern.later.length];
    inversePivots = new double[pattern.order.length];
  }

  /** Factors a matrix once; returns null if that is beyond the budget of {@link #analyse}. */
  public static @Nullable SparseLu of(SparseMatrix a, double budget) {
    Pattern pattern = analyse(a, budget);
    return pattern == null ? null : pattern.factor(a.values());
  }

  /** Returns null unless the graph is so small or so thin that elimination beats iteration. */
  public static @Nullable Pattern analyseIfCheap(SparseMatrix a) {
    int size = a.size();
    if (size > 200 && a.entryCount() >= 4.2 * size && a.entryCount() > 2000) {
      // Ordering a large plane grid only to refuse it would cost as much as solving on it.
      if (LevelStructure.of(a).width() > Math.max(24, 2 * (a.entryCount() / size))) {
        return null;
      }
    }
    return analyse(a, 3e6 + 80.0 * a.entryCount());
  }

  /**
   * Chooses the order of elimination, once for any number of factorisations. Returns null if each
   * would take more than about 2·budget multiplications.
   */
  public static @Nullable Pattern analyse(SparseMatrix a, double budget) {
    MinimumDegree.Elimination elimination = MinimumDegree.of(Adjacency.of(a), budget);
    return elimination == null ? null : new Pattern(a, elimination);
  }

  /** Overwrites the right side with the solution, and allocates nothing. */
  public void solveInPlace(double[] b) {
    substitute(b, Double.POSITIVE_INFINITY);
  }

  /** Finds a multiple of the solution that does not overflow, and tells if it is the solution. */
  public boolean solveUpToScale(double[] b) {
    return substitute(b, 1e200);
  }

  private boolean substitute(double[] b, double ceiling) {
    int[] order = pattern.order;
    int[] start = pattern.start;
    int[] later = pattern.later;
    boolean unscaled = true;
    for (int step = 0; step < order.length; step++) {
      double value = b[order[step]];
      if (!(Math.abs(value) < TINY)) {
        // With != the JIT does not unroll this loop, which on a chain has one turn.
        for (int k = start[step]; k != start[step + 1]; k++) {
          b[later[k]] -= lower[k] * value;
        }
      }
      if (Math.abs(value) > ceiling) {
        Vectors.divide(b, ceiling);
        unscaled = false;
      }
    }
    for (int step = order.length - 1; step >= 0; step--) {
      double sum = b[order[step]] * inversePivots[step];
      for (int k = start[step]; k != start[step + 1]; k++) {
        sum -= upper[k] * b[later[k]];
      }
      b[order[step]] = flushed(sum);
      if (Math.abs(sum) > ceiling) {
        Vectors.divide(b, ceiling);
        unscaled = false;
      }
    }
    return unscaled;
  }

  @Override
  public void solve(double[] rightSide, double[] solution) {
    System.arraycopy(rightSide, 0, solution, 0, rightSide.length);
    solveInPlace(solution);
  }

  /** With no positive entry off the diagonal, this tells a nonsingular M-matrix. */
  public boolean hasPositivePivots() {
    return positive;
  }

  private static double flushed(double value) {
    return Math.abs(value) < TINY ? 0 : value;
  }

  /** The positions of the factors' entries. Threads may share one. */
  public static final class Pattern {

    final int[] order;
    final int[] start;

    /** The nodes that each step touches, in the order of their own elimination. */
    final int[] later;

    /** For each step, the earlier steps that touch its node, and where in {@code later}. */
    private final int[] earlierStart;

    private final int[] earlierStep;
    private final int[] earlierSlot;

    /** Where each entry of the matrix goes: k to upper[k], ~k to lower[k], or to a pivot. */
    private final int[] destination;

    private Pattern(SparseMatrix matrix, MinimumDegree.Elimination elimination) {

      order = elimination.order();
      start = elimination.start();
      int size = order.length;
      int[] stepOf = new int[size];
      for (int step = 0; step < size; step++) {
        stepOf[order[step]] = step;
      }
      later = new int[start[size]];
      earlierStart = new int[size + 1];
      for (int k = 0; k < later.length; k++) {
        later[k] = stepOf[elimination.later()[k]];
        earlierStart[later[k] + 1]++;
      }
      Vectors.accumulate(earlierStart);
      earlierStep = new int[later.length];
      earlierSlot = new int[later.length];
      int[] next = earlierStart.clone();
      for (int step = 0; step < size; step++) {
        Arrays.sort(later, start[step], start[step + 1]);
        for (int k = start[step]; k < start[step + 1]; k++) {
          earlierStep[next[later[k]]] = step;
          earlierSlot[next[later[k]]++] = k;
        }
      }
      destination = new int[matrix.entryCount()];
      for (int row = 0; row < size; row++) {
        for (int k = matrix.rowStart()[row]; k < matrix.rowStart()[row + 1]; k++) {
          int i = stepOf[row];
          int j = stepOf[matrix.columns()[k]];
          destination[k] = i == j ? later.length + i : i < j ? slot(i, j) : ~slot(j, i);
        }
      }
      Arrays.setAll(later, k -> order[later[k]]);
    }

    private int slot(int step, int laterStep) {
      return Arrays.binarySearch(later, start[step], start[step + 1], laterStep);
    }

    /**
     * Factors values in the positions that were analysed; a zero pivot is replaced with a small
     * one.
     */
    public SparseLu factor(double[] values) {
      SparseLu factors = new SparseLu(this);
      for (int k = 0; k < destination.length; k++) {
        int slot = destination[k];
        if (slot < 0) {
          factors.lower[~slot] = values[k];
        } else if (slot < later.length) {
          factors.upper[slot] = values[k];
        } else {
          factors.inversePivots[slot - later.length] = values[k];
        }
      }
      double[] row = new double[order.length];
      double[] column = new double[order.length];
      for (int step = 0; step < order.length; step++) {
        if (step % 64 == 0) {
          Progress.checkStop();
        }
        eliminate(step, factors, row, column);
      }
      return factors;
    }

    /** Crout's step: completes one row of U and one column of L, both divided by the pivot. */
    private void eliminate(int step, SparseLu factors, double[] row, double[] column) {
      double[] lower = factors.lower;
      double[] upper = factors.upper;
      double scale = 0;
      for (int k = start[step]; k < start[step + 1]; k++) {
        row[later[k]] = upper[k];
        column[later[k]] = lower[k];
        scale += Math.abs(upper[k]) + Math.abs(lower[k]);
      }
      double pivot = factors.inversePivots[step];
      for (int e = earlierStart[step]; e < earlierStart[step + 1]; e++) {
        int slot = earlierSlot[e];
        double earlierPivot = 1 / factors.inversePivots[earlierStep[e]];
        double left = lower[slot] * earlierPivot;
        double above = upper[slot] * earlierPivot;
        pivot -= left * upper[slot];
        int end = start[earlierStep[e] + 1];
        for (int k = slot + 1; k < end; k++) {
          row[later[k]] -= left * upper[k];
          column[later[k]] -= above * lower[k];
        }
      }
      factors.positive &= pivot > 0;
      if (pivot == 0 || !Double.isFinite(pivot)) {
        factors.singular = true;
        pivot = scale > 0 ? 1e-8 * scale : 1;
      }
      double inverse = 1 / pivot;
      factors.inversePivots[step] = inverse;
      for (int k = start[step]; k < start[step + 1]; k++) {
        upper[k] = flushed(row[later[k]] * inverse);
        lower[k] = flushed(column[later[k]] * inverse);
      }
    }
  }
}
