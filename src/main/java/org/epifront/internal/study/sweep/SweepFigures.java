package org.epifront.internal.study.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.SlidersSpec;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.plot.Charts;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Draws a sweep's result. */
public final class SweepFigures {
  private final SweepSpec study;
  private final List<String> scenarios;
  private final List<Design.Axis> axes;
  private final List<MeasureSpec> measures;
  private final List<String> parameters;
  private final List<String> measureColumns;

  public SweepFigures(SweepSpec study) {
    this.study = study;
    scenarios = study.job().design().scenarioNames();
    axes = study.job().design().axes().stream().filter(axis -> !axis.names().isEmpty()).toList();
    measures = study.job().measures();
    List<String> columns = ColumnNames.of(study.job());
    parameters = columns.subList(0, columns.size() - measures.size());
    measureColumns = columns.subList(parameters.size(), columns.size());
  }

  /** Checks that curves can be drawn, before any point is computed, and gives what draws them. */
  public Function<Table, Figure> curves() {
    study.job().check();
    if (!scenarios.isEmpty()) {
      return byScenario();
    }
    boolean scattered = axes.size() == 1 && parameters.size() > 1;
    if (!scattered && (parameters.isEmpty() || parameters.size() > 2)) {
      throw tooMany("Curves need one or two");
    }
    return table -> {
      List<Figure> panels = new ArrayList<>();
      for (int k = 0; k < measures.size(); k++) {
        String measure = measureColumns.get(k);
        if (scattered) {
          parameters.forEach(parameter -> panels.add(Charts.points(table, parameter, measure)));
        } else if (parameters.size() == 2) {
          int across = axes.get(1).size() > axes.get(0).size() ? 1 : 0;
          String x = parameters.get(across);
          String group = parameters.get(1 - across);
          panels.add(scaled(Charts.linesBy(alongEach(table, x, group), x, measure, group), across));
        } else if (!joinsAnotherPanel(k)) {
          panels.add(scaled(curve(table.sortAscendingOn(parameters.get(0)), k), 0));
        }
      }
      return together(panels);
    };
  }

  /** A panel per measure, with a bar or a curve per scenario. */
  private Function<Table, Figure> byScenario() {
    if (parameters.size() > 1) {
      throw tooMany("Curves by scenario need none or one of the");
    }
    return table -> {
      Table sorted = parameters.isEmpty() ? table : table.sortAscendingOn(parameters.get(0));
      List<Figure> panels = new ArrayList<>();
      for (int k = 0; k < measures.size(); k++) {
        if (parameters.isEmpty()) {
          panels.add(Charts.bars(table, Design.SCENARIO, measureColumns.get(k)));
        } else if (!joinsAnotherPanel(k)) {
          int measure = k;
          Figure all =
              scenarios.stream()
                  .map(name -> allNamed(curve(rowsOf(sorted, name), measure), name))
                  .reduce(Figure::plus)
                  .orElseThrow();
          panels.add(scaled(all, 0));
        }
      }
      return together(panels);
    };
  }

  /** Sorts by x within each group, and keeps the groups in the order in which they were given. */
  private static Table alongEach(Table table, String x, String group) {
    double[] across = TableColumns.numbersOrNaN(table, x);
    List<Double> groups = Arrays.stream(TableColumns.numbersOrNaN(table, group)).boxed().toList();
    Map<Double, Integer> rank = new HashMap<>();
    groups.forEach(value -> rank.putIfAbsent(value, rank.size()));
    return table.sortOn(
        Comparator.comparing((Row row) -> rank.get(groups.get(row.getRowNumber())))
            .thenComparingDouble(row -> across[row.getRowNumber()]));
  }

  private static Table rowsOf(Table table, String scenario) {
    return table.where(table.stringColumn(Design.SCENARIO).isEqualTo(scenario));
  }

  private static Figure allNamed(Figure figure, String name) {
    int count = Plot.of(Facades.open(figure)).series().size();
    return figure.named(Collections.nCopies(count, name).toArray(String[]::new));
  }

  /**
   * A simulated speed or chance goes with the theory's, and an error becomes the bars of its value.
   */
  private boolean joinsAnotherPanel(int measure) {
    return IntStream.range(0, measures.size())
        .anyMatch(other -> measure == simulationOf(other) || measure == errorOf(other));
  }

  private int simulationOf(int measure) {
    if (measure == only(MeasureSpec.Kind.SPEED)) {
      int smooth = only(MeasureSpec.Kind.SIMULATED_SPEED);
      return smooth >= 0 ? smooth : only(MeasureSpec.Kind.ENSEMBLE_SPEED);
    }
    return measure == only(MeasureSpec.Kind.OUTBREAK_PROBABILITY)
        ? only(MeasureSpec.Kind.PROBABILITY)
        : -1;
  }

  private int errorOf(int measure) {
    return measure == only(MeasureSpec.Kind.SIMULATED_SPEED)
        ? only(MeasureSpec.Kind.SIMULATED_SPEED_ERROR)
        : IntStream.range(0, measures.size())
            .filter(k -> measures.get(k).isErrorOf(measures.get(measure)))
            .findFirst()
            .orElse(-1);
  }

  private Figure curve(Table table, int measure) {
    String x = parameters.get(0);
    int simulated = simulationOf(measure);
    int error = errorOf(measure);
    if (measure == only(MeasureSpec.Kind.SIMULATED_SPEED)
        || measures.get(measure).sampling() != null) {
      return error < 0
          ? Charts.points(table, x, measureColumns.get(measure))
          : Charts.errorBars(table, x, measureColumns.get(measure), measureColumns.get(error));
    }
    Figure line = Charts.lines(table, x, measureColumns.get(measure));
    return simulated >= 0 ? line.plus(curve(table, simulated)).named("theory", "simulation") : line;
  }

  /** The same for heat maps under the threshold's contour. */
  public Function<Table, Figure> phases() {
    study.job().check();
    if (parameters.size() != 2) {
      throw tooMany("A phase diagram needs two");
    }
    int r0 = only(MeasureSpec.Kind.R0);
    int threshold = r0 >= 0 ? r0 : only(MeasureSpec.Kind.GROWTH_RATE);
    if (threshold < 0) {
      throw new IllegalStateException(
          "A phase diagram marks R0 = 1, so add Measure.r0() or Measure.growthRate(). Without the"
              + " contour, use Charts.heatmap.");
    }
    String x = parameters.get(0);
    String y = parameters.get(1);
    Function<Table, Figure> diagram =
        table -> {
          Figure contour =
              Charts.contour(table, x, y, measureColumns.get(threshold), r0 >= 0 ? 1 : 0)
                  .named("R₀ = 1");
          return together(
              IntStream.range(0, measures.size())
                  .filter(k -> k != threshold || measures.size() == 1)
                  .mapToObj(k -> Charts.heatmap(table, x, y, measureColumns.get(k)).plus(contour))
                  .toList());
        };
    return scenarios.isEmpty()
        ? diagram
        : table ->
            together(
                scenarios.stream()
                    .map(name -> diagram.apply(rowsOf(table, name)).title(name))
                    .toList());
  }

  /** Draws a figure per point, on this machine's threads. */
  public SlidersSpec deck(Function<Scenario, Figure> figure) {
    if ((axes.isEmpty() && scenarios.isEmpty()) || parameters.size() > axes.size()) {
      throw new IllegalStateException(
          "Each slider moves one parameter: add them with vary(...), not as a table's rows.");
    }
    if (study.cluster().isSpark() || study.checkpoint() != null) {
      throw new IllegalStateException(
          "Figures are made by a lambda, which cannot travel to Spark, and are not kept in a"
              + " checkpoint. Drop on(...) and checkpoint(...) for sliders.");
    }
    List<SlidersSpec.Axis> sliders = new ArrayList<>();
    if (!scenarios.isEmpty()) {
      sliders.add(new SlidersSpec.Axis(Design.SCENARIO, scenarios));
    }
    axes.forEach(axis -> sliders.add(SlidersSpec.Axis.of(axis.names().get(0), axis.values()[0])));
    int threads = study.cluster().localThreads();
    return new SlidersSpec(
        sliders,
        Workers.map(
            "Making figures", SlidersSpec.count(sliders), threads, point -> draw(figure, point)));
  }

  private Drawing draw(Function<Scenario, Figure> figure, int point) {
    Design design = study.job().design();
    try {
      Scenario scenario =
          Facades.wrap(Scenario.class, design.scenarioAt(study.job().scenarios(), point));
      return Facades.open(Require.value(figure.apply(scenario), "figure"));
    } catch (CancellationException stop) {
      throw stop;
    } catch (RuntimeException failure) {
      throw new IllegalArgumentException(
          "There is no figure for " + design.describe(point) + ". " + Job.reason(failure), failure);
    }
  }

  /** Finds the one measure of a kind, or gives -1. */
  private int only(MeasureSpec.Kind kind) {
    int[] found =
        IntStream.range(0, measures.size())
            .filter(
                k ->
                    measures.get(k).kind() == kind
                        && measures.stream().noneMatch(measures.get(k)::isErrorOf))
            .toArray();
    return found.length == 1 ? found[0] : -1;
  }

  private Figure scaled(Figure figure, int axis) {
    return axes.get(axis).log() ? figure.logX() : figure;
  }

  private static Figure together(List<Figure> panels) {
    return panels.size() == 1 ? panels.get(0) : Charts.panels(panels.toArray(Figure[]::new));
  }

  private IllegalStateException tooMany(String need) {
    return new IllegalStateException(
        "%s parameters, but this sweep varies %d. Filter the table of run() and draw it with Charts, or use sliders(...)."
            .formatted(need, parameters.size()));
  }
}
