package org.epifront.internal.study.fit;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.epifront.internal.simulate.chance.Draws;

/**
 * How observations scatter about their predictions. The scatter is k for the negative binomial and
 * the standard deviation for the normal; the Poisson has none of its own.
 */
public enum Likelihood {
  NORMAL("Sum of squares", ""),
  POISSON("Poisson deviance", "poisson()"),
  NEGATIVE_BINOMIAL("Negative binomial deviance", "negativeBinomial()");

  /** Keeps a mean above zero, where a count would be infinitely unlikely. */
  private static final double LEAST_MEAN = 1e-12;

  final String misfitName;
  final String call;

  Likelihood(String misfitName, String call) {
    this.misfitName = misfitName;
    this.call = call;
  }

  public boolean isOfCounts() {
    return this != NORMAL;
  }

  private static double mean(double predicted) {
    return Math.max(0, predicted) + LEAST_MEAN;
  }

  /** Gives an observation's variance; for the normal, up to a common factor. */
  double variance(double predicted, double scatter) {
    double mean = mean(predicted);
    return this == NORMAL ? 1 : this == POISSON ? mean : mean + mean * mean / scatter;
  }

  /** For counts these are signed roots of the deviance, so least squares maximises likelihood. */
  double[] residuals(double[] observed, double[] predicted, double scatter) {
    double[] residuals = new double[observed.length];
    for (int k = 0; k < residuals.length; k++) {
      double seen = observed[k];
      double mean = mean(predicted[k]);
      residuals[k] = predicted[k] - seen;
      if (isOfCounts()) {
        double excess =
            this == POISSON
                ? seen - mean
                : (seen + scatter) * Math.log1p((seen - mean) / (mean + scatter));
        double half = (seen > 0 ? seen * Math.log(seen / mean) : 0) - excess;
        residuals[k] = Math.copySign(Math.sqrt(2 * Math.max(0, half)), mean - seen);
      }
    }
    return residuals;
  }

  /** With all constants. */
  public double log(double[] observed, double[] predicted, double scatter) {
    double sum = 0;
    for (int k = 0; k < observed.length; k++) {
      sum += log(observed[k], predicted[k], scatter);
    }
    return sum;
  }

  private double log(double seen, double predicted, double scatter) {
    double mean = mean(predicted);
    return switch (this) {
      case NORMAL ->
          -Math.log(scatter * Math.sqrt(2 * Math.PI))
              - Math.pow((seen - predicted) / scatter, 2) / 2;
      case POISSON -> seen * Math.log(mean) - mean - Gamma.logGamma(seen + 1);
      // The beta function keeps its digits where k is large, as a difference of gammas does not.
      case NEGATIVE_BINOMIAL ->
          -scatter * Math.log1p(mean / scatter)
              - (seen > 0
                  ? seen * Math.log1p(scatter / mean) + Math.log(seen) + Beta.logBeta(scatter, seen)
                  : 0);
    };
  }

  /** Draws an observation. */
  public double draw(double predicted, double scatter, Draws random) {
    return switch (this) {
      case NORMAL -> predicted + scatter * random.normal();
      case POISSON -> random.poisson(mean(predicted));
      case NEGATIVE_BINOMIAL -> random.poisson(mean(predicted) * random.gamma(scatter) / scatter);
    };
  }
}
