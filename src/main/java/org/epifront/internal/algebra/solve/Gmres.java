package org.epifront.internal.algebra.solve;

import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;

/** Saad's flexible GMRES, restarted from the true residual. */
final class Gmres {
  private static final double TOLERANCE = 1e-12;
  private static final int MOST_STEPS = 3000;

  private final LinearMap map;
  private final Preconditioner preconditioner;
  private final int length;
  private final double[][] basis;
  private final double[][] directions;
  private int steps;

  private Gmres(LinearMap map, Preconditioner preconditioner) {
    this.map = map;
    this.preconditioner = preconditioner;
    length = Math.max(20, Math.min(150, 8_000_000 / map.size()));
    basis = new double[length + 1][];
    directions = new double[length][];
  }

  /**
   * Iterates until the residual is 1e-12 of the right side, which must not be zero, or down to the
   * rounding of a product with the approximation. Gives up when a restart multiplies the residual
   * by more than {@code slowest}.
   */
  static double[] solve(
      LinearMap map,
      SparseMatrix approximation,
      Preconditioner preconditioner,
      double[] b,
      double slowest) {
    Gmres gmres = new Gmres(map, preconditioner);
    double[] x = new double[b.length];
    double[] residual = b.clone();
    double initial = Vectors.norm(b);
    double norm = initial;
    double target = TOLERANCE * initial;
    while (true) {
      gmres.improve(x, residual, norm, Math.max(0.5 * target, 1e-9 * norm));
      map.apply(x, residual);
      for (int i = 0; i < b.length; i++) {
        residual[i] = b[i] - residual[i];
      }
      double before = norm;
      norm = Vectors.norm(residual);
      double rounding = 4 * Vectors.EPSILON * Vectors.norm(approximation.magnitudes(x));
      // A singular system gives a huge x, whose rounding would excuse any residual.
      target = TOLERANCE * initial + Math.min(rounding, 1e-4 * initial);
      boolean stalled = !(norm < slowest * before);
      if (norm <= target || (stalled && norm <= 30 * target)) {
        return x;
      }
      if (stalled || gmres.steps > MOST_STEPS) {
        throw new ArithmeticException(
            "A linear system of "
                + b.length
                + " unknowns did not converge: after "
                + gmres.steps
                + " iterations the residual was "
                + Words.number(norm / initial, 2)
                + " of the right side. The system may be singular.");
      }
    }
  }

  private void improve(double[] x, double[] residual, double norm, double target) {
    double[][] triangle = new double[length][];
    double[] cosines = new double[length];
    double[] sines = new double[length];
    double[] rotated = new double[length + 1];
    rotated[0] = norm;
    Vectors.divide(residual, norm);
    basis[0] = residual;
    int count = 0;
    while (count < length && Math.abs(rotated[count]) > target) {
      double[] column = extend(count);
      for (int i = 0; i < count; i++) {
        double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
        column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
        column[i] = upper;
      }
      double pivot = Math.hypot(column[count], column[count + 1]);
      if (!(pivot > 0 && Double.isFinite(pivot))) {
        break;
      }
      cosines[count] = column[count] / pivot;
      sines[count] = column[count + 1] / pivot;
      column[count] = pivot;
      triangle[count] = column;
      rotated[count + 1] = -sines[count] * rotated[count];
      rotated[count] *= cosines[count];
      count++;
    }
    for (int j = count - 1; j >= 0; j--) {
      double weight = rotated[j] / triangle[j][j];
      for (int i = 0; i < j; i++) {
        rotated[i] -= weight * triangle[j][i];
      }
      Vectors.addScaled(x, weight, directions[j]);
    }
  }

  /** Adds a vector to the basis, and returns its column of the Hessenberg matrix. */
  private double[] extend(int count) {
    Progress.checkStop();
    steps++;
    if (directions[count] == null) {
      directions[count] = new double[map.size()];
      basis[count + 1] = new double[map.size()];
    }
    double[] image = basis[count + 1];
    preconditioner.solve(basis[count], directions[count]);
    map.apply(directions[count], image);
    double[] column = new double[count + 2];
    for (int i = 0; i <= count; i++) {
      column[i] = Vectors.dot(image, basis[i]);
      Vectors.addScaled(image, -column[i], basis[i]);
    }
    column[count + 1] = Vectors.norm(image);
    Vectors.divide(image, column[count + 1]);
    return column;
  }
}
