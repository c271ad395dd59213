package org.epifront.internal.study.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.view.EventLines;
import org.epifront.internal.simulate.chance.Draws;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.fit.FitSpec;
import org.epifront.internal.study.fit.Likelihood;
import org.epifront.internal.study.observe.FixedNumerics;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.study.observe.Observations.OverTime;
import org.epifront.internal.study.observe.OpenScenario;
import org.epifront.internal.study.observe.Predictor;
import org.epifront.internal.study.observe.Report;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Values;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * What a posterior expects to be reported, at the times of the data and on to some end. Each draw
 * of the parameters is run, and then observed a few times with the fit's own scatter.
 */
public final class Prediction {
  static final double[] LEVELS = {0.025, 0.25, 0.5, 0.75, 0.975};
  private static final int MOST_RUNS = 1000;
  private static final int OBSERVATIONS_PER_RUN = 4;

  /**
   * One series at one time.
   *
   * @param observed NaN if it was not
   * @param score the continuous ranked probability score of the observation
   */
  record Row(
      double time,
      double observed,
      boolean heldOut,
      double mean,
      double[] quantiles,
      double score) {}

  /** A series as it was fitted, and its rows in order of time. */
  record Track(Observations fitted, List<Row> rows) {}

  final PosteriorSample sample;
  final ScenarioSpec scenario;
  final List<Track> tracks = new ArrayList<>();
  final List<Annotation> events = new ArrayList<>();
  private final double until;
  private final List<Observations> later;
  private final Set<String> warnings = new LinkedHashSet<>();

  public Prediction(PosteriorSample sample, double until, ScenarioSpec changed) {
    this(sample, until, onTheCalendar(changed, sample.fit.spec()), List.of());
  }

  public static Prediction of(PosteriorSample sample, double until) {
    return new Prediction(sample, until, sample.fit.spec().scenario());
  }

  private Prediction(
      PosteriorSample sample, double until, ScenarioSpec scenario, List<Observations> later) {
    this.sample = sample;
    this.scenario = scenario;
    this.later = later;
    this.until = Require.positive(until, "end of a forecast");
    FitSpec spec = sample.fit.spec();
    List<Observations> fitted =
        spec.series().stream().filter(one -> one.quantity() instanceof OverTime).toList();
    if (fitted.isEmpty()) {
      throw new IllegalStateException(
          "A forecast continues a series over time. Fit one with toIncidence or toTotals, or sweep"
              + " over the posterior's draws().");
    }
    List<Observations> extra = fitted.stream().map(one -> laterRows(one, later)).toList();
    List<Observations> wanted =
        IntStream.range(0, fitted.size())
            .mapToObj(k -> extended(fitted.get(k), extra.get(k)))
            .toList();
    int runs = Math.min(MOST_RUNS, sample.draws.size());
    List<double[]> draws =
        IntStream.range(0, runs)
            .mapToObj(k -> sample.draws.get((int) ((long) k * sample.draws.size() / runs)))
            .toList();
    Require.memory(
        wanted.stream().mapToDouble(one -> one.values().length).sum(),
        8.0 * runs,
        "End the forecast earlier.");
    List<double[]> means = run(wanted, draws);
    int first = 0;
    for (int k = 0; k < fitted.size(); k++) {
      tracks.add(
          track(
              fitted.get(k), extra.get(k), wanted.get(k).overTime().times(), draws, means, first));
      first += wanted.get(k).values().length;
    }
    if (!spec.likelihood().isOfCounts()
        && tracks.stream()
            .filter(track -> track.fitted.isIncidence())
            .flatMap(track -> track.rows.stream())
            .anyMatch(row -> row.quantiles[0] < 0)) {
      warnings.add(
          "The bands reach below 0, since least squares gives small and large counts one scatter."
              + " Fit with negativeBinomial().");
    }
    warnings.addAll(sample.warnings());
    later.forEach(one -> warnings.addAll(one.warnings()));
  }

  private static ScenarioSpec onTheCalendar(ScenarioSpec changed, FitSpec spec) {
    if (changed.origin().isDated()
        && !changed.origin().equals(spec.origin())
        && spec.origin().isDated()) {
      throw Words.refusal(
          "The fit started on %s, and this scenario starts on %s. Give it the same day.",
          spec.origin(), changed.origin());
    }
    boolean datedEvents = changed.triggers().stream().anyMatch(event -> event.date().isDated());
    return changed.startingOn(
        changed.origin().orElse(datedEvents ? spec.origin() : spec.scenario().origin()));
  }

  /** Gives the same with the rows of a table that come after those that were fitted. */
  public Prediction against(Table table) {
    Map<Report, Observations> reports = new LinkedHashMap<>();
    tracks.forEach(track -> reports.putIfAbsent(track.fitted.overTime().report(), track.fitted));
    NameIndex headers = NameIndex.of(Require.value(table, "table").columnNames());
    List<Report> present =
        reports.keySet().stream().filter(report -> headers.find(report.column()) >= 0).toList();
    if (present.isEmpty()) {
      throw Words.unknown(
          "column", tracks.get(0).fitted.overTime().report().column(), table.columnNames());
    }
    if (present.stream().map(Report::column).distinct().count() < present.size()) {
      throw new IllegalArgumentException(
          "Two of the fitted tables call their values by one name, so it is unclear which this one"
              + " continues. Rename one column, and fit again.");
    }
    List<Observations> more = new ArrayList<>();
    reports.forEach(
        (report, fitted) -> {
          if (present.contains(report)) {
            more.addAll(
                report.readMore(table, sample.fit.spec().scenario(), fitted.overTime().cadence()));
          }
        });
    if (tracks.stream().allMatch(track -> laterRows(track.fitted, more).values().length == 0)) {
      throw Words.refusal(
          "The table has no row after the last that was fitted, up to %s. Fit the earlier rows"
              + " only, and forecast past them.",
          sample.fit.spec().origin().title(until));
    }
    more.addAll(later);
    return new Prediction(sample, until, scenario, more);
  }

  private Observations laterRows(Observations fitted, List<Observations> later) {
    double last = StatUtils.max(fitted.overTime().times());
    return later.stream()
        .filter(
            one ->
                one.overTime().keys().equals(fitted.overTime().keys())
                    && one.overTime().report().column().equals(fitted.overTime().report().column()))
        .findFirst()
        .orElse(fitted)
        .between(last, until);
  }

  private Observations extended(Observations fitted, Observations later) {
    OverTime own = fitted.overTime();
    OverTime both =
        own.at(
            DoubleStream.concat(
                    Arrays.stream(own.starts()), Arrays.stream(later.overTime().starts()))
                .toArray(),
            DoubleStream.concat(Arrays.stream(own.times()), Arrays.stream(later.overTime().times()))
                .toArray());
    return fitted.with(both.filledUntil(until));
  }

  /** A parameter to which the scenario gives a value of its own keeps that, and is not drawn. */
  private List<double[]> run(List<Observations> wanted, List<double[]> draws) {
    FitSpec spec = sample.fit.spec();
    ScenarioSpec best = sample.fit.scenario();
    List<String> unknowns = spec.model().unknowns();
    ScenarioSpec whole =
        scenario.withMissingValuesOf(spec.scenario(), Parameters.needed(scenario, spec.observed()));
    int[] drawn =
        IntStream.range(0, unknowns.size())
            .filter(
                k -> {
                  Value given = Parameters.given(whole, unknowns.get(k));
                  boolean same =
                      given == null
                          || isUntouched(given, Parameters.given(spec.scenario(), unknowns.get(k)))
                          || Values.equal(given, Parameters.given(best, unknowns.get(k)));
                  if (!same) {
                    warnings.add(
                        "The scenario gives %s a value of its own, which holds from t = 0 in place of the draws. To change it from some time on, use an Event."
                            .formatted(unknowns.get(k)));
                  }
                  return same;
                })
            .toArray();
    OpenScenario model =
        new OpenScenario(
            whole, Arrays.stream(drawn).mapToObj(unknowns::get).toList(), spec.observed());
    Predictor predictor = new Predictor(model, wanted);
    double end =
        wanted.stream()
            .mapToDouble(one -> StatUtils.max(one.overTime().times()))
            .max()
            .orElseThrow();
    double[] middle =
        Arrays.stream(drawn)
            .mapToDouble(k -> Statistics.quantiles(sample.values(unknowns.get(k)), 0.5)[0])
            .toArray();
    Trajectory pilot = Simulator.run(model.at(middle), RunSettings.until(end));
    warnings.addAll(pilot.warnings());
    events.addAll(EventLines.timed(pilot.bindings(), end));
    FixedNumerics numerics = FixedNumerics.fine(pilot).forSampling();
    return Workers.map(
        "Forecasting",
        draws.size(),
        Workers.defaultThreads(),
        k -> predictor.predict(Vectors.pick(draws.get(k), drawn), numerics));
  }

  /**
   * A first guess that was given again, as in with("cut", 1), is meant; one left in place is not.
   */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isUntouched(Value given, @Nullable Value first) {
    return given == first;
  }

  private Track track(
      Observations fitted,
      Observations later,
      double[] times,
      List<double[]> draws,
      List<double[]> means,
      int first) {
    Likelihood likelihood = sample.fit.spec().likelihood();
    Map<Double, Double> seen = new HashMap<>();
    for (Observations one : List.of(fitted, later)) {
      IntStream.range(0, one.values().length)
          .forEach(row -> seen.put(one.overTime().times()[row], one.values()[row]));
    }
    double last = StatUtils.max(fitted.overTime().times());
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < times.length; row++) {
      Progress.checkStop();
      // The same noise for the same series and row makes two scenarios differ by their means alone.
      Draws random = new Draws(Draws.branch(Draws.branch(sample.seed, -1 - tracks.size()), row));
      double[] reported = new double[OBSERVATIONS_PER_RUN * draws.size()];
      double mean = 0;
      for (int k = 0; k < reported.length; k++) {
        double[] draw = draws.get(k % draws.size());
        double expected = means.get(k % draws.size())[first + row];
        reported[k] = likelihood.draw(expected, draw[draw.length - 1], random);
        mean += expected / reported.length;
      }
      Arrays.sort(reported);
      double observed = seen.getOrDefault(times[row], Double.NaN);
      // Draws themselves, and nothing between two, so that the ends of a band of counts are counts.
      double[] quantiles =
          Arrays.stream(LEVELS)
              .map(level -> reported[(int) Math.round(level * (reported.length - 1))])
              .toArray();
      rows.add(
          new Row(
              times[row], observed, times[row] > last, mean, quantiles, score(reported, observed)));
    }
    return new Track(fitted, rows);
  }

  /** The mean distance from the observation, less half the mean distance between two draws. */
  static double score(double[] sorted, double observed) {
    double sum = 0;
    for (int k = 0; k < sorted.length; k++) {
      sum +=
          Math.abs(sorted[k] - observed)
              - sorted[k] * (2.0 * k + 1 - sorted.length) / sorted.length;
    }
    return sum / sorted.length;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
