package org.epifront.study;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.sweep.SobolIndices;
import org.epifront.internal.study.sweep.SweepSpec;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/**
 * Which parameters a measure Y depends on, when they vary independently over ranges. The
 * first-order index Var E[Y | p] / Var Y is the share of the variance that p explains alone; the
 * total index, 1 − Var E[Y | all but p] / Var Y, adds its interactions.
 */
public final class Sensitivity extends Facade<SobolIndices> {
  private Sensitivity(SobolIndices content) {
    super(content);
  }

  /** Starts an analysis in which nothing varies yet. */
  public static Sensitivity of(Scenario scenario) {
    SweepSpec study = SweepSpec.of(Facades.open(Require.value(scenario, "scenario")));
    return new Sensitivity(new SobolIndices(study, List.of(), 0));
  }

  /** Draws a parameter uniformly between two values. */
  public Sensitivity range(String parameter, double low, double high) {
    return new Sensitivity(content.with(new ParameterRange(parameter, low, high, false)));
  }

  /** Draws its logarithm uniformly, as suits a value known to an order of magnitude. */
  public Sensitivity rangeLog(String parameter, double low, double high) {
    return new Sensitivity(content.with(new ParameterRange(parameter, low, high, true)));
  }

  /** Draws other points than those of the seed 0. One seed always gives one result. */
  public Sensitivity seed(long seed) {
    return new Sensitivity(new SobolIndices(content.study(), content.ranges(), seed));
  }

  /** As {@link Sweep#on}. */
  public Sensitivity on(Cluster cluster) {
    return with(content.study().on(Facades.open(Require.value(cluster, "cluster"))));
  }

  /** As {@link Sweep#checkpoint(Path)}. */
  public Sensitivity checkpoint(Path path) {
    return with(content.study().keptIn(Require.value(path, "path")));
  }

  /** As {@link Sweep#checkpoint(Path)}. */
  public Sensitivity checkpoint(String path) {
    return checkpoint(TypedPath.of(path));
  }

  private Sensitivity with(SweepSpec study) {
    return new Sensitivity(new SobolIndices(study, content.ranges(), content.seed()));
  }

  /**
   * A row per parameter: {@code parameter}, {@code first}, {@code total}, and their 95% bootstrap
   * intervals {@code firstLow}, {@code firstHigh}, {@code totalLow}, {@code totalHigh}. If
   * simulations warn, a column {@code warning} says how many did, and what the first said.
   *
   * @param samples best a power of two; each costs two evaluations more than there are parameters
   */
  public Table sobol(Measure measure, int samples) {
    return content.compute(Facades.open(Require.value(measure, "measure")), samples);
  }

  /** Draws the table of {@link #sobol} as bars, each ± half the width of its interval. */
  public static Figure plot(Table indices) {
    List<String> names = List.of(TableColumns.names(indices, "parameter"));
    List<Series> bars =
        List.of(bars(indices, "first", "first-order"), bars(indices, "total", "total"));
    return Facades.wrap(
        Figure.class,
        Plot.ofBars(PlotAxis.ofNames("", names), PlotAxis.of("share of the variance"), bars)
            .titled(indices.name()));
  }

  private static Series bars(Table indices, String column, String label) {
    double[] low = TableColumns.numbers(indices, column + "Low");
    double[] high = TableColumns.numbers(indices, column + "High");
    double[] error =
        IntStream.range(0, low.length).mapToDouble(k -> (high[k] - low[k]) / 2).toArray();
    return new Series(
        label, new double[0], TableColumns.numbers(indices, column), Series.Style.LINE, error);
  }

  @Override
  public String toString() {
    return "Sensitivity to " + content.ranges() + ". Call sobol(measure, samples) for the indices.";
  }
}
