package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.simulate.run.RunWarnings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.fit.LevenbergMarquardt.Point;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/** A finished fit: the estimates, their errors, and what casts doubt on them. */
public final class FinishedFit {
  /** A rival within this many variances of the best sum of squares is as good, at about 95%. */
  private static final double RIVAL = 4;

  private static final double OVERDISPERSED = 2;

  final FitSpec spec;
  final FixedNumerics numerics;
  final double[] predicted;
  final double[] errors;
  final Point best;
  private final int freedom;
  private final List<String> warnings = new ArrayList<>();

  FinishedFit(
      FitSpec spec, FixedNumerics numerics, Point best, List<Point> ends, List<String> ofTheRun) {
    this.spec = spec;
    this.numerics = numerics;
    this.best = best;
    Set<String> ofTheRuns = new LinkedHashSet<>(ofTheRun);
    predicted = RunWarnings.into(ofTheRuns, () -> spec.predict(best.guess(), numerics));
    freedom = predicted.length - best.guess().length;
    double variance =
        spec.poisson() ? 1 : freedom > 0 ? best.cost() / freedom : Double.POSITIVE_INFINITY;
    Uncertainty unit = uncertainty();
    errors =
        Arrays.stream(unit.errors())
            .map(error -> Double.isInfinite(error) ? error : error * Math.sqrt(variance))
            .toArray();
    warnings.addAll(unit.warnings());
    warnOfTheSearch(ends, variance);
    warnOfTheData();
    warnings.addAll(ofTheRuns);
  }

  private Uncertainty uncertainty() {
    double[] guess = best.guess();
    LevenbergMarquardt differences =
        new LevenbergMarquardt(
            spec.free(), moved -> weighted(spec.predict(moved, numerics)), spec.step());
    double[] scales = new double[guess.length];
    Arrays.setAll(scales, k -> differences.scale(k, guess[k]));
    double[] here = weighted(predicted);
    return Uncertainty.of(
        names(), differences.slopes(guess, here), scales, Math.sqrt(StatUtils.sumSq(here)));
  }

  private double[] weighted(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(k -> values[k] / Math.sqrt(spec.variance(predicted[k])))
        .toArray();
  }

  private void warnOfTheSearch(List<Point> ends, double variance) {
    if (!best.converged()) {
      warnings.add("The search did not converge. Narrow the ranges, or free fewer parameters.");
    }
    double[] guess = best.guess();
    for (int k = 0; k < guess.length; k++) {
      ParameterRange range = spec.free().get(k);
      if (guess[k] == range.low() || guess[k] == range.high()) {
        warnings.add(
            "%s ended on its bound %s, where a standard error misleads. Widen the range if you can."
                .formatted(range.name(), Words.number(guess[k])));
      }
    }
    ends.stream()
        .filter(end -> end.cost() <= ends.get(0).cost() + RIVAL * variance && isElsewhere(end))
        .findFirst()
        .ifPresent(
            rival ->
                warnings.add(
                    "Other values fit about as well: "
                        + Words.list(
                            IntStream.range(0, guess.length)
                                .mapToObj(
                                    k -> names().get(k) + " = " + Words.number(rival.guess()[k], 3))
                                .toList())
                        + ". Narrow the ranges, or add other data."));
  }

  /** The searches ran on rough grids, so a few per cent of difference mean nothing. */
  private boolean isElsewhere(Point end) {
    return IntStream.range(0, errors.length)
        .anyMatch(
            k ->
                Math.abs(end.guess()[k] - best.guess()[k])
                    > RIVAL * errors[k] + 0.1 * Math.abs(best.guess()[k]));
  }

  private void warnOfTheData() {
    if (freedom <= 0 && !spec.poisson()) {
      warnings.add("Standard errors need more observations than free parameters.");
    }
    if (spec.poisson() && freedom > 0) {
      double[] misfit = spec.observed();
      Arrays.setAll(misfit, k -> misfit[k] - predicted[k]);
      double dispersion = StatUtils.sumSq(weighted(misfit)) / freedom;
      if (dispersion > Math.max(OVERDISPERSED, 1 + 4 * Math.sqrt(2.0 / freedom))) {
        warnings.add(
            "The counts have %s times the variance of Poisson counts, so the errors are about %s times too small."
                .formatted(Words.number(dispersion, 2), Words.number(Math.sqrt(dispersion), 2)));
      }
    }
    for (Observations one : spec.series()) {
      long late = Arrays.stream(predictionsOf(one)).filter(t -> t >= 0.999 * one.horizon()).count();
      if (one.quantity() instanceof Observations.Arrivals && late > 0) {
        warnings.add(
            "%d of the places are not reached by t = %s, and count as reached then. Lower the level, or drop them."
                .formatted(late, Words.number(one.horizon())));
      }
    }
  }

  double[] predictionsOf(Observations series) {
    int from =
        spec.series().subList(0, spec.series().indexOf(series)).stream()
            .mapToInt(earlier -> earlier.values().length)
            .sum();
    return Arrays.copyOfRange(predicted, from, from + series.values().length);
  }

  /** Gives the half-width of a 95% interval, in standard errors. */
  double quantile() {
    return spec.poisson() || freedom <= 0
        ? new NormalDistribution().inverseCumulativeProbability(0.975)
        : new TDistribution(freedom).inverseCumulativeProbability(0.975);
  }

  public List<String> names() {
    return spec.free().stream().map(ParameterRange::name).toList();
  }

  public ValueWithError estimate(String name) {
    int index = names().indexOf(Require.value(name, "parameter's name"));
    if (index < 0) {
      throw Words.unknown("free parameter", name, names());
    }
    return new ValueWithError(best.guess()[index], errors[index]);
  }

  public ScenarioSpec scenario() {
    return spec.at(best.guess());
  }

  public double misfit() {
    return best.cost();
  }

  public int skipped() {
    return spec.series().stream().mapToInt(Observations::skipped).sum();
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public String summary() {
    return "%s %s over %d observations%s."
        .formatted(
            spec.poisson() ? "Poisson deviance" : "Sum of squares",
            Words.number(misfit(), 4),
            predicted.length,
            skipped() == 0 ? "" : "; " + skipped() + " skipped as missing");
  }
}
