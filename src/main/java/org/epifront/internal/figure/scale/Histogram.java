package org.epifront.internal.figure.scale;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;

/** The outline of a histogram, whose heights are shares of all the values. */
public record Histogram(double[] x, double[] y) {
  /** Takes the left edge of the first bin, which no value is below. */
  public static Histogram of(double[] values, double left, double width) {
    int bins = (int) ((StatUtils.max(values) - left) / width) + 1;
    double[] counts = new double[bins];
    Arrays.stream(values).forEach(value -> counts[(int) ((value - left) / width)]++);
    double[] x =
        IntStream.range(0, 2 * bins + 2)
            .mapToDouble(k -> left + width * Math.floorDiv(k, 2))
            .toArray();
    double[] y =
        IntStream.range(0, x.length)
            .mapToDouble(k -> k == 0 || k == x.length - 1 ? 0 : counts[(k - 1) / 2] / values.length)
            .toArray();
    return new Histogram(x, y);
  }

  public Plot plot(PlotAxis across, String label) {
    return Plot.ofSeries(
        across,
        PlotAxis.of(label),
        List.of(Series.band(label, x, new double[x.length], y), Series.line(label, x, y)));
  }
}
