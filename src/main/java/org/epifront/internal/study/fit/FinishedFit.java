package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.run.RunWarnings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.fit.LevenbergMarquardt.Point;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.observe.FixedNumerics;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.study.observe.Predictor;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/** A finished fit: the estimates, their errors, and what casts doubt on them. */
public final class FinishedFit {
  /** A rival within this many variances of the best cost is as good, at about 95%. */
  private static final double RIVAL = 4;

  private static final double OVERDISPERSED = 2;

  private static final double NOBODY = 1e-6;

  /** The relative step of the differences in the dispersion. */
  private static final double STEP = 1e-2;

  final FitSpec spec;
  final Objective objective;
  final FixedNumerics numerics;
  final double[] predicted;
  final double[] errors;
  final Point best;

  /** By how much the cost rises at one standard error. */
  final double variance;

  /** By unknown, the derivatives of the predictions, in standard deviations of the observations. */
  private final double[][] slopes;

  private final List<Point> ends;
  private final int freedom;
  private final List<String> ofTheEstimates = new ArrayList<>();
  private final Set<String> ofTheData = new LinkedHashSet<>();

  FinishedFit(
      Objective objective,
      FixedNumerics numerics,
      Point best,
      List<Point> ends,
      List<String> ofTheRun) {
    this.objective = objective;
    this.numerics = numerics;
    this.best = best;
    this.ends = ends;
    spec = objective.spec;
    Set<String> ofTheRuns = new LinkedHashSet<>(ofTheRun);
    predicted = RunWarnings.into(ofTheRuns, () -> predict(best.guess()));
    freedom = predicted.length - objective.unknowns;
    variance =
        spec.likelihood().isOfCounts()
            ? 1
            : freedom > 0 ? best.cost() / freedom : Double.POSITIVE_INFINITY;
    double[] guess = Arrays.copyOf(best.guess(), objective.unknowns);
    double[] here = weighted(predicted);
    slopes =
        new LevenbergMarquardt(objective.ranges, moved -> weighted(predict(moved)), spec.step())
            .slopes(guess, here);
    double[] scales = new double[guess.length];
    Arrays.setAll(scales, k -> LevenbergMarquardt.scale(objective.ranges.get(k), guess[k]));
    Uncertainty unit =
        Uncertainty.of(spec.model().unknowns(), slopes, scales, Math.sqrt(StatUtils.sumSq(here)));
    errors = new double[best.guess().length];
    Arrays.setAll(
        errors,
        k ->
            k == guess.length
                ? errorOfTheDispersion()
                : Double.isInfinite(unit.errors()[k])
                    ? unit.errors()[k]
                    : unit.errors()[k] * Math.sqrt(variance));
    ofTheEstimates.addAll(unit.warnings());
    Optional<String> impossible = impossibleCount();
    warnOfTheSearch(impossible.isEmpty());
    ofTheData.addAll(spec.warnings());
    impossible.ifPresent(ofTheData::add);
    warnOfTheData(impossible.isEmpty());
    // The fit has said how all its origins differ, and a run knows only some of them.
    TimeOrigin.disagreement(spec.scenario().ownOrigins()).ifPresent(ofTheRuns::remove);
    ofTheData.addAll(ofTheRuns);
  }

  private double[] predict(double[] guess) {
    return objective.predictor.predict(guess, numerics);
  }

  private double[] weighted(double[] values) {
    double dispersion = objective.dispersion(best.guess());
    return IntStream.range(0, values.length)
        .mapToDouble(
            k -> values[k] / Math.sqrt(spec.likelihood().variance(predicted[k], dispersion)))
        .toArray();
  }

  /** It comes from the curvature of the log likelihood in the logarithm of k. */
  private double errorOfTheDispersion() {
    double k = objective.dispersion(best.guess());
    DoubleUnaryOperator height =
        step -> spec.likelihood().log(objective.observed, predicted, k * Math.exp(step));
    double curvature =
        (2 * height.applyAsDouble(0) - height.applyAsDouble(STEP) - height.applyAsDouble(-STEP))
            / (STEP * STEP);
    return curvature > 0 && !isPoissonLike() ? k / Math.sqrt(curvature) : Double.POSITIVE_INFINITY;
  }

  private boolean isPoissonLike() {
    return objective.dispersion(best.guess()) >= FreeParameter.USUAL_DISPERSION.range().high();
  }

  private void warnOfTheSearch(boolean countsPossible) {
    if (!best.converged()) {
      ofTheEstimates.add(
          "The search did not converge. Narrow the ranges, or free fewer parameters.");
    }
    double[] guess = best.guess();
    for (int k = 0; k < guess.length; k++) {
      ParameterRange range = objective.ranges.get(k);
      if (k == objective.unknowns && isPoissonLike() && countsPossible) {
        ofTheEstimates.add(
            "The counts scatter no more than Poisson counts, so the dispersion has no upper limit."
                + " poisson() fits as well.");
      } else if (guess[k] == range.low() || guess[k] == range.high()) {
        ofTheEstimates.add(
            "%s ended on its bound %s, where a standard error misleads. Widen the range if you can."
                .formatted(range.name(), Words.number(guess[k])));
      }
    }
    rivals().stream()
        .findFirst()
        .ifPresent(
            rival ->
                ofTheEstimates.add(
                    "Other values fit about as well: "
                        + Words.list(
                            IntStream.range(0, guess.length)
                                .mapToObj(k -> names().get(k) + " = " + Words.number(rival[k], 3))
                                .toList())
                        + ". Narrow the ranges, or add other data."));
  }

  /** Lists other guesses, far from the best, that fit about as well. */
  public List<double[]> rivals() {
    return ends.stream()
        .filter(end -> end.cost() <= ends.get(0).cost() + RIVAL * variance && isElsewhere(end))
        .map(Point::guess)
        .toList();
  }

  /** The searches ran on rough grids, so a few per cent of difference mean nothing. */
  private boolean isElsewhere(Point end) {
    return IntStream.range(0, objective.unknowns)
        .anyMatch(
            k ->
                Math.abs(end.guess()[k] - best.guess()[k])
                    > RIVAL * errors[k] + 0.1 * Math.abs(best.guess()[k]));
  }

  /** Names a count where the model has nobody; it would make every other judgement misleading. */
  private Optional<String> impossibleCount() {
    int from = 0;
    for (Observations one :
        spec.likelihood().isOfCounts() ? spec.series() : List.<Observations>of()) {
      for (int row = 0; row < one.values().length; row++) {
        if (one.values()[row] >= 1
            && predicted[from + row] < NOBODY
            && one.quantity() instanceof Observations.OverTime timed) {
          return Optional.of(
              "%s is %s at %s, where the model has next to nobody, and that distorts the whole fit. Start the outbreak earlier, drop the row, or add a small background to the formula."
                  .formatted(
                      Words.quote(one.name()),
                      Words.number(one.values()[row]),
                      spec.origin().title(timed.times()[row])));
        }
      }
      from += one.values().length;
    }
    return Optional.empty();
  }

  private void warnOfTheData(boolean countsPossible) {
    if (freedom <= 0 && spec.likelihood() != Likelihood.POISSON) {
      ofTheData.add("Standard errors need more observations than free parameters.");
    }
    if (spec.likelihood() == Likelihood.POISSON && freedom > 0 && countsPossible) {
      double[] misfit = spec.values();
      Arrays.setAll(misfit, k -> misfit[k] - predicted[k]);
      double dispersion = StatUtils.sumSq(weighted(misfit)) / freedom;
      if (dispersion > Math.max(OVERDISPERSED, 1 + 4 * Math.sqrt(2.0 / freedom))) {
        ofTheData.add(
            "The counts have %s times the variance of Poisson counts, so the errors are about %s times too small. Use negativeBinomial()."
                .formatted(Words.number(dispersion, 2), Words.number(Math.sqrt(dispersion), 2)));
      }
    }
    for (Observations one : spec.series()) {
      long late =
          one.quantity() instanceof Observations.Arrivals
              ? Arrays.stream(predictionsOf(one)).filter(t -> t >= 0.999 * one.horizon()).count()
              : 0;
      if (late > 0) {
        ofTheData.add(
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
    return spec.likelihood().isOfCounts() || freedom <= 0
        ? new NormalDistribution().inverseCumulativeProbability(0.975)
        : new TDistribution(freedom).inverseCumulativeProbability(0.975);
  }

  public List<String> names() {
    return objective.ranges.stream().map(ParameterRange::name).toList();
  }

  int indexOf(String name) {
    int index = names().indexOf(Require.value(name, "parameter's name"));
    if (index < 0) {
      throw Words.unknown("free parameter", name, names());
    }
    return index;
  }

  public ValueWithError estimate(String name) {
    return new ValueWithError(best.guess()[indexOf(name)], errors[indexOf(name)]);
  }

  public FitSpec spec() {
    return spec;
  }

  public Predictor predictor() {
    return objective.predictor;
  }

  public FixedNumerics numerics() {
    return numerics;
  }

  public double[] estimates() {
    return best.guess().clone();
  }

  /** Gives an entry of the Fisher information of the parameters. */
  public double information(int first, int second) {
    return Math.max(first, second) < objective.unknowns
        ? Vectors.dot(slopes[first], slopes[second]) / variance
        : first == second ? Math.pow(errors[first], -2) : 0;
  }

  /** Gives the standard deviation of the observations about a fit by least squares. */
  public double residualDeviation() {
    return Math.sqrt(variance);
  }

  public double logLikelihood() {
    return objective.logLikelihood(best.cost());
  }

  /** Least squares estimates a variance too. */
  public double aic() {
    return 2 * (best.guess().length + (spec.likelihood().isOfCounts() ? 0 : 1) - logLikelihood());
  }

  public ScenarioSpec scenario() {
    return spec.at(best.guess());
  }

  public double misfit() {
    return objective.misfit(best.guess(), predicted);
  }

  public int skipped() {
    return spec.series().stream().mapToInt(Observations::skipped).sum();
  }

  public List<String> warnings() {
    return Stream.concat(ofTheEstimates.stream(), ofTheData.stream()).toList();
  }

  /** Lists the warnings that hold whichever way the parameters are estimated. */
  public List<String> warningsOfTheData() {
    return List.copyOf(ofTheData);
  }

  public String summary() {
    int absent =
        spec.series().stream()
            .mapToInt(
                one ->
                    one.isIncidence() && one.quantity() instanceof Observations.OverTime timed
                        ? timed.absent()
                        : 0)
            .sum();
    TimeOrigin origin = spec.origin();
    return "%s %s over %d observations%s. Log likelihood %s, AIC %s.%s%s"
        .formatted(
            spec.likelihood().misfitName,
            Words.number(misfit(), 4),
            predicted.length,
            skipped() == 0 ? "" : "; " + skipped() + " skipped as missing",
            Words.number(logLikelihood()),
            Words.number(aic()),
            absent == 0
                ? ""
                : " Intervals without a row: "
                    + absent
                    + "; they are left out, and the row after a gap covers one interval only.",
            origin.equals(spec.scenario().origin())
                ? ""
                : " The run starts on "
                    + origin
                    + ", with the first interval; startingOn(date) changes that.");
  }
}
