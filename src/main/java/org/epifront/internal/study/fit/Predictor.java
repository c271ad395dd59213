package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.measure.BetweenFrames;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.Measurer;
import org.jspecify.annotations.Nullable;

/** A scenario at one guess of a fit. One simulation, which keeps no frames, serves all totals. */
final class Predictor {
  private final ScenarioSpec scenario;
  private final FixedNumerics numerics;
  private final double[] times;
  private final List<String> names;
  private @Nullable Map<String, double[]> totals;

  /** Takes the names whose totals will be asked for, and the rising times. */
  Predictor(ScenarioSpec scenario, FixedNumerics numerics, List<String> names, double[] times) {
    this.names = names;
    this.scenario = scenario;
    this.numerics = numerics;
    this.times = times;
  }

  double total(String compartment, double time) {
    if (totals == null) {
      totals = integrate();
    }
    return Objects.requireNonNull(totals.get(compartment))[Arrays.binarySearch(times, time)];
  }

  /** Gives when each place first reaches a level; the horizon, if it does not before. */
  Frame arrivals(String compartment, double level, double horizon) {
    Discretisation discrete = discrete();
    Solution frameless =
        new Solution(
            discrete,
            numerics.accuracy(),
            new double[] {0, horizon},
            new double[2][0][],
            new double[0][],
            0,
            false,
            new History(discrete, List.of()));
    Trajectory run = new Trajectory(frameless, RunSettings.until(horizon), List.of(), null);
    double[] arrivals = BetweenFrames.arrivals(run, compartment, level);
    Arrays.setAll(arrivals, k -> Double.isNaN(arrivals[k]) ? horizon : arrivals[k]);
    return new Frame(
        "",
        discrete.bindings(),
        Double.NaN,
        List.of(compartment),
        List.of(discrete.meshOfResult(compartment)),
        new double[][] {arrivals},
        compartment);
  }

  double read(MeasureSpec measure) {
    return new Measurer(scenario, List.of(measure)).of(measure);
  }

  private Discretisation discrete() {
    return new Discretisation(Bindings.of(scenario), numerics.grid());
  }

  private Map<String, double[]> integrate() {
    Map<String, double[]> sums = new HashMap<>();
    names.forEach(name -> sums.put(name, new double[times.length]));
    Discretisation problem = discrete();
    RunSettings.until(times[times.length - 1])
        .visit(
            problem,
            problem.start(),
            numerics.accuracy(),
            times,
            (state, k) -> sums.forEach((name, sum) -> sum[k] = state.total(name)));
    return sums;
  }
}
