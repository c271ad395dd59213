package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Thinning;
import org.epifront.internal.figure.scale.Viewport;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Has XChart paint curves, points and bars inside the axes that all plots share. XChart's own axes
 * are left out: they tick evenly spaced data at the data, slowly, and cannot hold a map.
 */
public final class SeriesPainter {
  public static final double LINE_WIDTH = 1.8;
  public static final int MARKER_SIZE = 7;

  private static final Color CLEAR = new Color(0, 0, 0, 0);
  private static final double BAR_FILL = 0.75;
  private static final int BAND_ALPHA = 56;

  /** The chart overhangs the axes by this much, so that a line along an edge is not cut in half. */
  private static final int OVERHANG = 4;

  private final Viewport view;
  private final Rectangle canvas;
  private final XYChart chart = new XYChart(1, 1);

  private SeriesPainter(Viewport view) {
    this.view = view;
    canvas = new Rectangle(view.box());
    canvas.grow(OVERHANG, OVERHANG);
    strip(chart.getStyler());
    chart.getStyler().setXAxisMin(0.0).setXAxisMax(canvas.getWidth());
    chart.getStyler().setYAxisMin(0.0).setYAxisMax(canvas.getHeight());
  }

  static void paint(Pen pen, Viewport view, Plot plot, Legend legend) {
    if (plot.barsAndSeries().isEmpty()) {
      return;
    }
    SeriesPainter painter = new SeriesPainter(view);
    if (!plot.bars().isEmpty() && !plot.x().names().isEmpty()) {
      painter.paintBars(pen, plot, legend);
    }
    int points = 0;
    for (int i = 0; i < plot.series().size(); i++) {
      Series series = plot.series().get(i);
      Color colour = legend.colour(plot.bars().size() + i);
      if (series.style() == Series.Style.BAND) {
        painter.paintBand(pen, series, colour);
      } else {
        painter.add(series, colour, legend.cased());
      }
      points += series.style() == Series.Style.POINTS ? series.x().length : 0;
    }
    painter.chart.getStyler().setMarkerSize(points > 2000 ? 2 : points > 200 ? 4 : MARKER_SIZE);
    paintChart(pen, painter.chart, painter.canvas);
  }

  /** Bands show through one another. */
  static Color shade(Color colour) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), BAND_ALPHA);
  }

  private void paintBand(Pen pen, Series series, Color colour) {
    double[] x = view.x().at(series.x());
    Path2D band = new Path2D.Double();
    for (int from = 0, to = 0; from < x.length; from = ++to) {
      while (to < x.length && Double.isFinite(x[to] + series.y()[to])) {
        to++;
      }
      for (int k = 0; k < 2 * (to - from); k++) {
        boolean upper = k < to - from;
        int i = upper ? from + k : 2 * to - from - 1 - k;
        double y = within(view.y().at(series.y()[i] + (upper ? 1 : -1) * series.errorAt(i)));
        if (k == 0) {
          band.moveTo(x[i], y);
        } else {
          band.lineTo(x[i], y);
        }
      }
    }
    Area inside = new Area(band);
    inside.intersect(new Area(view.box()));
    pen.fill(inside, shade(colour));
  }

  private void add(Series series, Color colour, boolean cased) {
    Trace line = new Trace();
    Trace markers = new Trace();
    Trace errors = new Trace();
    boolean points = series.style() == Series.Style.POINTS;
    if (!points) {
      follow(view, series, line, markers);
    }
    if (points || series.error() != null) {
      double[] x = view.x().at(series.x());
      double[] y = view.y().at(series.y());
      for (int i : Thinning.points(x, y, view.box())) {
        addErrorBar(errors, x[i], series, i);
        if (points) {
          markers.point(x[i], y[i]);
        }
      }
    }
    if (cased) {
      addLine(line, Pen.INK, LINE_WIDTH + 1.6);
      addMarkers(markers, colour, true);
    }
    addLine(errors, colour, 1.1);
    addLine(line, colour, LINE_WIDTH);
    if (!cased) {
      addMarkers(markers, colour, false);
    }
  }

  /** Traces a line. A point between two gaps gets a marker, or it would not show at all. */
  public static void follow(Viewport view, Series series, Trace line, Trace markers) {
    double[] x = view.x().at(series.x());
    double[] y = view.y().at(series.y());
    boolean dashed = series.style() == Series.Style.DASHED;
    int[] kept = Thinning.line(x, y);
    Line2D.Double segment = new Line2D.Double();
    for (int k = 0; k < kept.length; k++) {
      int i = kept[k];
      boolean first = k == 0 || Double.isNaN(x[kept[k - 1]] + y[kept[k - 1]]);
      boolean last = k + 1 == kept.length || Double.isNaN(x[kept[k + 1]] + y[kept[k + 1]]);
      int next = last ? i : kept[k + 1];
      segment.setLine(x[i], y[i], x[next], y[next]);
      if ((last && !first) || !view.clip(segment)) {
        continue;
      }
      if (last) {
        markers.point(x[i], y[i]);
      } else if (dashed) {
        line.dashes(segment);
      } else {
        line.segment(segment.x1, segment.y1, segment.x2, segment.y2);
      }
    }
  }

  private void addErrorBar(Trace trace, double x, Series series, int index) {
    double error = series.errorAt(index);
    if (error > 0 && view.y().axis().shows(series.y()[index])) {
      double top = view.y().at(series.y()[index] + error);
      double bottom = view.y().at(series.y()[index] - error);
      trace.segment(x, within(top), x, within(bottom));
      for (double end : new double[] {top, bottom}) {
        if (end == within(end)) {
          trace.segment(x - 3, end, x + 3, end);
        }
      }
    }
  }

  /** Limits a height to the box; what a logarithmic axis cannot show lies at its bottom. */
  private double within(double y) {
    Rectangle box = view.box();
    return Double.isNaN(y) ? box.getMaxY() : Math.max(box.getMinY(), Math.min(box.getMaxY(), y));
  }

  private void addLine(Trace trace, Color colour, double width) {
    if (!trace.isEmpty()) {
      XYSeries added = addTrace(trace);
      added.setMarker(SeriesMarkers.NONE);
      added.setLineColor(colour).setLineStyle(Pen.stroke(width));
    }
  }

  private void addMarkers(Trace trace, Color colour, boolean cased) {
    if (!trace.isEmpty()) {
      XYSeries added = addTrace(trace);
      added.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter);
      added.setMarker(cased ? new CasedCircle() : SeriesMarkers.CIRCLE).setMarkerColor(colour);
    }
  }

  private XYSeries addTrace(Trace trace) {
    return chart.addSeries(
        "#" + chart.getSeriesMap().size(), trace.across(canvas), trace.up(canvas));
  }

  private void paintBars(Pen pen, Plot plot, Legend legend) {
    Rectangle box = view.box();
    double base = within(view.y().at(0));
    CategoryChart bars = new CategoryChart(1, 1);
    strip(bars.getStyler());
    bars.getStyler().setAvailableSpaceFill(BAR_FILL);
    bars.getStyler().setYAxisMin(base - box.getMaxY()).setYAxisMax(base - box.getMinY());
    double[] slots = IntStream.range(0, plot.x().names().size()).asDoubleStream().toArray();
    Trace errors = new Trace();
    for (int k = 0; k < plot.bars().size(); k++) {
      Series series = plot.bars().get(k);
      double[] heights = new double[slots.length];
      for (int i = 0; i < slots.length; i++) {
        double top = view.y().at(series.y()[i]);
        heights[i] = Double.isNaN(top) ? 0 : base - within(top);
        double centre = i + BAR_FILL * ((k + 0.5) / plot.bars().size() - 0.5);
        addErrorBar(errors, view.x().at(centre), series, i);
      }
      bars.addSeries("#" + k, slots, heights).setFillColor(legend.colour(k));
    }
    paintChart(pen, bars, box);
    addLine(errors, Pen.INK, 1.1);
  }

  private static void paintChart(Pen pen, Chart<?, ?> chart, Rectangle box) {
    if (!chart.getSeriesMap().isEmpty()) {
      AffineTransform before = pen.graphics().getTransform();
      pen.graphics().translate(box.x, box.y);
      chart.paint(pen.graphics(), box.width, box.height);
      pen.graphics().setTransform(before);
    }
  }

  private static void strip(AxesChartStyler style) {
    style.setChartBackgroundColor(CLEAR).setPlotBackgroundColor(CLEAR).setPlotBorderVisible(false);
    style
        .setChartTitleVisible(false)
        .setLegendVisible(false)
        .setChartPadding(0)
        .setPlotContentSize(1);
    style.setAxisTicksVisible(false).setAxisTitlesVisible(false).setPlotGridLinesVisible(false);
    style.setPlotTicksMarksVisible(false).setPlotMargin(0);
    // XChart computes ticks even when they are hidden, unless there is no room for one.
    style
        .setXAxisTickMarkSpacingHint(Integer.MAX_VALUE)
        .setYAxisTickMarkSpacingHint(Integer.MAX_VALUE);
  }

  /** A marker that shows on any colour. */
  private static final class CasedCircle extends org.knowm.xchart.style.markers.Marker {
    @Override
    public void paint(Graphics2D graphics, double x, double y, int size) {
      Shape circle = new Ellipse2D.Double(x - size / 2.0, y - size / 2.0, size, size);
      graphics.fill(circle);
      graphics.setColor(Pen.INK);
      graphics.setStroke(Pen.stroke(0.8));
      graphics.draw(circle);
    }
  }
}
