package org.epifront.internal.figure.scale;

import org.epifront.internal.figure.model.PlotAxis;

/** Maps the values of a closed axis to positions between two pixels. */
public final class Scale {
  private final PlotAxis axis;
  private final double from;
  private final double to;
  private final double low;
  private final double halfSpan;

  public Scale(PlotAxis axis, double from, double to) {
    this.axis = axis;
    this.from = from;
    this.to = to;
    low = warp(axis.low(), axis.log());
    // Halves, since the span of two finite numbers can overflow.
    halfSpan = warp(axis.high(), axis.log()) / 2 - low / 2;
  }

  static double warp(double value, boolean log) {
    return log ? Math.log10(value) : value;
  }

  static double unwarp(double warped, boolean log) {
    double value = log ? Math.max(Double.MIN_VALUE, Math.pow(10, warped)) : warped;
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
  }

  public PlotAxis axis() {
    return axis;
  }

  /** The position of a value, or NaN where the axis cannot show it. */
  public double at(double value) {
    if (!axis.shows(value)) {
      return Double.NaN;
    }
    double fraction = (warp(value, axis.log()) / 2 - low / 2) / halfSpan;
    return from + Math.max(-1e9, Math.min(1e9, fraction)) * (to - from);
  }

  public double[] at(double[] values) {
    double[] positions = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      positions[i] = at(values[i]);
    }
    return positions;
  }

  /** The value at a fraction of the way from the low bound to the high one. */
  public double valueAt(double fraction) {
    return unwarp(low + fraction * halfSpan + fraction * halfSpan, axis.log());
  }
}
