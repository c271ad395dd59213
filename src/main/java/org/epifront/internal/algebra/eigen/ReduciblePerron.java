package org.epifront.internal.algebra.eigen;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Eigenpair;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.algebra.solve.SparseLu;
import org.epifront.internal.support.Progress;

/**
 * Solves a sparse pencil one strongly connected component at a time, which keeps the repeated
 * eigenvalues of chains exact. The vector lives on the winning component and on those it feeds.
 */
final class ReduciblePerron {
  private ReduciblePerron() {}

  static Eigenpair solve(Pencil pencil, double[] guess) {
    StrongComponents components = new StrongComponents(pencil.at(1));
    if (components.count() == 1) {
      return IrreduciblePerron.solve(pencil, guess);
    }
    Eigenpair winner = solveBlock(pencil, components, 0, guess);
    int source = 0;
    double value = winner.value();
    for (int c = 1; c < components.count(); c++) {
      Progress.checkStop();
      Eigenpair pair = solveBlock(pencil, components, c, guess);
      // Of components that tie, only one that feeds none of the others carries an eigenvector.
      if (pair.value() >= value - 1e-11 * Math.abs(value) - pair.residual() - winner.residual()) {
        winner = pair;
        source = c;
      }
      value = Math.max(value, pair.value());
    }
    double[] x = new double[pencil.size()];
    components.place(winner.vector(), source, x);
    SparseMatrix shifted = pencil.at(value);
    double[] inflow = new double[x.length];
    for (int c = source + 1; c < components.count(); c++) {
      Progress.checkStop();
      for (int row : components.members(c)) {
        inflow[row] = shifted.rowProduct(row, x);
      }
      double[] part = Vectors.pick(inflow, components.members(c));
      if (Vectors.largest(part) > 0) {
        part =
            Arrays.stream(solveLinear(components.block(shifted, c), part)).map(Math::abs).toArray();
        components.place(part, c, x);
        if (Vectors.largest(part) > 1e150) {
          Vectors.divide(x, Vectors.largest(part));
        }
      }
    }
    Vectors.requireFinite(x, "The principal eigenvector");
    return pencil.pair(value, x);
  }

  private static Eigenpair solveBlock(
      Pencil pencil, StrongComponents components, int c, double[] guess) {
    return IrreduciblePerron.solve(
        pencil.block(components, c), Vectors.pick(guess, components.members(c)));
  }

  private static double[] solveLinear(SparseMatrix block, double[] b) {
    if (b.length == 1) {
      return new double[] {b[0] / block.get(0, 0)};
    }
    try {
      return new LinearSolver(block).solve(b);
    } catch (ArithmeticException nearTie) {
      // The block is singular to rounding, and then the direction of the solution is what counts.
      SparseLu factors = SparseLu.of(block, SparseLu.LAST_RESORT_WORK);
      if (factors == null) {
        throw nearTie;
      }
      factors.solveInPlace(b);
      return b;
    }
  }
}
