package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Thinning;
import org.epifront.internal.figure.scale.Viewport;

/** Paints a plot's bars, curves, points and error bars. */
public final class SeriesPainter {
  public static final double LINE_WIDTH = 1.8;
  public static final int MARKER_SIZE = 7;
  public static final float DASH = 6;
  public static final float DASH_GAP = 5;

  /** The share of the room between two names that a group of bars takes. */
  private static final double BAR_FILL = 0.75;

  private static final double ERROR_BAR_WIDTH = 1.1;

  /** Java2D is slow on a long path that crosses itself, so one that turns back comes in pieces. */
  private static final int LEFTWARD_IN_A_PIECE = 32;

  private final Pen pen;
  private final Viewport view;
  private final Legend legend;

  SeriesPainter(Pen pen, Viewport view, Legend legend) {
    this.pen = pen;
    this.view = view;
    this.legend = legend;
  }

  void paint(Plot plot) {
    paintBars(plot.bars());
    int points =
        plot.series().stream()
            .filter(s -> s.style() == Series.Style.POINTS)
            .mapToInt(s -> s.x().length)
            .sum();
    int markerSize = points > 2000 ? 2 : points > 200 ? 4 : MARKER_SIZE;
    for (int i = 0; i < plot.series().size(); i++) {
      paintSeries(plot.series().get(i), legend.colour(plot.bars().size() + i), markerSize);
    }
  }

  private void paintSeries(Series series, Color colour, int markerSize) {
    boolean points = series.style() == Series.Style.POINTS;
    boolean cased = legend.cased();
    List<Point2D> markers = new ArrayList<>();
    if (points || series.error() != null) {
      double[] x = view.x().at(series.x());
      double[] y = view.y().at(series.y());
      for (int i : Thinning.points(x, y, view.box())) {
        paintErrorBar(x[i], series, i, colour);
        if (points) {
          markers.add(new Point2D.Double(x[i], y[i]));
        }
      }
    }
    if (!points) {
      List<Path2D> line = trace(view, series, markers);
      paintLine(pen, line, colour, series.style() == Series.Style.DASHED, cased);
    }
    markers.forEach(at -> pen.dot(at.getX(), at.getY(), markerSize / 2.0, colour, cased));
  }

  /** The visible line. A point between two gaps joins the markers, or it would not show at all. */
  public static List<Path2D> trace(Viewport view, Series series, List<Point2D> markers) {
    double[] x = view.x().at(series.x());
    double[] y = view.y().at(series.y());
    int[] kept = Thinning.line(x, y);
    List<Path2D> pieces = new ArrayList<>();
    int leftward = 0;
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
        markers.add(segment.getP1());
        continue;
      }
      if (pieces.isEmpty() || (segment.x2 < segment.x1 && ++leftward % LEFTWARD_IN_A_PIECE == 0)) {
        pieces.add(new Path2D.Double());
      }
      Path2D line = pieces.get(pieces.size() - 1);
      Point2D end = line.getCurrentPoint();
      if (end == null || end.distance(segment.x1, segment.y1) > 1e-6) {
        line.moveTo(segment.x1, segment.y1);
      }
      line.lineTo(segment.x2, segment.y2);
    }
    return pieces;
  }

  /** A cased line has dark edges, so that it shows on any colour. */
  static void paintLine(Pen pen, List<Path2D> pieces, Color colour, boolean dashed, boolean cased) {
    float[] dashes = dashed ? new float[] {DASH, DASH_GAP} : null;
    if (cased) {
      pieces.forEach(piece -> pen.draw(piece, Pen.INK, LINE_WIDTH + 1.6, dashes));
    }
    pieces.forEach(piece -> pen.draw(piece, colour, LINE_WIDTH, dashes));
  }

  private void paintBars(List<Series> bars) {
    double base = within(view.y().at(0));
    for (int k = 0; k < bars.size(); k++) {
      Series series = bars.get(k);
      for (int i = 0; i < series.y().length; i++) {
        double left = view.x().at(i + BAR_FILL * (k / (double) bars.size() - 0.5));
        double right = view.x().at(i + BAR_FILL * ((k + 1.0) / bars.size() - 0.5));
        double top = view.y().at(series.y()[i]);
        if (!Double.isNaN(top)) {
          Rectangle2D bar = new Rectangle2D.Double();
          bar.setFrameFromDiagonal(left, base, right, within(top));
          pen.fill(bar, legend.colour(k));
          paintErrorBar(bar.getCenterX(), series, i, Pen.INK);
        }
      }
    }
  }

  private void paintErrorBar(double x, Series series, int index, Color colour) {
    double error = series.errorAt(index);
    if (error > 0) {
      double top = view.y().at(series.y()[index] + error);
      double bottom = view.y().at(series.y()[index] - error);
      pen.draw(new Line2D.Double(x, within(top), x, within(bottom)), colour, ERROR_BAR_WIDTH);
      for (double end : new double[] {top, bottom}) {
        if (end == within(end)) {
          pen.draw(new Line2D.Double(x - 3, end, x + 3, end), colour, ERROR_BAR_WIDTH);
        }
      }
    }
  }

  /** Limits a height to the box; what a logarithmic axis cannot show lies at its bottom. */
  private double within(double y) {
    Rectangle box = view.box();
    return Double.isNaN(y) ? box.getMaxY() : Math.max(box.getMinY(), Math.min(box.getMaxY(), y));
  }
}
