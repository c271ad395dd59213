package org.epifront.internal.study.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.measure.BetweenFrames;
import org.epifront.internal.simulate.repeat.RepeatedRun;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.study.job.Measurer;
import org.epifront.internal.support.Progress;

/**
 * Predicts observations for many guesses, on any thread. One simulation, which keeps no frames,
 * serves all series over time; a small scenario is compiled once for all guesses.
 */
public final class Predictor {
  /** One field of the state, at one site. */
  private record Probe(int field, Site site) {}

  /** What reads each probe on its mesh, and each series' values of its layers. */
  private record Placed(List<ToDoubleFunction<double[]>> readers, List<double[]> layers) {}

  private record Compiled(RepeatedRun run, Placed placed) {}

  private final OpenScenario model;
  private final List<Observations> series;
  private final Bindings open;
  private final List<ObservedFormula> formulas = new ArrayList<>();
  private final List<String> fields = new ArrayList<>();
  private final List<Probe> probes = new ArrayList<>();

  /** By formula, the probe of each of its fields. */
  private final List<int[]> probesOf = new ArrayList<>();

  private final double[] times;
  private final Queue<Compiled> idle = new ConcurrentLinkedQueue<>();
  private final boolean compiled;

  public Predictor(OpenScenario model, List<Observations> series) {
    this.model = model;
    this.series = series;
    open = model.bound();
    DoubleStream.Builder needed = DoubleStream.builder();
    Map<Probe, Integer> known = new LinkedHashMap<>();
    for (Observations one : series) {
      if (one.quantity() instanceof Observations.OverTime timed) {
        ObservedFormula formula = new ObservedFormula(open, model.standIns(), timed);
        formulas.add(formula);
        formula.fields.stream().filter(field -> !fields.contains(field)).forEach(fields::add);
        probesOf.add(
            formula.fields.stream()
                .mapToInt(
                    field ->
                        known.computeIfAbsent(
                            new Probe(fields.indexOf(field), timed.site()), first -> known.size()))
                .toArray());
        Arrays.stream(timed.starts()).forEach(needed);
        Arrays.stream(timed.times()).forEach(needed);
      }
    }
    probes.addAll(known.keySet());
    times = needed.build().sorted().distinct().toArray();
    compiled = !formulas.isEmpty() && compile().map(idle::add).isPresent();
  }

  /** Whether no prediction needs the ordinary engine, as a rule. */
  public boolean isCompiled() {
    return compiled && formulas.size() == series.size();
  }

  private Optional<Compiled> compile() {
    List<Expr> wanted =
        fields.stream()
            .map(
                name ->
                    isOfTheEngine(name)
                        ? new Expr.Var(name)
                        : open.expansion()
                            .resolve(
                                new Formula(name, new Expr.Var(name)),
                                open.expansion().groups().everyone())
                            .expr())
            .toList();
    return RepeatedRun.of(open, model.standIns(), wanted)
        .map(run -> new Compiled(run, placed(name -> run.mesh(), run.mesh())));
  }

  private boolean isOfTheEngine(String field) {
    return open.model().compartments().contains(field);
  }

  private Placed placed(Function<String, Mesh> meshes, Mesh ofLayers) {
    Map<List<Object>, ToDoubleFunction<double[]>> known = new HashMap<>();
    List<ToDoubleFunction<double[]>> readers = new ArrayList<>();
    for (Probe probe : probes) {
      Mesh mesh = meshes.apply(fields.get(probe.field));
      readers.add(
          known.computeIfAbsent(
              List.of(probe.site, mesh), first -> probe.site.reader().apply(mesh)));
    }
    return new Placed(
        readers, formulas.stream().map(formula -> formula.layersOn(ofLayers)).toList());
  }

  /** Gives the predictions of all series, one after another. */
  public double[] predict(double[] guess, FixedNumerics numerics) {
    Progress.checkStop();
    double[][] readings = new double[probes.size()][times.length];
    Placed placed =
        formulas.isEmpty() ? new Placed(List.of(), List.of()) : read(guess, numerics, readings);
    DoubleStream.Builder all = DoubleStream.builder();
    int next = 0;
    for (Observations one : series) {
      double[] own;
      if (one.quantity() instanceof Observations.Arrivals arrivals) {
        own = arrivals(guess, numerics, arrivals, one.horizon());
      } else if (one.quantity() instanceof Observations.Measured measured) {
        own = new double[one.values().length];
        Arrays.fill(
            own, new Measurer(model.at(guess), List.of(measured.measure())).of(measured.measure()));
      } else {
        int[] wanted = probesOf.get(next);
        double[][] its = new double[wanted.length][];
        Arrays.setAll(its, k -> readings[wanted[k]]);
        own = formulas.get(next).predict(guess, placed.layers.get(next), times, its);
        next++;
      }
      for (double value : own) {
        if (!Double.isFinite(value)) {
          throw new ArithmeticException("A prediction is not a finite number.");
        }
        all.add(value);
      }
    }
    return all.build().toArray();
  }

  private Placed read(double[] guess, FixedNumerics numerics, double[][] readings) {
    if (compiled) {
      Compiled ready = Optional.ofNullable(idle.poll()).or(this::compile).orElseThrow();
      try {
        double[] unknowns = Arrays.copyOf(guess, model.unknowns().size());
        if (ready.run.visit(
            unknowns,
            numerics.accuracy().tolerance(),
            times,
            (values, k) -> keep(ready.placed, values, readings, k))) {
          return ready.placed;
        }
      } finally {
        idle.add(ready);
      }
    }
    Discretisation problem = discrete(guess, numerics);
    Placed placed =
        placed(
            name -> isOfTheEngine(name) ? problem.meshOf(name) : problem.meshOfResult(name),
            problem.mesh());
    double until = times[times.length - 1];
    RunSettings.until(until)
        .visit(
            problem,
            problem.start(),
            numerics.accuracyFor(problem, until),
            times,
            (state, k) -> {
              double[][] values = new double[fields.size()][];
              Arrays.setAll(
                  values,
                  f ->
                      isOfTheEngine(fields.get(f))
                          ? state.compartment(problem.model().indexOf(fields.get(f)))
                          : state.values(fields.get(f)));
              keep(placed, values, readings, k);
            });
    return placed;
  }

  private void keep(Placed placed, double[][] values, double[][] readings, int time) {
    for (int p = 0; p < readings.length; p++) {
      readings[p][time] = placed.readers.get(p).applyAsDouble(values[probes.get(p).field]);
    }
  }

  private Discretisation discrete(double[] guess, FixedNumerics numerics) {
    return new Discretisation(Bindings.of(model.at(guess)), numerics.grid());
  }

  /** Gives when each site first reaches a level; the horizon, if it does not before. */
  private double[] arrivals(
      double[] guess, FixedNumerics numerics, Observations.Arrivals of, double horizon) {
    Discretisation discrete = discrete(guess, numerics);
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
    double[] arrivals = BetweenFrames.arrivals(run, of.compartment(), of.level());
    Arrays.setAll(arrivals, k -> Double.isNaN(arrivals[k]) ? horizon : arrivals[k]);
    Mesh mesh = discrete.meshOfResult(of.compartment());
    return of.sites().stream().mapToDouble(site -> site.read(mesh, arrivals)).toArray();
  }
}
