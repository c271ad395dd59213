package org.epifront.internal.study.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.study.fit.FinishedFit;
import org.epifront.internal.study.fit.FreeParameter;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;

/** Draws from the posterior of a fit, and what casts doubt on them. */
public final class PosteriorSample {
  private static final int FEWEST_DRAWS = 8 * ChainSampler.CHAINS;
  private static final int MOST_DRAWS = 1_000_000;

  /** The limits that Vehtari and others (2021) advise. */
  private static final double MOST_R_HAT = 1.01;

  private static final double LEAST_SIZE = 400;

  /** A bound cuts the posterior off if a hundredth of it lies within so many deviations. */
  private static final double NEAR_A_BOUND = 0.1;

  final FinishedFit fit;
  final long seed;
  final List<String> names;

  /** The parameters' values, by chain and then by draw. */
  final List<List<double[]>> chains;

  final List<double[]> draws;
  final List<ChainDiagnostics> diagnostics;

  private final List<String> warnings = new ArrayList<>();

  /**
   * Makes at least so many draws: as many for each chain, and a few even if fewer are asked for.
   */
  public PosteriorSample(FinishedFit fit, int count, long seed) {
    Require.count(count, 1, MOST_DRAWS, "draws");
    this.fit = fit;
    this.seed = seed;
    Target target = new Target(fit);
    names = target.parameters.stream().map(FreeParameter::name).toList();
    int perChain = (Math.max(count, FEWEST_DRAWS) - 1) / ChainSampler.CHAINS + 1;
    chains =
        new ChainSampler(fit, target, seed)
            .run(perChain).stream()
                .map(chain -> chain.stream().map(target::values).toList())
                .toList();
    draws = chains.stream().flatMap(List::stream).toList();

    diagnostics =
        IntStream.range(0, names.size())
            .mapToObj(k -> ChainDiagnostics.of(ChainDiagnostics.column(chains, k)))
            .toList();
    warnOfTheChains();
    target.parameters.stream()
        .filter(FreeParameter::isUniform)
        .forEach(parameter -> warnOfTheBounds(parameter.range()));
    names.forEach(this::warnOfTheTail);
    target.warning().ifPresent(warnings::add);
    warnings.addAll(fit.warningsOfTheData());
  }

  private void warnOfTheChains() {
    List<String> apart = new ArrayList<>();
    List<String> thin = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      ChainDiagnostics own = diagnostics.get(k);
      double size = own.leastSize();
      if (own.rHat() > MOST_R_HAT) {
        apart.add(names.get(k) + " (" + Words.number(own.rHat(), 4) + ")");
      }
      if (size < LEAST_SIZE) {
        thin.add(names.get(k) + " (" + Math.round(size) + ")");
      }
    }
    if (!apart.isEmpty()) {
      warnings.add(
          "The chains disagree: R-hat is above "
              + MOST_R_HAT
              + " for "
              + Words.list(apart)
              + ". Take more draws. If that does not help, see in plot() which parameters the data"
              + " leave open, and fix one or give it a prior.");
    }
    if (!thin.isEmpty()) {
      warnings.add(
          "The effective size is below "
              + Words.number(LEAST_SIZE)
              + " for "
              + Words.list(thin)
              + ", so means and intervals are rough. Take more draws.");
    }
  }

  private void warnOfTheTail(String name) {
    double[] values = values(name);
    double[] ends = Statistics.quantiles(values, 0.025, 0.975);
    if (Statistics.deviation(values) > ends[1] - ends[0]) {
      warnings.add(
          "The posterior of "
              + name
              + " has so long a tail that its mean and sd depend on a few draws. Quote its median"
              + " and interval.");
    }
  }

  /** A bound of 0 or 1 is taken to be the parameter's nature, and no choice. */
  private void warnOfTheBounds(ParameterRange range) {
    double[] values = values(range.name());
    double[] ends = Statistics.quantiles(values, 0.01, 0.99);
    double near = NEAR_A_BOUND * Statistics.deviation(values);

    double bound =
        range.high() != 1 && range.high() - ends[1] < near
            ? range.high()
            : range.low() > near && ends[0] - range.low() < near ? range.low() : Double.NaN;
    if (!Double.isNaN(bound)) {
      warnings.add(
          "The posterior of %s is cut off at its bound %s, so it depends on that choice. Widen the range, or give a prior."
              .formatted(range.name(), Words.number(bound)));
    }
  }

  /** Gives a parameter, or a formula in parameters, at each draw. */
  public double[] values(String name) {
    int index = names.indexOf(Require.value(name, "parameter's name"));
    if (index >= 0) {
      return draws.stream().mapToDouble(draw -> draw[index]).toArray();
    }
    Evaluator formula = fit.spec().model().evaluator(Formula.parse(name), names);
    return draws.stream().mapToDouble(formula::at).toArray();
  }

  public TimeOrigin origin() {
    return fit.spec().origin();
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public String summary() {
    return "%d draws in %d chains, with the seed %d.".formatted(draws.size(), chains.size(), seed);
  }
}
