package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A fit as tables and as a figure. */
public final class FitViews {
  private static final int STEPS_OF_A_CURVE = 200;

  private FitViews() {}

  public static Table estimates(FinishedFit fit) {
    double[] values = fit.best.guess();
    double[] low = new double[values.length];
    double[] high = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      ParameterRange range = fit.spec.free().get(k);
      low[k] = Math.max(range.low(), values[k] - fit.quantile() * fit.errors[k]);
      high[k] = Math.min(range.high(), values[k] + fit.quantile() * fit.errors[k]);
    }
    return ResultTables.of(
        "fit",
        StringColumn.create("parameter", fit.names()),
        DoubleColumn.create("estimate", values.clone()),
        DoubleColumn.create("error", fit.errors.clone()),
        DoubleColumn.create("low", low),
        DoubleColumn.create("high", high));
  }

  public static Table predictions(FinishedFit fit) {
    StringColumn series = StringColumn.create("series");
    StringColumn at = StringColumn.create("at");
    for (Observations one : fit.spec.series()) {
      one.labels().forEach(label -> series.append(one.name()));
      one.labels().forEach(at::append);
    }
    return ResultTables.of(
        "predictions",
        series,
        at,
        DoubleColumn.create("observed", fit.spec.observed()),
        DoubleColumn.create("fitted", fit.predicted.clone()));
  }

  public static Drawing figure(FinishedFit fit) {
    List<Drawing> panels = new ArrayList<>();
    for (Observations one : fit.spec.series()) {
      panels.add(
          one.quantity() instanceof Observations.Totals totals
              ? overTime(fit, one, totals)
              : against(fit, one));
    }
    return panels.size() == 1
        ? panels.get(0)
        : new Panels("", panels, Panels.usualColumns(panels.size()));
  }

  private static Drawing overTime(FinishedFit fit, Observations one, Observations.Totals totals) {
    double[] times =
        IntStream.rangeClosed(0, STEPS_OF_A_CURVE)
            .mapToDouble(k -> one.horizon() * k / STEPS_OF_A_CURVE)
            .toArray();
    Predictor predictor =
        new Predictor(fit.scenario(), fit.numerics, List.of(totals.compartment()), times);
    double[] curve =
        Arrays.stream(times).map(t -> predictor.total(totals.compartment(), t)).toArray();
    List<Series> series =
        List.of(
            new Series("fitted " + totals.compartment(), times, curve, Series.Style.LINE, null),
            new Series("observed", totals.times(), one.values(), Series.Style.POINTS, null));
    return Plot.ofSeries(PlotAxis.of("t"), PlotAxis.of(one.name()), series);
  }

  private static Drawing against(FinishedFit fit, Observations one) {
    double[] fitted = fit.predictionsOf(one);
    double[] ends = {
      Math.min(StatUtils.min(fitted), StatUtils.min(one.values())),
      Math.max(StatUtils.max(fitted), StatUtils.max(one.values()))
    };
    List<Series> series =
        List.of(
            new Series("perfect fit", ends, ends, Series.Style.DASHED, null),
            new Series("observed", fitted, one.values(), Series.Style.POINTS, null));
    return Plot.ofSeries(
        PlotAxis.of("fitted " + one.name()), PlotAxis.of("observed " + one.name()), series);
  }
}
