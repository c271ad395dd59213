package org.epifront.internal.algebra.eigen;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Eigenpair;
import org.epifront.internal.algebra.solve.SparseLu;
import org.epifront.internal.support.Words;

/** Chooses the method for a pencil that does not split, and a surer one if that fails. */
final class IrreduciblePerron {
  private static final int QUICK_STEPS = 300;
  private static final int PATIENT_STEPS = 3000;

  /** Lifts the start everywhere, so that a hot spot which the guess lacks is still found. */
  private static final double START_FLOOR = 1e-3;

  private IrreduciblePerron() {}

  static Eigenpair solve(Pencil pencil, double[] guess) {
    int size = pencil.size();
    double[] ones = Vectors.ones(size);
    if (size == 1) {
      return new Eigenpair(pencil.f().times(ones)[0] / pencil.v().times(ones)[0], ones, 0);
    }
    if (!pencil.standard() && Vectors.largest(pencil.f().times(ones)) == 0) {
      return new Eigenpair(0, ones, 0);
    }
    double[] start = Vectors.largest(guess) > 0 ? Vectors.positive(guess, START_FLOOR) : ones;
    SparseMatrix positions = pencil.at(1);
    SparseLu.Pattern pattern = SparseLu.analyseIfCheap(positions);
    if (pattern == null) {
      try {
        return iterate(pencil, start, QUICK_STEPS);
      } catch (ArithmeticException slow) {
        pattern = SparseLu.analyse(positions, SparseLu.LAST_RESORT_WORK);
        if (pattern == null) {
          return iterate(pencil, ones, PATIENT_STEPS);
        }
      }
    }
    if (pencil.isMonotone()) {
      return new Noda(pencil, pattern, start).solve();
    }
    Eigenpair pair = Davidson.solve(pencil, pattern, start, PATIENT_STEPS);
    confirm(pencil, pair, QUICK_STEPS, true);
    return pair;
  }

  private static Eigenpair iterate(Pencil pencil, double[] start, int mostSteps) {
    Eigenpair pair = Davidson.solve(pencil, null, start, mostSteps);
    confirm(pencil, pair, mostSteps, false);
    return pair;
  }

  /**
   * A small residual says nothing of where the vector is tiny, and under a strong drift that is
   * where the eigenvalue is decided. Then the transposed problem must agree; it needs factors if
   * the problem itself did.
   */
  private static void confirm(Pencil pencil, Eigenpair right, int mostSteps, boolean factored) {
    if (!pencil.isSparse() || StatUtils.min(right.vector()) > 1e-6) {
      return;
    }
    Pencil transpose = pencil.transpose();
    if (same(pencil.nearF(), transpose.nearF()) && same(pencil.nearV(), transpose.nearV())) {
      return;
    }
    double[] x = Vectors.positive(right.vector(), 0);
    SparseLu.Pattern pattern =
        factored
            ? SparseLu.analyse(transpose.at(1), SparseLu.LAST_RESORT_WORK)
            : SparseLu.analyseIfCheap(transpose.at(1));
    Eigenpair left =
        Davidson.solve(transpose, pattern, Vectors.positive(x, START_FLOOR), mostSteps);
    double allowed = 1e-9 * Math.abs(right.value()) + 1000 * pencil.rounding(right.value(), x);
    if (!(Math.abs(left.value() - right.value()) <= allowed)) {
      throw pencil.failure(
          right.value(), "the transposed system gave " + Words.number(left.value()));
    }
  }

  private static boolean same(SparseMatrix a, SparseMatrix b) {
    double[] x = a.values();
    double[] y = b.values();
    return a.hasPositionsOf(b)
        && IntStream.range(0, x.length)
            .noneMatch(k -> Math.abs(x[k] - y[k]) > 1e-12 * Math.abs(x[k]));
  }
}
