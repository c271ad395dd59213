package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import org.epifront.internal.algebra.eigen.Perron.Tolerance;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;
import org.jspecify.annotations.Nullable;

/**
 * A disease-free state that is followed in time on a coarse grid with wide stencils, and carried to
 * the grids of the eigenvalues. To follow it on each of those would cost 16 times more per halving.
 *
 * @param error the share by which it may move the growth rate or R0
 */
record CarriedRest(Mesh grid, double[][] state, double error) {
  private static final double TARGET = 3e-6;
  private static final double RATIO = 1.5;

  /** Returns null if the state is too rough to gain from wide stencils. */
  static @Nullable CarriedRest of(TheoryDomain domain, Resolution first, double mostCells) {
    double affordable = Math.min(mostCells, Math.max(8000, 12 * first.cells()));
    int finest = (int) (Math.log(affordable / first.cells()) / Math.log(RATIO * RATIO));
    if (finest < 1) {
      return null;
    }
    CarriedRest rest = followed(domain, refined(first, 0, true));
    double gap = Double.NaN;
    for (int k = 1; k <= finest && rest.error > TARGET; k++) {
      CarriedRest finer = followed(domain, refined(first, k, true));
      Discretisation narrow = domain.on(refined(first, k, false));
      double before = gap;
      gap =
          difference(
              new Linearised(domain, narrow, rest.on(narrow)),
              new Linearised(domain, narrow, finer.state));
      // Twice the sum of the gaps to come, if they fall as the last did, but at fourth order at
      // most.
      double fall = before > 0 ? Math.max(1.3, Math.min(5, before / gap)) : 2;
      double error = Math.max(TimeMarching.PRECISE_ERROR, 2 * gap / (fall - 1));
      if (error > TimeMarching.ROUGH_ERROR * Math.pow(RATIO, 8 * (finest - k))) {
        return null;
      }
      rest = new CarriedRest(finer.grid, finer.state, error);
    }
    return rest;
  }

  private static CarriedRest followed(TheoryDomain domain, Resolution resolution) {
    Discretisation problem = domain.on(resolution);
    return new CarriedRest(
        problem.mesh(), DiseaseFree.precisely(domain, problem), Double.POSITIVE_INFINITY);
  }

  private static Resolution refined(Resolution first, int times, boolean highOrder) {
    double factor = Math.pow(RATIO, times);
    return new Resolution(
        (int) Math.ceil(factor * first.nx()), (int) Math.ceil(factor * first.ny()), highOrder);
  }

  private static double difference(Linearised rough, Linearised fine) {
    double growth = fine.growth((double[]) null).value();
    double share =
        Math.abs(rough.growth((double[]) null).value() - growth)
            / Math.max(Math.abs(growth), fine.slowGrowth());
    try {
      double r0 = fine.reproduction(null, Tolerance.NONE).value();
      double gap = Math.abs(rough.reproduction(null, Tolerance.NONE).value() - r0);
      return gap > share * r0 ? gap / r0 : share;
    } catch (IllegalStateException noR0) {
      return share;
    }
  }

  double[][] on(Discretisation problem) {
    Prolongation prolongation = new Prolongation(grid, problem.mesh());
    return Arrays.stream(state).map(prolongation::of).toArray(double[][]::new);
  }
}
