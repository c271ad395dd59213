package org.epifront.internal.study.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.LongAdder;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.fit.FinishedFit;
import org.epifront.internal.study.fit.FreeParameter;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.observe.FixedNumerics;
import org.epifront.internal.support.Words;

/**
 * A fit's posterior density. A point holds the logarithm of each parameter that cannot be negative,
 * since the data often fix only a product or a ratio, and the ridge is then straight.
 */
final class Target {
  /** The name of the scatter about a fit by least squares. No parameter's name has a space. */
  private static final String DEVIATION = "residual sd";

  /** Within so many standard errors of 0, the data allow a parameter to vanish. */
  private static final double NEAR_ZERO = 5;

  final List<FreeParameter> parameters;

  /** Added before a logarithm is taken, or one that may vanish would have a tail without end. */
  private final double[] offsets;

  private final FinishedFit fit;
  private final FixedNumerics numerics;
  private final double[] observed;
  private final LongAdder tried = new LongAdder();
  private final LongAdder failed = new LongAdder();
  private volatile String failure = "";

  Target(FinishedFit fit) {
    this.fit = fit;
    numerics = fit.numerics().forSampling();
    observed = fit.spec().values();
    List<FreeParameter> own = fit.spec().parameters();
    offsets = new double[own.size() + 1];
    for (int k = 0; k < fit.spec().model().unknowns().size(); k++) {
      double error = Math.min(1 / Math.sqrt(fit.information(k, k)), own.get(k).range().high());
      offsets[k] = fit.estimates()[k] < NEAR_ZERO * error ? error : 0;
    }
    if (fit.spec().likelihood().isOfCounts()) {
      parameters = own;
      return;
    }
    double scatter = fit.residualDeviation();
    if (!(scatter > 0 && Double.isFinite(scatter))) {
      throw new IllegalStateException(
          "A posterior by least squares needs more observations than free parameters, and some"
              + " scatter. Add data, or use poisson().");
    }
    ParameterRange wide = new ParameterRange(DEVIATION, 1e-4 * scatter, 1e4 * scatter, true);
    parameters =
        ScenarioSpec.appended(own, new FreeParameter(wide, value -> -Math.log(value), false));
  }

  int size() {
    return parameters.size();
  }

  private boolean inLogs(int index) {
    return parameters.get(index).range().low() >= 0;
  }

  double[] values(double[] point) {
    double[] values = new double[point.length];
    Arrays.setAll(values, k -> inLogs(k) ? Math.exp(point[k]) - offsets[k] : point[k]);
    return values;
  }

  /** Gives the point of a guess of the fit, moved just off any bound. */
  double[] pointOf(double[] guess) {
    double[] point = new double[size()];
    for (int k = 0; k < point.length; k++) {
      ParameterRange range = parameters.get(k).range();
      double value = k < guess.length ? guess[k] : fit.residualDeviation();
      value = Math.max(range.at(1e-6), Math.min(range.at(1 - 1e-6), value));
      point[k] = inLogs(k) ? Math.log(value + offsets[k]) : value;
    }
    return point;
  }

  /** Gives the curvature that the fit found at its best, and that which the ranges add. */
  double[][] precision() {
    double[] best = Arrays.stream(pointOf(fit.estimates())).map(Math::exp).toArray();
    int own = fit.estimates().length;
    double[][] precision = new double[size()][size()];
    for (int i = 0; i < own; i++) {
      for (int j = 0; j < own; j++) {
        precision[i][j] =
            fit.information(i, j) * (inLogs(i) ? best[i] : 1) * (inLogs(j) ? best[j] : 1);
      }
      ParameterRange range = parameters.get(i).range();
      double width =
          inLogs(i)
              ? Math.min(10, Math.log((range.high() + offsets[i]) / (range.low() + offsets[i])))
              : range.high() - range.low();
      precision[i][i] += 12 / (width * width);
    }
    if (own < size()) {
      precision[own][own] = 2.0 * observed.length;
    }
    return precision;
  }

  /** Gives the logarithm of the density. Values at which the scenario fails have none. */
  double logDensity(double[] point) {
    double[] values = values(point);
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      FreeParameter parameter = parameters.get(k);
      if (!(values[k] > parameter.range().low() && values[k] < parameter.range().high())) {
        return Double.NEGATIVE_INFINITY;
      }
      sum += parameter.logPrior().applyAsDouble(values[k]) + (inLogs(k) ? point[k] : 0);
    }
    if (!Double.isFinite(sum)) {
      return Double.NEGATIVE_INFINITY;
    }
    tried.increment();
    try {
      return sum
          + fit.spec()
              .likelihood()
              .log(observed, fit.predictor().predict(values, numerics), values[values.length - 1]);
    } catch (CancellationException stop) {
      throw stop;
    } catch (ArithmeticException | IllegalArgumentException | IllegalStateException cause) {
      failed.increment();
      failure = Job.reason(cause);
      return Double.NEGATIVE_INFINITY;
    }
  }

  /** Says so if the scenario failed at more than a few of the values that were tried. */
  Optional<String> warning() {
    return failed.sum() <= 0.01 * tried.sum()
        ? Optional.empty()
        : Optional.of(
            "The scenario failed at %s%% of the values that were tried, and the posterior leaves those out. %s"
                .formatted(Words.number(100.0 * failed.sum() / tried.sum(), 2), failure));
  }
}
