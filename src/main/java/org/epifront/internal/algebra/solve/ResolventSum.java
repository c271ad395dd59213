package org.epifront.internal.algebra.solve;

import org.epifront.internal.algebra.SparseMatrix;

/**
 * A weighted sum of the solutions of four systems that have the same pattern and right side. A
 * solve along a chain waits on itself at every node, so four side by side cost little more than
 * one. It holds work space, so it serves one thread.
 */
public final class ResolventSum {
  /** Keeps the tails of the solves above the subnormals, which are slow. */
  private static final double FLOOR = 1e-250;

  private static final int LANES = 4;

  private final int[] order;
  private final int[] start;
  private final int[] later;
  private final double[] lower;
  private final double[] upper;
  private final double[] inversePivots;
  private final double[] weights;
  private final double[] x;

  /** Prepares Σ weights[j] × (1 + scales[j] × a)⁻¹. */
  public ResolventSum(SparseMatrix a, double[] scales, double[] weights) {
    SparseLu.Pattern pattern = SparseLu.analyse(a.shifted(1, 1), Double.POSITIVE_INFINITY);
    if (pattern == null) {
      throw new ArithmeticException(
          "A system of " + a.size() + " unknowns is too densely linked to be solved directly.");
    }
    this.weights = weights;
    order = pattern.order;
    start = pattern.start;
    later = pattern.later;
    lower = new double[LANES * later.length];
    upper = new double[lower.length];
    inversePivots = new double[LANES * order.length];
    x = new double[inversePivots.length];
    for (int lane = 0; lane < LANES; lane++) {
      SparseLu factors = pattern.factor(a.shifted(1, scales[lane]).values());
      if (factors.singular) {
        throw new ArithmeticException(
            "A linear system of "
                + a.size()
                + " unknowns is singular, or holds a value that is not finite.");
      }
      interleave(factors.lower, lane, lower);
      interleave(factors.upper, lane, upper);
      interleave(factors.inversePivots, lane, inversePivots);
    }
  }

  private static void interleave(double[] values, int lane, double[] all) {
    for (int k = 0; k < values.length; k++) {
      all[LANES * k + lane] = values[k];
    }
  }

  /** Overwrites the right side, which starts at an offset, with the sum. */
  public void applyInPlace(double[] b, int offset) {
    for (int node = 0; node < order.length; node++) {
      double value = b[offset + node] + FLOOR;
      x[LANES * node] = value;
      x[LANES * node + 1] = value;
      x[LANES * node + 2] = value;
      x[LANES * node + 3] = value;
    }
    forward();
    for (int step = order.length - 1; step >= 0; step--) {
      int at = LANES * order[step];
      double p = x[at] * inversePivots[LANES * step];
      double q = x[at + 1] * inversePivots[LANES * step + 1];
      double r = x[at + 2] * inversePivots[LANES * step + 2];
      double s = x[at + 3] * inversePivots[LANES * step + 3];
      // With != the JIT does not unroll this loop, which on a chain has one turn.
      for (int k = start[step]; k != start[step + 1]; k++) {
        int other = LANES * later[k];
        p -= upper[LANES * k] * x[other];
        q -= upper[LANES * k + 1] * x[other + 1];
        r -= upper[LANES * k + 2] * x[other + 2];
        s -= upper[LANES * k + 3] * x[other + 3];
      }
      x[at] = p;
      x[at + 1] = q;
      x[at + 2] = r;
      x[at + 3] = s;
      b[offset + order[step]] =
          (weights[0] * p + weights[1] * q) + (weights[2] * r + weights[3] * s);
    }
  }

  private void forward() {
    for (int step = 0; step < order.length; step++) {
      int at = LANES * order[step];
      double p = x[at];
      double q = x[at + 1];
      double r = x[at + 2];
      double s = x[at + 3];
      for (int k = start[step]; k != start[step + 1]; k++) {
        int other = LANES * later[k];
        x[other] -= lower[LANES * k] * p;
        x[other + 1] -= lower[LANES * k + 1] * q;
        x[other + 2] -= lower[LANES * k + 2] * r;
        x[other + 3] -= lower[LANES * k + 3] * s;
      }
    }
  }
}
