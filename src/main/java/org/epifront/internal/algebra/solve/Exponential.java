package org.epifront.internal.algebra.solve;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * exp(A) times a vector, by the series of Chebyshev's polynomials (Tal-Ezer, 1989). It takes about
 * the root of A's stiffness in products, and needs no factors. The series converges for any A, so
 * the interval is only a guess at the spectrum; where it was a poor one, A is applied in parts.
 */
public final class Exponential {
  /** One of the matrices that add up to A. */
  public record Term(double weight, SystemMatrix matrix) {}

  private static final double TOLERANCE = 1e-13;
  private static final double MOST_CANCELLATION = 1e3;
  private static final double MOST_PARTS = 1e6;

  private final List<Term> terms;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;
  private int parts = 1;
  private double[] coefficients;

  public Exponential(List<Term> terms) {
    this.terms = terms;
    int size = terms.get(0).matrix().size();
    double[] diagonal = new double[size];
    double[] others = new double[size];
    for (Term term : terms) {
      term.matrix()
          .approximation()
          .forEach(
              (row, column, value) -> {
                if (row == column) {
                  diagonal[row] += term.weight() * value;
                } else {
                  others[row] += Math.abs(term.weight() * value);
                }
              });
    }
    Vectors.requireFinite(diagonal, "The matrix of a linear system");
    for (int row = 0; row < size; row++) {
      // Gershgorin's discs, but an entry that only converts units widens none.
      double loss = Math.max(0, -diagonal[row]);
      highest = Math.max(highest, diagonal[row] + Math.min(others[row], loss));
      lowest = Math.min(lowest, diagonal[row] - Math.min(others[row], 1.3 * loss));
    }
    coefficients = coefficients(radius());
  }

  private double radius() {
    return Math.max(0.25, (highest - lowest) / (2 * parts));
  }

  /** Gives (2 − δₖ₀) e⁻ᵃ Iₖ(a), by Miller's backward recurrence. They add up to 1. */
  private static double[] coefficients(double a) {
    double[] values = new double[26 + (int) (14 * Math.sqrt(a))];
    values[values.length - 2] = 1e-200;
    for (int k = values.length - 2; k > 0; k--) {
      values[k - 1] = values[k + 1] + 2 * k / a * values[k];
    }
    values[0] /= 2;
    Vectors.divide(values, StatUtils.sum(values));
    return values;
  }

  /**
   * Overwrites a vector with a multiple of the product whose largest entry is 1 in size, and
   * returns the logarithm of the factor that was taken out.
   */
  public double applyTo(double[] vector) {
    double[] now = vector;
    double logarithm = highest;
    for (int part = 0; part < parts; part++) {
      double[] next = series(now);
      if (next == null) {
        if (parts > MOST_PARTS) {
          throw new ArithmeticException("The rates are too fast to be followed through a period.");
        }
        parts *= 2;
        coefficients = coefficients(radius());
        return applyTo(vector);
      }
      double size = Math.max(Double.MIN_NORMAL, Vectors.largest(next));
      Vectors.divide(next, size);
      logarithm += Math.log(size);
      now = next;
    }
    System.arraycopy(now, 0, vector, 0, vector.length);
    return logarithm;
  }

  /**
   * Applies one part, less its highest eigenvalue; gives null if that is too long for the series.
   */
  private double @Nullable [] series(double[] vector) {
    double radius = radius();
    double centre = (highest / parts - radius) / radius;
    double[] before = new double[vector.length];
    double[] now = vector.clone();
    double[] product = new double[vector.length];
    double[] sum = new double[vector.length];
    Vectors.addScaled(sum, coefficients[0], now);
    double input = Vectors.largest(vector);
    double most = 0;
    int quiet = 0;
    for (int k = 1; k < coefficients.length - 4; k++) {
      double twice = k == 1 ? 1 : 2;
      for (int i = 0; i < now.length; i++) {
        before[i] = -twice * centre * now[i] - before[i];
      }
      for (int j = 0; j < terms.size(); j++) {
        terms.get(j).matrix().apply(now, product);
        Vectors.addScaled(before, twice * terms.get(j).weight() / (parts * radius), product);
      }
      double[] next = before;
      before = now;
      now = next;
      Vectors.addScaled(sum, coefficients[k], now);
      double term = coefficients[k] * Vectors.largest(now);
      most = Math.max(most, term);
      quiet = term <= TOLERANCE * Math.max(most, coefficients[0] * input) ? quiet + 1 : 0;
      if (quiet == 2) {
        return most <= MOST_CANCELLATION * Math.max(input, Vectors.largest(sum)) ? sum : null;
      }
    }
    return null;
  }
}
