package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.view.EventLines;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.study.observe.Predictor;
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
      ParameterRange range = fit.objective.ranges.get(k);
      double reach = fit.quantile() * fit.errors[k];
      // The likelihood of the dispersion is far from symmetric, but in its logarithm.
      boolean inLogs = k == fit.objective.unknowns;
      low[k] =
          Math.max(
              range.low(), inLogs ? values[k] * Math.exp(-reach / values[k]) : values[k] - reach);
      high[k] =
          Math.min(
              range.high(), inLogs ? values[k] * Math.exp(reach / values[k]) : values[k] + reach);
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
      List<String> labels =
          one.quantity() instanceof Observations.OverTime timed
              ? Arrays.stream(timed.times()).mapToObj(fit.spec.origin()::label).toList()
              : one.labels();
      labels.forEach(label -> series.append(one.name()));
      labels.forEach(at::append);
    }
    return ResultTables.of(
        "predictions",
        series,
        at,
        DoubleColumn.create("observed", fit.spec.values()),
        DoubleColumn.create("fitted", fit.predicted.clone()));
  }

  public static Drawing figure(FinishedFit fit, List<String> wanted) {
    List<Observations> named = SeriesPanels.named(fit.spec.series(), wanted);
    List<Observations> shown = SeriesPanels.chosen(named);
    List<Observations> curves =
        shown.stream()
            .filter(one -> one.quantity() instanceof Observations.OverTime)
            .map(FitViews::smooth)
            .toList();
    double[] values =
        new Predictor(fit.spec.model(), curves).predict(fit.best.guess(), fit.numerics);
    List<Annotation> events =
        curves.isEmpty()
            ? List.of()
            : EventLines.timed(Bindings.of(fit.scenario()), fit.spec.horizon());
    List<Plot> panels = new ArrayList<>();
    Iterator<Observations> curve = curves.iterator();
    int from = 0;
    for (Observations one : shown) {
      if (one.quantity() instanceof Observations.OverTime timed) {
        double[] times = curve.next().overTime().times();
        List<Series> series =
            List.of(
                Series.line(
                    "fitted " + timed.formula(),
                    times,
                    Arrays.copyOfRange(values, from, from + times.length)),
                new Series("observed", timed.times(), one.values(), Series.Style.POINTS, null));
        panels.add(
            SeriesPanels.overTime(
                one, series, SeriesPanels.eventsOn(panels.size(), events), fit.spec.origin()));
        from += times.length;
      } else {
        panels.add(against(fit, one));
      }
    }
    return SeriesPanels.of(panels, named.size());
  }

  /** Gives a series with the times of a curve: many for totals, and every interval for counts. */
  private static Observations smooth(Observations one) {
    Observations.OverTime timed = one.overTime();
    if (one.isIncidence()) {
      return one.with(timed.filledUntil(0));
    }
    double[] times =
        IntStream.rangeClosed(0, STEPS_OF_A_CURVE)
            .mapToDouble(k -> one.horizon() * k / STEPS_OF_A_CURVE)
            .toArray();
    return one.with(timed.at(times, times));
  }

  private static Plot against(FinishedFit fit, Observations one) {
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
