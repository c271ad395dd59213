package org.epifront.internal.figure.xchart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.paint.Legend;
import org.epifront.internal.figure.paint.Pen;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.figure.scale.Thinning;
import org.epifront.internal.figure.scale.Ticks;
import org.epifront.internal.figure.scale.Viewport;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Makes whole XChart charts, with their own axes, for users to restyle. */
public final class XCharts {
  static final int WIDTH = 720;
  static final int HEIGHT = 420;
  private static final int MOST_POINTS = 2000;

  private XCharts() {}

  public static Chart<?, ?> of(Drawing drawing) {
    List<Plot> plots = drawing.plots();
    if (plots.size() != 1 || !(plots.get(0).marks().isEmpty() || plots.get(0).filled())) {
      throw new IllegalStateException(
          "XChart has no chart for panels, or for a map of dots or areas."
              + " Adjust it with title, labels or the ranges, or save it as SVG.");
    }
    // XChart's own ranges would leave out an annotation beyond the data.
    Plot given = plots.get(0);
    Plot plot =
        given.filled() || !given.annotations().isEmpty() ? Plot.of(Ranges.fixed(given)) : given;
    Chart<? extends AxesChartStyler, ?> chart =
        plot.filled() ? XHeatMaps.of(plot) : plot.bars().isEmpty() ? curves(plot) : bars(plot);
    chart.setTitle(plot.title());
    chart.setXAxisTitle(plot.x().label());
    chart.setYAxisTitle(plot.y().label());
    AxesChartStyler style = chart.getStyler();
    style
        .setChartBackgroundColor(Color.WHITE)
        .setPlotBorderVisible(false)
        .setLegendBorderColor(Color.WHITE);
    style.setChartTitleFont(Pen.TITLE).setLegendFont(Pen.SMALL);
    style.setAxisTitleFont(Pen.LABEL).setAxisTickLabelsFont(Pen.SMALL).setLocale(Locale.ROOT);
    style.setPlotGridLinesColor(Pen.GRID).setPlotGridLinesStroke(new BasicStroke(1));
    if (!plot.filled()) {
      style.setErrorBarsColorSeriesColor(plot.bars().isEmpty()).setYAxisLogarithmic(plot.y().log());
      style
          .setYAxisMin(bound(plot.y(), plot.y().low()))
          .setYAxisMax(bound(plot.y(), plot.y().high()));
    }
    if (!plot.filled() && !plot.annotations().isEmpty()) {
      style.setPlotContentSize(1);
      Plot notes = Plot.ofSeries(plot.x(), plot.y(), List.of()).annotated(plot.annotations());
      chart.addAnnotation(new XOverlay(notes, plot.bars().isEmpty()));
    }
    return chart;
  }

  private static XYChart curves(Plot plot) {
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    Legend legend = new Legend(plot);
    for (int i = 0; i < plot.series().size(); i++) {
      Series series = plot.series().get(i);
      int[] kept = kept(plot, series);
      if (kept.length == 0) {
        continue;
      }
      double[] x = Thinning.pick(series.x(), kept);
      double[] y = shown(plot.y(), Thinning.pick(series.y(), kept));
      XYSeries added =
          chart.addSeries(
              freeName(chart, series),
              x,
              y,
              series.error() == null ? null : errors(plot, series, kept));
      boolean points = series.style() == Series.Style.POINTS;
      added.setXYSeriesRenderStyle(
          points ? XYSeries.XYSeriesRenderStyle.Scatter : XYSeries.XYSeriesRenderStyle.Line);
      added
          .setMarker(points ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
          .setMarkerColor(legend.colour(i));
      added.setLineColor(legend.colour(i));
      added.setLineStyle(
          series.style() == Series.Style.DASHED ? SeriesLines.DASH_DASH : SeriesLines.SOLID);
      added.setShowInLegend(!series.name().isEmpty());
      if (series.style() == Series.Style.BAND) {
        // XChart has no bands, so their error bars stand for them.
        added.setLineStyle(SeriesLines.NONE).setShowInLegend(false);
      }
    }
    PlotAxis x = plot.x();
    chart.getStyler().setXAxisLogarithmic(x.log());
    chart.getStyler().setXAxisMin(bound(x, x.low())).setXAxisMax(bound(x, x.high()));
    if (!x.numeric()) {
      chart.getStyler().setxAxisTickLabelsFormattingFunction(value -> label(x, value));
    }
    return chart;
  }

  /** To XChart, a null bound follows the data. */
  private static @Nullable Double bound(PlotAxis axis, double value) {
    return axis.shows(value) ? value : null;
  }

  static String label(PlotAxis axis, double value) {
    if (axis.dates()) {
      return Ticks.date(value, value == Math.rint(value) ? "uuuu-MM-dd" : "uuuu-MM-dd HH:mm");
    }
    int index = (int) value;
    return index == value && index >= 0 && index < axis.names().size()
        ? axis.names().get(index)
        : Words.number(value);
  }

  private static CategoryChart bars(Plot plot) {
    CategoryChart chart = new CategoryChart(WIDTH, HEIGHT);
    Legend legend = new Legend(plot);
    int[] all = IntStream.range(0, plot.x().names().size()).toArray();
    for (int i = 0; i < plot.bars().size() && all.length > 0; i++) {
      Series series = plot.bars().get(i);
      chart
          .addSeries(
              freeName(chart, series),
              plot.x().names().stream().map(name -> name.isEmpty() ? " " : name).toList(),
              Arrays.stream(shown(plot.y(), series.y())).boxed().toList(),
              series.error() == null
                  ? null
                  : Arrays.stream(errors(plot, series, all)).boxed().toList())
          .setFillColor(legend.colour(i));
    }
    return chart;
  }

  /** The points that XChart can take; it is slow on a long series, which is thinned. */
  private static int[] kept(Plot plot, Series series) {
    IntStream indices = IntStream.range(0, series.x().length);
    if (series.x().length > MOST_POINTS) {
      Viewport view = Viewport.of(Plot.of(Ranges.fixed(plot)), new Rectangle(WIDTH, HEIGHT));
      double[] x = view.x().at(series.x());
      double[] y = view.y().at(series.y());
      indices =
          Arrays.stream(
              series.style() == Series.Style.POINTS
                  ? Thinning.points(x, y, view.box())
                  : Thinning.line(x, y));
    }
    int[] kept = indices.filter(i -> plot.x().shows(series.x()[i])).toArray();
    return Arrays.stream(kept).anyMatch(i -> plot.y().shows(series.y()[i])) ? kept : new int[0];
  }

  private static double[] shown(PlotAxis axis, double[] values) {
    return Arrays.stream(values).map(value -> axis.shows(value) ? value : Double.NaN).toArray();
  }

  /** XChart throws on an error bar that reaches zero on a logarithmic axis. */
  private static double[] errors(Plot plot, Series series, int[] indices) {
    return Arrays.stream(indices)
        .mapToDouble(i -> plot.y().shows(series.y()[i] - series.errorAt(i)) ? series.errorAt(i) : 0)
        .toArray();
  }

  private static String freeName(Chart<?, ?> chart, Series series) {
    String base = series.name().isEmpty() ? "series" : series.name();
    String name = base;
    for (int copy = 2; chart.getSeriesMap().containsKey(name); copy++) {
      name = base + " (" + copy + ")";
    }
    return name;
  }
}
