package org.epifront.internal.figure.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One curve. A point that is not finite leaves a gap. Series of one name and different styles share
 * a colour, and one with an empty name stays out of the legend.
 *
 * @param error the half-height of each point's error bar
 */
public record Series(String name, double[] x, double[] y, Style style, double @Nullable [] error) {
  /** How the points are shown. */
  public enum Style {
    LINE,
    DASHED,
    POINTS,
    /** A shaded stretch, of the error to either side. */
    BAND
  }

  public static Series line(String name, double[] x, double[] y) {
    return new Series(name, x, y, Style.LINE, null);
  }

  public static Series band(String name, double[] x, double[] low, double[] high) {
    double[] middle =
        IntStream.range(0, x.length).mapToDouble(i -> (high[i] + low[i]) / 2).toArray();
    return new Series(
        name,
        x,
        middle,
        Style.BAND,
        IntStream.range(0, x.length).mapToDouble(i -> high[i] - middle[i]).toArray());
  }

  public static Series bars(String name, double[] heights) {
    return line(name, new double[0], heights);
  }

  public Series named(String text) {
    return new Series(text, x, y, style, error);
  }

  Series moved(double across) {
    return new Series(
        name, Arrays.stream(x).map(value -> value + across).toArray(), y, style, error);
  }

  Series dashed() {
    return style == Style.LINE ? new Series(name, x, y, Style.DASHED, error) : this;
  }

  /** The half-height of a point's error bar, or 0 where it has none. */
  public double errorAt(int index) {
    return error == null || !Double.isFinite(error[index]) ? 0 : Math.abs(error[index]);
  }
}
