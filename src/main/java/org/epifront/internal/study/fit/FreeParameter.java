package org.epifront.internal.study.fit;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.AbstractRealDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * A parameter to be estimated.
 *
 * @param logPrior the logarithm of its prior density within the range, up to a constant
 */
public record FreeParameter(ParameterRange range, DoubleUnaryOperator logPrior, boolean isUniform) {
  /** The name of the negative binomial's k. */
  public static final String DISPERSION = "dispersion";

  /**
   * The prior is exponential in 1/√k, with mean 1. A uniform one would put nearly all its weight on
   * counts that scatter no more than Poisson's.
   */
  static final FreeParameter USUAL_DISPERSION =
      new FreeParameter(
          new ParameterRange(DISPERSION, 1e-3, 1e8, true),
          k -> -1 / Math.sqrt(k) - 1.5 * Math.log(k),
          false);

  /** So much of a prior may lie beyond each end of the range that is taken from it. */
  private static final double TAIL = 1e-6;

  public static FreeParameter uniform(String name, double low, double high) {
    return new FreeParameter(new ParameterRange(name, low, high, low > 0), value -> 0, true);
  }

  public static FreeParameter of(String name, RealDistribution prior) {
    Require.value(prior, "prior");
    double low = prior.getSupportLowerBound();
    double high = prior.getSupportUpperBound();
    // The search for a positive parameter is in its logarithm, so 0 is left out.
    double least =
        Double.isFinite(low) && low != 0
            ? low
            : Math.max(low, prior.inverseCumulativeProbability(TAIL));
    return of(
        name,
        least,
        Double.isFinite(high) ? high : prior.inverseCumulativeProbability(1 - TAIL),
        prior);
  }

  /** Cuts the prior to the range, and the range to where the prior allows values. */
  public static FreeParameter of(String name, double low, double high, RealDistribution prior) {
    ParameterRange given = uniform(name, low, high).range;
    Require.value(prior, "prior");
    if (!(prior.cumulativeProbability(high) > prior.cumulativeProbability(low))) {
      throw Words.refusal(
          "The prior gives no weight to %s. Widen the range, or change the prior.", given);
    }
    return new FreeParameter(
        uniform(
                name,
                Math.max(low, prior.getSupportLowerBound()),
                Math.min(high, prior.getSupportUpperBound()))
            .range,
        prior instanceof AbstractRealDistribution exact
            ? value -> exact.logDensity(value)
            : value -> Math.log(prior.density(value)),
        false);
  }

  public String name() {
    return range.name();
  }

  @Override
  public String toString() {
    return range.toString();
  }
}
