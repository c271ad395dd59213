package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * A change of variables u = eˢ y that takes the drift out of an operator. Down a long reach the
 * eigenvector grows like exp(vx/2d), beyond what doubles hold, and the eigenvalue is decided where
 * it is tiny. The exponents s make the movement as nearly symmetric as they can, by least squares.
 */
public final class DriftTilt {
  public static final DriftTilt NONE = new DriftTilt(new double[0]);

  /** A tilt of fewer factors of e in all does no harm. */
  private static final double HARMLESS = 8;

  private final double[] exponents;

  private DriftTilt(double[] exponents) {
    this.exponents = exponents;
  }

  /** Takes the movement of the infected. Kernels reach upstream, and cannot be tilted. */
  static DriftTilt of(TheoryDomain domain, Subsystem infected, SparseMatrix movement) {
    if (!domain.drifts()
        || domain.habitat().isWrapped()
        || !domain.bindings().kernelsOf(infected.names).isEmpty()) {
      return NONE;
    }
    // Compartments that share a mesh share its exponents, so that flows between them stay as they
    // are.
    int cells = infected.problem.mesh().size();
    int[] places = new int[infected.size()];
    double[] volumes = infected.volumes();
    for (String name : infected.names) {
      int first = domain.model().isOnRoad(name) ? cells : 0;
      IntStream.range(0, infected.problem.meshOf(name).size())
          .forEach(place -> places[infected.offset(name) + place] = first + place);
    }
    int size = Arrays.stream(places).max().orElse(0) + 1;
    SparseMatrix.Builder flows = new SparseMatrix.Builder(size);
    movement.forEach(
        (row, column, value) -> flows.add(places[row], places[column], value * volumes[row]));
    double[] fitted = fitted(flows.build());
    return StatUtils.max(fitted) - StatUtils.min(fitted) < HARMLESS
        ? NONE
        : new DriftTilt(Vectors.pick(fitted, places));
  }

  private static double[] fitted(SparseMatrix flows) {
    SparseMatrix.Builder laplacian = new SparseMatrix.Builder(flows.size());
    double[] pull = new double[flows.size()];
    flows.forEach(
        (to, from, forth) -> {
          double back = flows.get(from, to);
          if (to != from && forth > 0 && back > 0) {
            double weight = Math.sqrt(forth * back);
            // The excess ties down what the fit leaves free: one constant for each patch.
            laplacian.add(to, to, weight * (1 + 1e-12));
            laplacian.add(to, from, -weight);
            pull[to] += weight * Math.log(forth / back) / 2;
          }
        });
    IntStream.range(0, pull.length)
        .forEach(
            place ->
                laplacian.add(place, place, Math.abs(1e-14 * flows.get(place, place)) + 1e-100));
    try {
      return new LinearSolver(laplacian.build()).solve(pull);
    } catch (ArithmeticException stalled) {
      // The eigenvalue's own checks then say whether it can be had without.
      return new double[pull.length];
    }
  }

  public boolean isNone() {
    return exponents.length == 0;
  }

  /** Gives it for some of the unknowns. */
  public DriftTilt restricted(int[] unknowns) {
    return isNone() ? NONE : new DriftTilt(Vectors.pick(exponents, unknowns));
  }

  /** Gives the operator that acts on y. */
  public BlockOperator removedFrom(BlockOperator operator) {
    if (isNone()) {
      return operator;
    }
    SparseMatrix.Builder entries = new SparseMatrix.Builder(exponents.length);
    operator
        .sparse()
        .forEach((row, column, value) -> entries.add(row, column, value * ratio(row, column)));
    return BlockOperator.of(entries.build());
  }

  /** Gives u(column) / u(row) for y = 1. */
  public double ratio(int row, int column) {
    return isNone() ? 1 : Math.exp(exponents[column] - exponents[row]);
  }

  /** Gives u, with the maximum 1, from what a function makes of each entry of y. */
  double[] restored(double[] tilted, DoubleUnaryOperator trusted) {
    double[] logs = new double[tilted.length];
    Arrays.setAll(logs, i -> Math.log(trusted.applyAsDouble(tilted[i])) + exponents[i]);
    double top = StatUtils.max(logs);
    return Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray();
  }
}
