package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.simulate.measure.BetweenFrames;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.space.mesh.Frame;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.Measurer;
import org.epifront.internal.study.job.Workers;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/** A scenario at one guess of a fit. One simulation, which keeps no frames, serves all totals. */
final class Predictor {
  private final ScenarioSpec scenario;
  private final FixedNumerics numerics;
  private final double[] times;
  private double @Nullable [][] totals;

  /** Takes the rising times at which totals will be asked for. */
  Predictor(ScenarioSpec scenario, FixedNumerics numerics, double[] times) {
    this.scenario = scenario;
    this.numerics = numerics;
    this.times = times;
  }

  double total(String compartment, double time) {
    if (totals == null) {
      totals = integrate();
    }
    return totals[scenario.model().indexOf(compartment)][Arrays.binarySearch(times, time)];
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
            false);
    Trajectory run = new Trajectory(frameless, RunSettings.until(horizon), List.of(), null);
    double[] arrivals = BetweenFrames.arrivals(run, compartment, level);
    Arrays.setAll(arrivals, k -> Double.isNaN(arrivals[k]) ? horizon : arrivals[k]);
    return new Frame(
        "",
        discrete.bindings(),
        Double.NaN,
        List.of(compartment),
        List.of(discrete.meshOf(compartment)),
        new double[][] {arrivals},
        compartment);
  }

  double read(MeasureSpec measure) {
    return new Measurer(scenario, List.of(measure)).of(measure);
  }

  private Discretisation discrete() {
    return new Discretisation(Bindings.of(scenario), numerics.grid());
  }

  private double[][] integrate() {
    Discretisation discrete = discrete();
    List<Mesh> meshes = scenario.model().compartments().stream().map(discrete::meshOf).toList();
    double[][] sums = new double[meshes.size()][times.length];
    int last = times.length - 1;
    int threads = Workers.defaultThreads();
    try (Integrator integrator =
        new Integrator(discrete, discrete.start(), 0, times[last], numerics.accuracy(), threads)) {
      for (int k = 0; k <= last; k++) {
        while (integrator.time() < times[k]) {
          Progress.checkStop();
          integrator.stepTowards(times[k], times[Math.min(last, k + 1)]);
        }
        double[][] state = integrator.state();
        for (int c = 0; c < state.length; c++) {
          sums[c][k] = meshes.get(c).total(state[c]);
        }
      }
    }
    return sums;
  }
}
