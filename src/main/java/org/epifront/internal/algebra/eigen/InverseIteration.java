package org.epifront.internal.algebra.eigen;

import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Estimate;
import org.epifront.internal.algebra.eigen.Perron.Tolerance;
import org.epifront.internal.algebra.solve.Multigrid;
import org.epifront.internal.algebra.solve.Preconditioner;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a close guess at the Perron vector of a monotone pencil, by inverse iteration with one
 * multigrid cycle for each solve and Anderson's mixing of the last two steps.
 *
 * <p>By Collatz and Wielandt, a correction (σV − F)⁻¹r that is at most a share s of the vector in
 * every entry puts the eigenvalue within about s(σ − λ). Unlike the square of a residual, that
 * needs no gap to the next eigenvalue, and a rival hot spot shows in it however faint it is in the
 * guess.
 */
final class InverseIteration {
  private static final int MOST_STEPS = 30;

  /** Mending a deep tail takes many multigrids, which pay only on a coarse grid. */
  private static final int MOST_REBUILT_ROWS = 250_000;

  /** The square of a fainter entry, which scales the matrix, could underflow. */
  private static final double FAINTEST = 1e-100;

  /** A cycle finds only part of the correction. */
  private static final double SAFETY = 2;

  /** Without symmetry, both the cycle and the quotient weigh the rows by the wrong vector. */
  private static final double SAFETY_WHEN_SKEW = 100;

  /** After a correction of this share, the multigrid no longer fits the vector. */
  private static final double FAR = 0.5;

  /** A cycle is too rough to say how much further than this an entry should fall. */
  private static final double DEEPEST_CUT = 0.03;

  private final Pencil pencil;
  private final double[] x;
  private final double[] gain;
  private final double[] loss;
  private final double[] correction;
  private final double[] lastCorrection;
  private final double[] lastCorrected;
  private double value;

  private InverseIteration(Pencil pencil, double[] guess) {
    this.pencil = pencil;
    x = guess.clone();
    gain = new double[x.length];
    loss = new double[x.length];
    correction = new double[x.length];
    lastCorrection = new double[x.length];
    lastCorrected = new double[x.length];
    measure();
  }

  /** Returns null if the guess, whose largest entry is about 1, proves not to be close. */
  static @Nullable Estimate refine(Pencil pencil, double[] guess, Tolerance tolerance) {
    for (double entry : guess) {
      if (!(entry > FAINTEST)) {
        return null;
      }
    }
    return new InverseIteration(pencil, guess).iterate(tolerance);
  }

  private @Nullable Estimate iterate(Tolerance tolerance) {
    double size = Math.max(tolerance.floor(), Math.abs(value));
    // A closer shift would accept a vector too rough for one cycle to judge.
    double margin = 10 * Math.sqrt(tolerance.share()) * size;
    double[] units = x;
    Preconditioner cycle = null;
    double safety = SAFETY;
    long rebuiltRows = 0;
    for (int step = 0; step < MOST_STEPS && margin > 0; step++) {
      Progress.checkStop();
      boolean fresh = cycle == null;
      if (cycle == null) {
        if (rebuiltRows > Math.max(MOST_REBUILT_ROWS, x.length)) {
          return null;
        }
        rebuiltRows += x.length;
        // In units of the vector the slowest error is flat, which is what aggregates represent.
        units = x.clone();
        SparseMatrix shifted = pencil.at(value + margin).scaled(units, units);
        Multigrid multigrid = new Multigrid(shifted);
        if (!multigrid.hasPositivePivots()) {
          return null;
        }
        safety = isBalanced(shifted) ? SAFETY : SAFETY_WHEN_SKEW;
        cycle = multigrid.cycle();
      }
      double share = findCorrection(cycle, units);
      double before = value;
      correct(units, fresh || share > FAR ? 0 : mixing());
      double error = safety * Math.max(margin * share, Math.abs(value - before));
      if (error <= tolerance.share() * size) {
        Vectors.divide(x, Vectors.largest(x));
        return new Estimate(value, error, x);
      }
      cycle = share > FAR ? null : cycle;
    }
    return null;
  }

  /** Whether each row sums to what its column does, so that the vector is a left one too. */
  private static boolean isBalanced(SparseMatrix inUnits) {
    double[] rows = inUnits.times(Vectors.ones(inUnits.size()));
    double[] columns = inUnits.columnSums();
    return IntStream.range(0, rows.length)
        .allMatch(i -> Math.abs(rows[i] - columns[i]) <= 1e-4 * Math.abs(rows[i]));
  }

  /** Returns the largest share by which the correction changes an entry. */
  private double findCorrection(Preconditioner cycle, double[] units) {
    double[] residual = gain;
    for (int i = 0; i < x.length; i++) {
      residual[i] = units[i] * (gain[i] - value * loss[i]);
    }
    cycle.solve(residual, correction);
    double share = 0;
    for (int i = 0; i < x.length; i++) {
      share = Math.max(share, Math.abs(correction[i] * units[i] / x[i]));
    }
    return share;
  }

  /** Returns the weight of the last step that makes the mixed correction least. */
  private double mixing() {
    double along = 0;
    double square = 0;
    for (int i = 0; i < x.length; i++) {
      double change = correction[i] - lastCorrection[i];
      along += change * correction[i];
      square += change * change;
    }
    return square > 0 ? along / square : 0;
  }

  private void correct(double[] units, double mixing) {
    for (int i = 0; i < x.length; i++) {
      double corrected = x[i] + units[i] * correction[i];
      x[i] = Math.max(DEEPEST_CUT * x[i], corrected + mixing * (lastCorrected[i] - corrected));
      lastCorrected[i] = corrected;
      lastCorrection[i] = correction[i];
    }
    measure();
  }

  private void measure() {
    pencil.f().apply(x, gain);
    pencil.v().apply(x, loss);
    value = Vectors.dot(x, gain) / Vectors.dot(x, loss);
  }
}
