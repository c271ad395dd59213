package org.epifront.internal.algebra;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.epifront.internal.algebra.Perron.Eigenpair;
import org.epifront.internal.progress.Progress;
import org.epifront.internal.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * The generalised Davidson method for the rightmost eigenvalue. Each step applies one multigrid
 * cycle, or one direct solve, for σV − F. While progress is slow the shift σ moves closer to the
 * eigenvalue, and the multigrid is rebuilt around the current vector.
 */
final class Davidson {
  private static final double TOLERANCE = 3e-11;
  private static final double ROUNDING = 32 * Vectors.EPSILON;
  private static final int MOST_SHIFTS = 8;

  private final Pencil pencil;
  private final DirectSolver.@Nullable Pattern pattern;
  private final SearchSpace space;
  private final double[] residual;
  private double[] coordinates = {1};
  private double[] previous = {1};
  private List<Complex_F64> ritzValues = List.of();
  private double value;
  private double ceiling = Double.POSITIVE_INFINITY;
  private double shift;
  private double target;

  /** The pattern, if any, is that of {@link Pencil#at}. The start is positive. */
  private Davidson(Pencil pencil, DirectSolver.@Nullable Pattern pattern, double[] start) {
    this.pencil = pencil;
    this.pattern = pattern;
    space = new SearchSpace(pencil);
    space.add(start);
    residual = new double[start.length];
    // Plain sums cancel the diffusion of a rough start, which would swamp a Rayleigh quotient.
    value = Vectors.sum(pencil.f().times(start)) / Vectors.sum(pencil.v().times(start));
    if (!pencil.standard() && !(value > 0 && Double.isFinite(value))) {
      value = Vectors.sum(pencil.f().times(start)) / Vectors.sum(pencil.nearV().magnitudes(start));
    }
  }

  /** Returns a pair with a small residual and a one-signed vector, or throws. */
  static Eigenpair solve(
      Pencil pencil, DirectSolver.@Nullable Pattern pattern, double[] start, int mostSteps) {
    boolean monotone = pencil.isMonotone();
    Eigenpair pair = new Davidson(pencil, pattern, start).iterate(mostSteps);
    if (Vectors.min(pair.vector()) < (monotone ? -1e-6 : -0.01)) {
      // Hot spots that tie within the tolerance can come with opposite signs.
      double[] folded = Vectors.positive(pair.vector(), 1e-4);
      pair = new Davidson(pencil, pattern, folded).iterate(mostSteps);
      if (Vectors.min(pair.vector()) < (monotone ? -1e-3 : -0.3)) {
        throw pencil.failure(pair.value(), "its vector changes sign");
      }
    }
    return monotone && Vectors.min(pair.vector()) < 0
        ? pencil.pair(pair.value(), Vectors.positive(pair.vector(), 0))
        : pair;
  }

  private Eigenpair iterate(int mostSteps) {
    double norm = measure();
    retarget();
    if (norm <= target) {
      return result();
    }
    Preconditioner preconditioner = firstPreconditioner();
    double[] direction = new double[residual.length];
    double reviewedNorm = norm;
    double reviewedValue = value;
    int reviewed = 0;
    int shifts = 0;
    for (int step = 1; step <= mostSteps; step++) {
      Progress.checkStop();
      preconditioner.solve(residual, direction);
      if (!space.add(direction) && !space.add(residual)) {
        break;
      }
      double before = value;
      extract();
      norm = measure();
      if (norm <= target || step % 6 == 0) {
        retarget();
        if (norm <= target) {
          return result();
        }
      }
      if (step - reviewed >= 4 + 2 * shifts) {
        boolean slow = norm > reviewedNorm * Math.pow(0.5, step - reviewed) && norm > 30 * target;
        double margin = Math.max((shift - value) / 16, 2 * Math.abs(value - before));
        boolean overtaken = value > shift && reviewedValue > shift;
        if (overtaken || (slow && shifts < MOST_SHIFTS && margin < (shift - value) / 2)) {
          preconditioner = precondition(margin, Vectors.positive(space.vector(coordinates), 1e-5));
          shifts++;
        }
        reviewed = step;
        reviewedNorm = norm;
        reviewedValue = value;
      }
      // A small space is cheapest for easy problems, and a large one separates close eigenvalues.
      int room = step < 30 ? 6 : step < 80 ? 12 : SearchSpace.CAPACITY;
      if (space.count() >= room) {
        restart(room / 2 - 2);
      }
    }
    throw pencil.failure(
        value, "the residual was still " + Words.number(norm / target, 2) + " times the tolerance");
  }

  private double measure() {
    space.residual(value, coordinates, residual);
    return Vectors.norm(residual);
  }

  private void retarget() {
    double[] x = space.vector(coordinates);
    double gain = Vectors.norm(pencil.nearF().magnitudes(x));
    target =
        pencil.standard()
            ? TOLERANCE * Math.abs(value) + ROUNDING * gain
            : TOLERANCE * gain + ROUNDING * Math.abs(value) * Vectors.norm(pencil.nearV().magnitudes(x));
  }

  private Eigenpair result() {
    double[] x = space.vector(coordinates);
    if (Vectors.sum(x) < 0) {
      Vectors.scale(x, -1);
    }
    double allowed = 1000 * target / Vectors.largest(pencil.v().times(x));
    Eigenpair pair = pencil.pair(value, x);
    if (!(pair.residual() <= allowed)) {
      throw pencil.failure(value, "rounding left a residual of " + Words.number(pair.residual(), 2));
    }
    return pair;
  }

  private Preconditioner firstPreconditioner() {
    double bound = pencil.upperBound();
    double margin = Double.isFinite(bound) ? Math.abs(bound - value) : value;
    if (pencil.isMonotone()) {
      ceiling = bound + margin + 1e-6 * Math.abs(bound) + 1000 * target;
    }
    return precondition(margin, null);
  }

  /** Shifts by the margin, or by as much more as makes the pivots positive. */
  private Preconditioner precondition(double wanted, double @Nullable [] weights) {
    double margin = Math.max(wanted, 1e-8 * Math.abs(value) + (pencil.standard() ? target : 0));
    for (int tries = 0; tries < 30; tries++, margin *= 2 + tries) {
      shift = value + margin;
      SparseMatrix shifted = pencil.at(shift);
      if (pattern != null) {
        DirectSolver factors = pattern.factor(0, 1, shifted.values());
        if (factors.hasPositivePivots()) {
          return factors::solve;
        }
        continue;
      }
      // In units of the eigenvector the slowest error is flat, which is what aggregates represent.
      for (int k = 0; weights != null && k < shifted.entryCount(); k++) {
        shifted.values()[k] *= weights[shifted.columns()[k]];
      }
      Multigrid multigrid = new Multigrid(shifted);
      if (multigrid.hasPositivePivots()) {
        return weights == null ? multigrid.cycle() : weighted(multigrid.cycle(), weights);
      }
    }
    throw pencil.failure(value, "no upper bound was found");
  }

  private static Preconditioner weighted(Preconditioner cycle, double[] weights) {
    return (b, x) -> {
      cycle.solve(b, x);
      for (int i = 0; i < x.length; i++) {
        x[i] *= weights[i];
      }
    };
  }

  /** Moves to the rightmost Ritz pair that could be the Perron pair. */
  private void extract() {
    previous = coordinates;
    ritzValues = space.ritzValues().stream().filter(ritz -> ritz.real <= ceiling).toList();
    if (!ritzValues.isEmpty()) {
      value =
          ritzValues.stream().filter(Complex_F64::isReal).findFirst().orElse(ritzValues.get(0)).real;
    }
    coordinates = space.coordinates(value, previous);
  }

  /** Keeps the last two iterates, which acts like conjugate gradients, and the nearest rivals. */
  private void restart(int rivals) {
    List<double[]> kept = new ArrayList<>(List.of(coordinates, previous));
    ritzValues.stream()
        .filter(ritz -> ritz.real != value)
        .limit(rivals)
        .forEach(ritz -> kept.add(space.coordinates(ritz.real, Vectors.ones(space.count()))));
    space.keep(kept);
    coordinates = new double[] {1};
  }
}
