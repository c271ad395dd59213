package org.epifront.internal.theory.branch;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Arnoldi;
import org.epifront.internal.algebra.solve.LinearSolver;

/**
 * The eigenvalue of a steady state that lies furthest right, leaving out the zeros of its totals.
 *
 * @param growth its real part
 * @param oscillates whether it is one of a complex pair
 */
record Stability(double growth, boolean oscillates) {
  private static final int MOST_FOR_DENSE = 70;
  private static final int FEWEST_VECTORS = 30;
  private static final int MOST_VECTORS = 300;

  /** An eigenvalue below this share of the pace is that of a neutral direction. */
  private static final double NEUTRAL = 1e-9;

  /** Considers only the unknowns that the branch has. */
  static Stability of(Corrector branch, double[] point) {
    double pace = branch.equations.pace;
    if (branch.present.length == 0) {
      return new Stability(-pace, false);
    }
    SystemMatrix jacobian = branch.jacobian(point).restricted(branch.present);
    return jacobian.size() <= MOST_FOR_DENSE
        ? dense(jacobian, branch.totals, pace)
        : sparse(jacobian, branch, pace);
  }

  private static Stability dense(SystemMatrix jacobian, Totals totals, double pace) {
    int size = jacobian.size();
    DMatrixRMaj transpose = new DMatrixRMaj(size, size);
    for (int k = 0; k < size; k++) {
      double[] unit = new double[size];
      unit[k] = 1;
      double[] column = jacobian.times(unit);
      // This moves the totals' zeros far to the left, and no other eigenvalue.
      Vectors.addScaled(column, -10 * pace, totals.along(unit));
      System.arraycopy(column, 0, transpose.data, k * size, size);
    }
    return rightmost(Arnoldi.eigenvalues(transpose), pace);
  }

  private static Stability rightmost(List<Complex_F64> values, double pace) {
    return values.stream()
        .filter(value -> value.getMagnitude() > NEUTRAL * pace)
        .max(Comparator.comparingDouble(value -> value.real))
        .map(value -> new Stability(value.real, Math.abs(value.imaginary) > 1e-6 * pace))
        .orElse(new Stability(-pace, false));
  }

  /** Next to a threshold every place has a slow mode, and only their sign can be had. */
  private boolean confirms(Stability other, double pace) {
    double leeway = growth > 0 == other.growth > 0 && !oscillates ? 1e-4 : 1e-8;
    return Math.abs(growth - other.growth) <= 0.05 * Math.abs(growth) + leeway * pace;
  }

  /**
   * The inverse of σ − J takes the imaginary axis to a circle, with the stable eigenvalues inside,
   * so those near the axis are found first. The basis grows until the answer stops changing.
   */
  private static Stability sparse(SystemMatrix jacobian, Corrector branch, double pace) {
    Totals totals = branch.totals;
    double shift = 0.237 * pace;
    LinearSolver solver = branch.solver(jacobian.shifted(shift, -1));
    double[] start = totals.across(new SplittableRandom(1).doubles(jacobian.size()).toArray());
    if (Vectors.largest(start) < 1e-9) {
      return new Stability(-pace, false);
    }
    Arnoldi basis =
        new Arnoldi(
            vector -> totals.across(solver.solve(vector)), totals.across(solver.solve(start)));
    Stability before = null;
    for (int size = FEWEST_VECTORS; size <= MOST_VECTORS; size += size / 2) {
      while (basis.size() < size && !basis.isComplete()) {
        basis.extend();
      }
      Stability now =
          rightmost(
              Arnoldi.eigenvalues(basis.projection()).stream()
                  // What lies near 0 is the movement's stiffness, far faster than any flow.
                  .filter(inverse -> inverse.getMagnitude() * pace > 0.05)
                  .map(
                      inverse ->
                          new Complex_F64(
                              shift - inverse.real / inverse.getMagnitude2(),
                              inverse.imaginary / inverse.getMagnitude2()))
                  .toList(),
              pace);

      if (basis.isComplete() || (before != null && now.confirms(before, pace))) {
        return now;
      }
      before = now;
    }
    throw new ArithmeticException(
        "The stability of a steady state did not converge: too many of its modes are nearly"
            + " neutral. Use a smaller habitat, or one period of it.");
  }
}
