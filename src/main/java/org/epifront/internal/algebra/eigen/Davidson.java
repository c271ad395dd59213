package org.epifront.internal.algebra.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.Complex_F64;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Eigenpair;
import org.epifront.internal.algebra.solve.IncompleteLu;
import org.epifront.internal.algebra.solve.LevelStructure;
import org.epifront.internal.algebra.solve.Multigrid;
import org.epifront.internal.algebra.solve.Preconditioner;
import org.epifront.internal.algebra.solve.SparseLu;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * The generalised Davidson method for the rightmost eigenvalue. Each step applies one multigrid
 * cycle, or one direct solve, for σV − F. While progress is slow the shift σ moves closer to the
 * eigenvalue, and the multigrid is rebuilt around the current vector.
 */
final class Davidson {
  private static final double TOLERANCE = 1e-10;
  private static final double ROUNDING = 32 * Vectors.EPSILON;
  private static final int MOST_SHIFTS = 8;
  private static final int MOST_WEIGHTED_TRIES = 4;

  private final Pencil pencil;
  private final SparseLu.@Nullable Pattern pattern;
  private final @Nullable StageWeights testWeights;
  private final SearchSpace space;
  private final double[] start;
  private final double[] residual;
  private final boolean smallWorld;
  private double[] coordinates = {1};
  private double[] previous = {1};
  private List<Complex_F64> ritzValues = List.of();
  private double value;
  private double ceiling = Double.POSITIVE_INFINITY;
  private double shift;
  private double tolerance = TOLERANCE;
  private double target;
  private double firstMargin;
  private int shifts;
  private int chaseSteps;
  private boolean chased;

  /** The pattern, if any, is that of {@link Pencil#at}. The start is positive. */
  private Davidson(Pencil pencil, SparseLu.@Nullable Pattern pattern, double[] start) {
    this.pencil = pencil;
    this.pattern = pattern;
    this.start = start;
    smallWorld =
        pattern == null && pencil.size() > 1000 && LevelStructure.of(pencil.at(1)).isSmallWorld();
    testWeights = StageWeights.of(pencil);
    space = new SearchSpace(pencil, testWeights == null ? null : testWeights.ratio());
    space.add(start);
    residual = new double[start.length];
    // Plain sums cancel the diffusion of a rough start, which would swamp a Rayleigh quotient.
    value = StatUtils.sum(pencil.f().times(start)) / StatUtils.sum(pencil.v().times(start));
    if (!pencil.standard() && !(value > 0 && Double.isFinite(value))) {
      value =
          StatUtils.sum(pencil.f().times(start)) / StatUtils.sum(pencil.nearV().magnitudes(start));
    }
  }

  /** Returns a pair with a small residual and a one-signed vector, or throws. */
  static Eigenpair solve(
      Pencil pencil, SparseLu.@Nullable Pattern pattern, double[] start, int mostSteps) {
    boolean monotone = pencil.isMonotone();
    Eigenpair pair = new Davidson(pencil, pattern, start).iterate(mostSteps);
    if (StatUtils.min(pair.vector()) < (monotone ? -1e-6 : -0.01)) {
      // Hot spots that tie within the tolerance can come with opposite signs.
      Eigenpair flipped = pencil.pair(pair.value(), Vectors.positive(pair.vector(), 0));
      if (monotone && flipped.residual() <= 2 * pair.residual()) {
        return flipped;
      }
      double[] folded = Vectors.positive(pair.vector(), 1e-4);
      pair = new Davidson(pencil, pattern, folded).iterate(mostSteps);
      if (StatUtils.min(pair.vector()) < (monotone ? -1e-3 : -0.3)) {
        throw pencil.failure(pair.value(), "its vector changes sign");
      }
    }
    return monotone && StatUtils.min(pair.vector()) < 0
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
    double leastNorm = norm;
    int lastGain = 0;
    for (int step = 1; step <= mostSteps; step++) {
      Progress.checkStop();
      preconditioner.solve(residual, direction);
      boolean settled = norm <= 300 * target && isNegligible(direction);
      if (!space.add(direction) && !space.add(residual)) {
        break;
      }
      double before = value;
      extract();
      norm = measure();
      if (norm < 0.5 * leastNorm) {
        leastNorm = norm;
        lastGain = step;
      }
      // Rounding in the small pencil can leave a floor just above the target.
      settled |= norm <= 10 * target && step - lastGain >= 12;
      if (settled || norm <= target || step % 6 == 0) {
        retarget();
        if (norm <= (settled ? 100 * target : target) && !startChase()) {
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
      int room = step >= 80 || chased ? SearchSpace.CAPACITY : step >= 30 ? 12 : 6;
      if (space.count() >= room) {
        restart(room / 2 - 2);
      }
    }
    throw pencil.failure(
        value, "the residual was still " + Words.number(norm / target, 2) + " times the tolerance");
  }

  /**
   * A stiff residual is mostly noise at the scale of the grid. The eigenvalue's error is only (σ −
   * λ) times the correction (σV − F)⁻¹r, which is free of that noise.
   */
  private boolean isNegligible(double[] correction) {
    double error = Math.max(firstMargin, shift - value) * Vectors.norm(correction);
    return pencil.isSparse() && !smallWorld && error <= tolerance * Math.abs(value);
  }

  private double measure() {
    space.residual(value, coordinates, residual);
    return Vectors.norm(residual);
  }

  /**
   * Returns whether some place where the start was faint could outgrow the current value. A rival
   * hot spot there shows only faintly in the residual, which must then be driven lower.
   */
  private boolean mayHideRival() {
    if (StatUtils.min(start) > 0.01 || !space.isSymmetric()) {
      return false;
    }
    double[] ones = Vectors.ones(start.length);
    double[] growth = pencil.f().times(ones);
    Vectors.addScaled(growth, -value, pencil.v().times(ones));
    return IntStream.range(0, start.length).anyMatch(i -> start[i] <= 0.01 && growth[i] > 0);
  }

  private void retarget() {
    tolerance = mayHideRival() ? TOLERANCE / 100 : TOLERANCE;
    double[] x = space.vector(coordinates);
    double gain = Vectors.norm(pencil.nearF().magnitudes(x));
    target =
        pencil.standard()
            ? tolerance * Math.abs(value) + ROUNDING * gain
            : tolerance * gain
                + ROUNDING * Math.abs(value) * Vectors.norm(pencil.nearV().magnitudes(x));
  }

  private Eigenpair result() {
    double[] x = space.vector(coordinates);
    if (StatUtils.sum(x) < 0) {
      MathArrays.scaleInPlace(-1, x);
    }
    double allowed = 1000 * target / Vectors.largest(pencil.v().times(x));
    Eigenpair pair = pencil.pair(value, x);
    if (!(pair.residual() <= allowed)) {
      throw pencil.failure(
          value, "rounding left a residual of " + Words.number(pair.residual(), 2));
    }
    return pair;
  }

  private Preconditioner firstPreconditioner() {
    double bound = pencil.upperBound();
    double margin = Double.isFinite(bound) ? Math.abs(bound - value) : value;
    firstMargin = margin;
    if (pencil.isMonotone()) {
      ceiling = bound + margin + 1e-6 * Math.abs(bound) + 1000 * target;
    }
    if (StatUtils.min(start) == StatUtils.max(start)) {
      return precondition(margin, null);
    }
    // A guess is trusted with the close shift that a cold start would reach later.
    if (space.firstQuotient() > value && space.firstQuotient() < bound) {
      value = space.firstQuotient();
      margin = Math.min(margin, bound - value);
    }
    return precondition(margin / 16, start);
  }

  /** Shifts by the margin, or by as much more as makes the pivots positive. */
  private Preconditioner precondition(double wanted, double @Nullable [] weights) {
    double margin = Math.max(wanted, 1e-8 * Math.abs(value) + (pencil.standard() ? target : 0));
    for (int tries = 0; tries < 30; tries++, margin *= 2 + tries) {
      if (weights != null && pattern == null && tries == MOST_WEIGHTED_TRIES) {
        // Weights that are far from the eigenvector can spoil the coarse levels at every shift.
        return precondition(wanted, null);
      }
      shift = value + margin;
      SparseMatrix shifted = pencil.at(shift);
      if (pattern != null) {
        SparseLu factors = pattern.factor(shifted.values());
        if (factors.hasPositivePivots()) {
          return factors;
        }
        continue;
      }
      if (smallWorld && shifts < 3) {
        IncompleteLu factors = new IncompleteLu(shifted);
        if (factors.hasPositivePivots()) {
          return factors;
        }
        continue;
      }
      double[] ones = Vectors.ones(start.length);
      double[] left = testWeights == null ? ones : testWeights.left();
      double[] right = weights == null ? ones : weights;
      // In units of the eigenvectors the slowest error is flat, which is what aggregates represent.
      Multigrid multigrid = new Multigrid(shifted.scaled(left, right));
      if (multigrid.hasPositivePivots()) {
        return unscaled(multigrid.cycle(), left, right);
      }
    }
    throw pencil.failure(value, "no upper bound was found");
  }

  private static Preconditioner unscaled(Preconditioner cycle, double[] left, double[] right) {
    double[] scaled = new double[left.length];
    return (b, x) -> {
      for (int i = 0; i < x.length; i++) {
        scaled[i] = left[i] * b[i];
      }
      cycle.solve(scaled, x);
      for (int i = 0; i < x.length; i++) {
        x[i] *= right[i];
      }
    };
  }

  /**
   * Moves to the rightmost Ritz pair. Without symmetry that one may be false, so each is marked
   * down by how far the totals of its vector disagree with it.
   */
  private void extract() {
    previous = coordinates;
    ritzValues = space.ritzValues().stream().filter(ritz -> ritz.real <= ceiling).toList();
    List<Complex_F64> candidates = ritzValues.stream().filter(Complex_F64::isReal).toList();
    boolean trusting = chaseSteps > 0 || space.isSymmetric();
    chaseSteps--;
    coordinates = Arrays.copyOf(previous, space.count());
    double best = Double.NEGATIVE_INFINITY;
    for (Complex_F64 ritz : candidates.isEmpty() ? ritzValues : candidates) {
      if (ritz.real <= best) {
        break;
      }
      double[] y = space.coordinates(ritz.real, previous);
      double score = ritz.real - (trusting ? 0 : Math.abs(ritz.real - space.quotientOfTotals(y)));
      if (score > best) {
        best = score;
        value = ritz.real;
        coordinates = y;
      }
    }
  }

  /** Before finishing, gives a pair that was passed over one chance to prove itself. */
  private boolean startChase() {
    double clear = value + 100 * TOLERANCE * Math.abs(value);
    if (chased || ritzValues.stream().noneMatch(ritz -> ritz.isReal() && ritz.real > clear)) {
      return false;
    }
    chased = true;
    chaseSteps = 5;
    extract();
    measure();
    return true;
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
