package org.epifront.internal.figure.scale;

import org.epifront.internal.figure.model.PlotAxis;

/** Gathers the least and greatest values that an axis can show. */
public final class DataRange {
  private final PlotAxis axis;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  public DataRange(PlotAxis axis) {
    this.axis = axis;
  }

  void add(double value) {
    if (axis.shows(value)) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
  }

  public void add(double[] values) {
    for (double value : values) {
      add(value);
    }
  }

  /** Whether a value, if there is one, is clear of both ends. */
  boolean isWithin(double value) {
    return value != least && value != greatest;
  }

  boolean covers(double value) {
    double slack = 1e-9 * (greatest - least);
    return value >= least - slack && value <= greatest + slack;
  }

  public boolean isEmpty() {
    return least > greatest;
  }

  /** Closes a colour scale, which starts at 0 if the data all but reach it. */
  public PlotAxis closeColours(PlotAxis open) {
    boolean nearZero =
        Double.isNaN(open.low())
            && !open.log()
            && !isEmpty()
            && Math.abs(least) < 1e-3 * greatest
            && least > -1e-9 * greatest;
    return close(nearZero ? open.between(0, open.high()) : open, 0);
  }

  /** Fills the open bounds of {@code open}, leaving a fraction of the span free at each end. */
  PlotAxis close(PlotAxis open, double margin) {
    boolean lowGiven = open.shows(open.low());
    boolean highGiven = open.shows(open.high());
    if (!open.names().isEmpty() && !lowGiven && !highGiven) {
      return open.between(-0.5, open.names().size() - 0.5);
    }
    boolean log = open.log();
    double fallback = lowGiven ? open.low() : highGiven ? open.high() : log ? 1 : 0;
    double low = Scale.warp(lowGiven ? open.low() : isEmpty() ? fallback : least, log);
    double high = Scale.warp(highGiven ? open.high() : isEmpty() ? fallback : greatest, log);
    double size = Math.max(Math.abs(low), Math.abs(high));
    if (high - low > Math.max(1e-12 * size, log ? 1e-12 : 1e-300)) {
      double free = margin * high - margin * low;
      return open.between(
          lowGiven ? open.low() : margin == 0 ? least : Scale.unwarp(low - free, log),
          highGiven ? open.high() : margin == 0 ? greatest : Scale.unwarp(high + free, log));
    }
    // One value, or none, or data wholly beyond a given bound: make some room around it.
    double limit = log ? 307 : 1e308;
    double centre = Math.max(-limit, Math.min(limit, highGiven && !lowGiven ? high : low));
    double room = log || open.dates() || Math.abs(centre) < 1e-290 ? 1 : 0.1 * Math.abs(centre);
    boolean upward = lowGiven != highGiven ? lowGiven : !log && centre == 0 && margin == 0;
    boolean downward = highGiven && !lowGiven;
    return open.between(
        Scale.unwarp(upward ? centre : centre - room, log),
        Scale.unwarp(downward ? centre : centre + room, log));
  }
}
