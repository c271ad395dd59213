package org.epifront.internal.algebra.eigen;

import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Eigenpair;
import org.epifront.internal.algebra.solve.SparseLu;
import org.epifront.internal.support.Words;

/**
 * Inverse iteration with a shift that falls to the Perron root of a monotone, irreducible pencil,
 * after Noda. All pivots of σV − F are positive exactly when σ is above the root, so every
 * factorisation narrows a bracket, however close the next eigenvalue and however far from normal
 * the matrix.
 */
final class Noda {
  private static final double FLOOR = 1e-250;
  private static final int MOST_ROUNDS = 400;

  private final Pencil pencil;
  private final SparseLu.Pattern pattern;
  private final double[] gains;
  private final double[] losses;
  private double[] x;
  private double lower = Double.NEGATIVE_INFINITY;
  private double upper = Double.POSITIVE_INFINITY;
  private double estimate;
  private double likelyUpper;

  /** The pattern is that of {@link Pencil#at}, and the start is positive. */
  Noda(Pencil pencil, SparseLu.Pattern pattern, double[] start) {
    this.pencil = pencil;
    this.pattern = pattern;
    gains = pencil.combination(1, 0).values();
    losses = pencil.combination(0, 1).values();
    x = start;
  }

  Eigenpair solve() {
    bracket();
    double margin = tolerance(likelyUpper) / 2;
    SparseLu above = factor(likelyUpper + margin);
    for (int tries = 0; !above.hasPositivePivots(); tries++) {
      if (tries == 60) {
        throw pencil.failure(likelyUpper, "no upper bound was found");
      }
      margin *= 4;
      above = factor(likelyUpper + margin);
    }
    upper = likelyUpper + margin;
    double shift = iterate(above);
    for (int round = 0; ; round++) {
      double tolerance = tolerance(upper);
      if (upper - lower <= tolerance) {
        return finish(above, tolerance);
      }
      if (round == MOST_ROUNDS) {
        throw pencil.failure(upper, "it may be as low as " + Words.number(lower));
      }
      shift = Math.min(shift + 0.4 * tolerance, upper - 0.9 * tolerance);
      // Far from normal the estimates mislead, and only bisection is sure.
      if (!(shift > lower) || (round > 8 && round % 4 != 0)) {
        shift = lower > 0 ? Math.sqrt(lower) * Math.sqrt(upper) : (lower + upper) / 2;
      }
      SparseLu factors = factor(shift);
      if (factors.hasPositivePivots()) {
        upper = shift;
        above = factors;
        shift = iterate(above);
      } else {
        lower = shift;
        shift = Math.min(likelyUpper, (lower + upper) / 2);
      }
    }
  }

  private double tolerance(double value) {
    return 1e-12 * Math.abs(value) + pencil.rounding(value, x) + Double.MIN_NORMAL;
  }

  private SparseLu factor(double shift) {
    double[] values = new double[gains.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = shift * losses[k] - gains[k];
    }
    return pattern.factor(values);
  }

  /** The bounds of Collatz and Wielandt: the root lies among the ratios (V⁻¹F x)ᵢ / xᵢ. */
  private void bracket() {
    double[] ratios = pencil.f().times(x);
    if (!pencil.standard()) {
      pattern.factor(losses).solveInPlace(ratios);
    }
    for (int i = 0; i < x.length; i++) {
      ratios[i] /= x[i];
      lower = Math.max(lower, pencil.nearF().get(i, i) / pencil.nearV().get(i, i));
    }
    lower = Math.max(lower, StatUtils.min(ratios));
    likelyUpper = Math.min(StatUtils.max(ratios), pencil.upperBound());
  }

  /** Improves the vector, and returns a shift that is probably just above the root. */
  private double iterate(SparseLu above) {
    step(above);
    step(above);
    double before = estimate;
    step(above);
    return Math.min(likelyUpper, estimate + 2 * Math.abs(estimate - before));
  }

  private void step(SparseLu above) {
    double[] y = pencil.standard() ? x.clone() : pencil.f().times(x);
    if (above.solveUpToScale(y)) {
      double least = Double.POSITIVE_INFINITY;
      double most = 0;
      for (int i = 0; i < y.length; i++) {
        double ratio = y[i] / x[i];
        least = ratio < least ? ratio : least;
        most = ratio > most ? ratio : most;
      }
      lower = Math.max(lower, rootFor(least));
      likelyUpper = rootFor(most);
      estimate = rootFor(Vectors.dot(x, y) / Vectors.dot(x, x));
    } else {
      likelyUpper = upper;
      estimate = (lower + upper) / 2;
    }
    x = Vectors.positive(y, FLOOR);
  }

  /** Returns the eigenvalue whose vector one step multiplies by {@code growth}. */
  private double rootFor(double growth) {
    return pencil.standard() ? upper - 1 / growth : upper / (1 + 1 / growth);
  }

  private Eigenpair finish(SparseLu above, double tolerance) {
    double residual = Double.NaN;
    for (int tries = 0; tries < 30; tries++) {
      // The quotient is free of the rounding that the shift suffers beside a large diagonal.
      double value = Vectors.dot(x, pencil.f().times(x)) / Vectors.dot(x, pencil.v().times(x));
      if (!(Math.abs(value - upper) <= 2 * tolerance)) {
        value = Math.min(upper, Math.max(lower, estimate));
      }
      Eigenpair pair = pencil.pair(value, x);
      residual = pair.residual();
      if (residual <= 1000 * tolerance || (tries > 3 && residual <= 1e6 * tolerance)) {
        return pair;
      }
      step(above);
    }
    throw pencil.failure(upper, "its vector left a residual of " + Words.number(residual, 2));
  }
}
