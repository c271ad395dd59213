package org.epifront.internal.study.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Histogram;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.support.table.AliasedTable;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A posterior as tables and figures. */
public record PosteriorViews(PosteriorSample sample) {
  private static final int MOST_IN_PAIRS = 6;
  private static final int MOST_DOTS = 2500;
  private static final int BINS = 30;

  public Table summary() {
    List<double[]> values = sample.names.stream().map(sample::values).toList();
    return ResultTables.of(
        "posterior",
        StringColumn.create("parameter", sample.names),
        DoubleColumn.create("mean", values.stream().mapToDouble(StatUtils::mean)),
        DoubleColumn.create("sd", values.stream().mapToDouble(Statistics::deviation)),
        DoubleColumn.create(
            "2.5%", values.stream().mapToDouble(own -> Statistics.quantiles(own, 0.025)[0])),
        DoubleColumn.create(
            "median", values.stream().mapToDouble(own -> Statistics.quantiles(own, 0.5)[0])),
        DoubleColumn.create(
            "97.5%", values.stream().mapToDouble(own -> Statistics.quantiles(own, 0.975)[0])),
        DoubleColumn.create(
            "R-hat", sample.diagnostics.stream().mapToDouble(ChainDiagnostics::rHat)),
        DoubleColumn.create(
            "effective size",
            sample.diagnostics.stream().mapToDouble(own -> Math.rint(own.leastSize()))));
  }

  public Table draws() {
    int length = sample.chains.get(0).size();
    List<Column<?>> values = new ArrayList<>();
    sample.names.forEach(name -> values.add(DoubleColumn.create(name, sample.values(name))));
    return AliasedTable.of(
        "draws",
        List.of(
            IntColumn.create(
                "chain", IntStream.range(0, sample.draws.size()).map(row -> row / length + 1)),
            IntColumn.create(
                "draw", IntStream.range(0, sample.draws.size()).map(row -> row % length + 1))),
        values);
  }

  /** Draws each pair of some parameters, or of the first few, with each one's own density. */
  public Drawing pairs(List<String> chosen) {
    List<String> all = chosen.isEmpty() ? sample.names : chosen;
    List<String> names = all.subList(0, Math.min(all.size(), MOST_IN_PAIRS));
    int stride = (sample.draws.size() - 1) / MOST_DOTS + 1;
    int[] shown = IntStream.iterate(0, k -> k < sample.draws.size(), k -> k + stride).toArray();
    List<double[]> values = names.stream().map(sample::values).toList();
    List<PlotAxis> axes =
        IntStream.range(0, names.size()).mapToObj(k -> axis(names.get(k), values.get(k))).toList();
    List<Drawing> panels = new ArrayList<>();
    for (int row = 0; row < names.size(); row++) {
      for (int column = 0; column < names.size(); column++) {
        PlotAxis across = axes.get(column);
        Series dots =
            new Series(
                "",
                Vectors.pick(values.get(column), shown),
                Vectors.pick(values.get(row), shown),
                Series.Style.POINTS,
                null);
        panels.add(
            row == column
                ? histogram(across, values.get(row))
                : Plot.ofSeries(across, axes.get(row), List.of(dots)));
      }
    }
    String title =
        names.size() < all.size()
            ? "The first " + names.size() + " of " + all.size() + " parameters"
            : "";
    return names.size() == 1 ? panels.get(0) : new Panels(title, panels, names.size());
  }

  /** A long tail, as the dispersion has, would squeeze the rest into a corner. */
  private static PlotAxis axis(String name, double[] values) {
    double[] ends = Statistics.quantiles(values, 0, 0.5, 1);
    return ends[0] > 0 && ends[2] > 6 * ends[1]
        ? PlotAxis.of(name).logarithmic()
        : PlotAxis.of(name);
  }

  private static Plot histogram(PlotAxis axis, double[] values) {
    double[] scaled = axis.log() ? Arrays.stream(values).map(Math::log).toArray() : values;
    double low = StatUtils.min(scaled);
    double span = StatUtils.max(scaled) - low;
    double width = span > 0 ? span / (BINS - 1) : 1;
    Histogram bins = Histogram.of(scaled, low - width / 2, width);
    double[] x = axis.log() ? Arrays.stream(bins.x()).map(Math::exp).toArray() : bins.x();
    return new Histogram(x, bins.y()).plot(axis, "share of the draws");
  }

  /** Draws each parameter along each chain. */
  public Drawing traces() {
    double[] steps =
        IntStream.rangeClosed(1, sample.chains.get(0).size()).asDoubleStream().toArray();
    List<Drawing> panels = new ArrayList<>();
    for (int k = 0; k < sample.names.size(); k++) {
      String name = sample.names.get(k);
      List<Series> lines =
          Arrays.stream(ChainDiagnostics.column(sample.chains, k))
              .map(chain -> Series.line("", steps, chain))
              .toList();
      panels.add(Plot.ofSeries(PlotAxis.of("draw"), axis(name, sample.values(name)), lines));
    }
    return new Panels("Each chain has a colour", panels, Panels.usualColumns(panels.size()));
  }
}
