package org.epifront.internal.figure.paint;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.Arrays;

/** Segments on the page, as the arrays that XChart takes: NaN lifts the pen. */
public final class Trace {
  private static final double DASH = 6;
  private static final double DASH_PERIOD = 11;

  private double[] x = new double[16];
  private double[] y = new double[16];
  private int size;
  private double phase;

  void point(double pageX, double pageY) {
    if (size == x.length) {
      x = Arrays.copyOf(x, 2 * size);
      y = Arrays.copyOf(y, 2 * size);
    }
    x[size] = pageX;
    y[size++] = pageY;
  }

  void segment(double x0, double y0, double x1, double y1) {
    if (size == 0 || Math.abs(x[size - 1] - x0) + Math.abs(y[size - 1] - y0) > 1e-6) {
      point(x0, Double.NaN);
      point(x0, y0);
    }
    point(x1, y1);
  }

  /** XChart restarts a dash pattern at every point, so the dashes are cut here. */
  void dashes(Line2D.Double line) {
    double length = line.getP1().distance(line.getP2());
    double dx = (line.x2 - line.x1) / length;
    double dy = (line.y2 - line.y1) / length;
    for (double start = -phase; start < length; start += DASH_PERIOD) {
      double from = Math.max(0, start);
      double to = Math.min(length, start + DASH);
      if (from < to) {
        segment(line.x1 + from * dx, line.y1 + from * dy, line.x1 + to * dx, line.y1 + to * dy);
      }
    }
    phase = (phase + length) % DASH_PERIOD;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Writes the segments as an SVG path. */
  public String path() {
    StringBuilder path = new StringBuilder();
    for (int k = 0; k < size; k++) {
      if (Double.isNaN(y[k])) {
        path.append('M');
      } else {
        append(path, k).append(' ');
      }
    }
    return path.toString();
  }

  /** Writes the points as an SVG path of no length, which round caps show as dots. */
  public String dots() {
    StringBuilder path = new StringBuilder();
    for (int k = 0; k < size; k++) {
      append(path.append('M'), k).append("h0");
    }
    return path.toString();
  }

  private StringBuilder append(StringBuilder path, int k) {
    return tenths(tenths(path, x[k]).append(','), y[k]);
  }

  /** Positions on the page are never negative. */
  private static StringBuilder tenths(StringBuilder path, double position) {
    long tenths = Math.round(10 * Math.max(0, position));
    return path.append(tenths / 10).append('.').append(tenths % 10);
  }

  /** Distances from the left of the box. */
  double[] across(Rectangle box) {
    return Arrays.stream(x, 0, size).map(value -> value - box.x).toArray();
  }

  /** Heights above the bottom of the box. */
  double[] up(Rectangle box) {
    return Arrays.stream(y, 0, size).map(value -> box.getMaxY() - value).toArray();
  }
}
