package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Words;

/** What is fitted to what. A guess holds a value for each free parameter, in their order. */
public record FitSpec(
    ScenarioSpec scenario,
    List<ParameterRange> free,
    List<Observations> series,
    boolean poisson,
    int starts) {

  /** Keeps a Poisson mean above zero, where a count would be infinitely unlikely. */
  private static final double LEAST_MEAN = 1e-12;

  public FitSpec freeing(String name, double low, double high) {
    ParameterRange range = new ParameterRange(name, low, high, low > 0);
    return new FitSpec(scenario, range.addTo(free, scenario), series, poisson, starts);
  }

  public FitSpec observing(Observations observed) {
    return new FitSpec(scenario, free, ScenarioSpec.appended(series, observed), poisson, starts);
  }

  void check() {
    if (free.isEmpty()) {
      throw new IllegalStateException("No parameter is free. Add free(name, low, high).");
    }
    if (series.isEmpty()) {
      throw new IllegalStateException(
          "There is nothing to fit to. Add toTotals(...), toArrivalTimes(...) or to(...).");
    }
    for (Observations observed : series) {
      if (poisson && observed.quantity() instanceof Observations.Arrivals) {
        throw new IllegalStateException("Arrival times are not counts. Drop poisson().");
      }
      if (poisson && Arrays.stream(observed.values()).anyMatch(count -> count < 0)) {
        throw Words.refusal(
            "%s has a negative value, which no count has. Mend it, or drop poisson().",
            observed.name());
      }
    }
  }

  ScenarioSpec at(double[] guess) {
    ScenarioSpec guessed = scenario;
    for (int k = 0; k < guess.length; k++) {
      guessed = guessed.with(free.get(k).name(), guess[k]);
    }
    return guessed;
  }

  double horizon() {
    return series.stream().mapToDouble(Observations::horizon).max().orElse(0);
  }

  double[] observed() {
    return series.stream().flatMapToDouble(one -> Arrays.stream(one.values())).toArray();
  }

  double[] predict(double[] guess, FixedNumerics numerics) {
    List<Observations.Totals> totals =
        series.stream()
            .map(Observations::quantity)
            .filter(Observations.Totals.class::isInstance)
            .map(Observations.Totals.class::cast)
            .toList();
    double[] times =
        totals.stream()
            .flatMapToDouble(one -> Arrays.stream(one.times()))
            .sorted()
            .distinct()
            .toArray();
    Predictor predictor =
        new Predictor(
            at(guess),
            numerics,
            totals.stream().map(Observations.Totals::compartment).toList(),
            times);
    double[] predicted =
        series.stream()
            .flatMapToDouble(one -> Arrays.stream(one.quantity().predict(predictor, one)))
            .toArray();
    if (!Arrays.stream(predicted).allMatch(Double::isFinite)) {
      throw new ArithmeticException("A prediction is not a finite number.");
    }
    return predicted;
  }

  /** For counts these are signed roots of the deviance, so least squares maximises likelihood. */
  double[] residuals(double[] predicted) {
    double[] residuals = observed();
    for (int k = 0; k < residuals.length; k++) {
      double seen = residuals[k];
      residuals[k] = predicted[k] - seen;
      if (poisson) {
        double mean = variance(predicted[k]);
        double half = mean - seen + (seen > 0 ? seen * Math.log(seen / mean) : 0);
        residuals[k] = Math.copySign(Math.sqrt(2 * Math.max(0, half)), mean - seen);
      }
    }
    return residuals;
  }

  /** Gives an observation's variance; for least squares, up to a common factor. */
  double variance(double predicted) {
    return poisson ? Math.max(0, predicted) + LEAST_MEAN : 1;
  }

  /** Gives the relative step of differences; longer if a measure chooses its own, rough grid. */
  double step() {
    boolean rough =
        series.stream()
            .anyMatch(
                one ->
                    one.quantity() instanceof Observations.Measured measured
                        && (measured.measure().simulates()
                            || measured.measure().kind() == MeasureSpec.Kind.OWN));
    return rough ? 1e-2 : 1e-3;
  }
}
