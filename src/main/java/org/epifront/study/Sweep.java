package org.epifront.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.job.TableAxis;
import org.epifront.internal.study.sweep.SweepFigures;
import org.epifront.internal.study.sweep.SweepSpec;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import org.epifront.plot.Sliders;
import tech.tablesaw.api.Table;

/**
 * A scenario measured at every combination of some parameters' values, ten million at most. Every
 * method that describes it returns a new sweep.
 *
 * <pre>{@code
 * Sweep.over(outbreak).vary("beta", 1.5, 2, 3).varyLog("d", 0.1, 10, 20).measure(Measure.speed()).run()
 * }</pre>
 */
public final class Sweep extends Facade<SweepSpec> {
  private Sweep(SweepSpec content) {
    super(content);
  }

  /** Starts a sweep in which nothing varies yet. */
  public static Sweep over(Scenario scenario) {
    return new Sweep(SweepSpec.of(Facades.open(Require.value(scenario, "scenario"))));
  }

  /**
   * Starts a sweep over named scenarios, whose result has the text column "scenario". They come in
   * the map's order, or by name if it has none, as with {@code Map.of}. A varied parameter is set
   * in those scenarios that have it.
   */
  public static Sweep over(Map<String, Scenario> scenarios) {
    Require.count(Require.value(scenarios, "map").size(), 1, Design.MOST_POINTS, "scenarios");
    List<String> names = new ArrayList<>(scenarios.keySet());
    names.forEach(
        name -> Require.that(name != null && !name.isBlank(), "Give each scenario a name."));
    if (!scenarios.keySet().spliterator().hasCharacteristics(Spliterator.ORDERED)) {
      Collections.sort(names);
    }
    return new Sweep(
        SweepSpec.of(
            names,
            names.stream()
                .map(name -> Facades.open(Require.value(scenarios.get(name), "scenario " + name)))
                .toList()));
  }

  /** Gives a parameter each of these values. */
  public Sweep vary(String parameter, double... values) {
    Require.count(
        Require.value(values, "list of values").length,
        1,
        Design.MOST_POINTS,
        "values of " + parameter);
    Arrays.stream(values).forEach(value -> Require.finite(value, "value of " + parameter));
    return along(parameter, values.clone(), false);
  }

  /** Gives it evenly spaced values, both ends included. */
  public Sweep varyLinear(String parameter, double low, double high, int count) {
    return along(parameter, new ParameterRange(parameter, low, high, false).spread(count), false);
  }

  /** Gives it values that grow by a steady factor, both ends included. */
  public Sweep varyLog(String parameter, double low, double high, int count) {
    return along(parameter, new ParameterRange(parameter, low, high, true).spread(count), true);
  }

  private Sweep along(String parameter, double[] values, boolean log) {
    String name = Require.value(parameter, "parameter's name");
    return new Sweep(content.along(Design.Axis.of(name, values, log)));
  }

  /**
   * Gives parameters the values in each row of a table. The columns named, or else all that hold
   * numbers, must be parameters; the others are copied to the result as text.
   */
  public Sweep rows(Table table, String... parameters) {
    List<String> chosen = Require.all(parameters, "column's name");
    return new Sweep(
        content.along(
            TableAxis.of(
                Require.value(table, "table"),
                chosen,
                Design.parametersOf(content.job().scenarios()))));
  }

  /** Adds columns to the result. Those of one point share its theory and its simulations. */
  public Sweep measure(Measure... measures) {
    SweepSpec study = content;
    for (Measure measure : Require.all(measures, "measure")) {
      study = study.measuring(Facades.open(measure));
    }
    return new Sweep(study);
  }

  /** Writes each point to this file as it finishes, and skips those that the file already holds. */
  public Sweep checkpoint(Path path) {
    return new Sweep(content.keptIn(Require.value(path, "path")));
  }

  /** As {@link #checkpoint(Path)}. */
  public Sweep checkpoint(String path) {
    return checkpoint(TypedPath.of(path));
  }

  /** Runs there, instead of on every core of this machine. The table is the same. */
  public Sweep on(Cluster cluster) {
    return new Sweep(content.on(Facades.open(Require.value(cluster, "cluster"))));
  }

  /**
   * Computes a row per point, the last parameter varying fastest. The columns are the parameters,
   * the measures, {@code error} (why a value is missing) and, if a simulation gave one, {@code
   * warning}.
   *
   * @throws java.util.concurrent.CancellationException on Stop; see {@link #stopped()}
   */
  public Table run() {
    return content.run().table();
  }

  /** The finished rows of the last sweep that was stopped, or that broke off. */
  public static Table stopped() {
    return SweepSpec.stopped()
        .orElseThrow(() -> new IllegalStateException("No sweep has been stopped."))
        .table();
  }

  /** Runs, and draws as {@link #plot(Table)} does. */
  public Figure plot() {
    return new SweepFigures(content).curves().apply(run());
  }

  /**
   * Draws this sweep's result, a panel per measure. Of two parameters, that with more values goes
   * across and the other gives a curve per value. Several scenarios give a curve each, or bars if
   * nothing else varies. A table's rows are drawn as points.
   */
  public Figure plot(Table result) {
    return new SweepFigures(content).curves().apply(Require.value(result, "table"));
  }

  /** Runs, and draws as {@link #phaseDiagram(Table)} does. */
  public Figure phaseDiagram() {
    return new SweepFigures(content).phases().apply(run());
  }

  /**
   * Draws each measure over two parameters, under the contour R0 = 1. One measure must be {@link
   * Measure#r0()} or {@link Measure#growthRate()}.
   */
  public Figure phaseDiagram(Table result) {
    return new SweepFigures(content).phases().apply(Require.value(result, "table"));
  }

  /**
   * Makes a figure per point, 400 at most, and shows them as one with a slider per parameter. The
   * function is called from several threads at once.
   */
  public Sliders sliders(Function<Scenario, Figure> figure) {
    return Facades.wrap(
        Sliders.class, new SweepFigures(content).deck(Require.value(figure, "function")));
  }

  @Override
  public String toString() {
    Design design = content.job().design();
    return "A sweep of %d points over [%s], measuring [%s]. Call run() for its table."
        .formatted(
            design.size(),
            Words.list(
                Stream.concat(design.scenarioNames().stream(), design.names().stream()).toList()),
            Words.list(content.job().measures().stream().map(MeasureSpec::name).toList()));
  }
}
