package org.epifront.internal.figure.scale;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;

/** Reads a field or tiles as a grid of at most so many cells, by keeping every so many. */
public final class Tiling {
  private Tiling() {}

  /** Takes the first field or tiles of a filled plot, within its closed ranges. */
  public static Mark.Tiles of(Plot plot, int most) {
    Mark.Tiles all =
        plot.marks().stream()
            .filter(mark -> mark instanceof Mark.Field || mark instanceof Mark.Tiles)
            .map(mark -> mark instanceof Mark.Field field ? tiles(field) : (Mark.Tiles) mark)
            .findFirst()
            .orElseThrow();
    int[] columns = within(plot.x(), all.x());
    int[] rows = within(plot.y(), all.y());
    // The short side keeps all its cells if it has few.
    int across = Math.max((int) Math.sqrt(1.5 * most), most / Math.max(1, rows.length));
    int[] keptColumns = spread(columns, across);
    int[] keptRows = spread(rows, most / Math.max(1, keptColumns.length));
    double[] values = new double[keptColumns.length * keptRows.length];
    Arrays.setAll(
        values,
        k ->
            all.values()[
                keptRows[k / keptColumns.length] * all.x().length
                    + keptColumns[k % keptColumns.length]]);
    return new Mark.Tiles(
        Thinning.pick(all.x(), keptColumns), Thinning.pick(all.y(), keptRows), values);
  }

  private static Mark.Tiles tiles(Mark.Field field) {
    return new Mark.Tiles(
        centres(field.x0(), field.x1(), field.nx()),
        centres(field.y0(), field.y1(), field.ny()),
        field.values());
  }

  private static double[] centres(double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToDouble(k -> from + (k + 0.5) * (to - from) / count)
        .toArray();
  }

  /** The cells whose centres are on an axis, or else the one nearest to its start. */
  private static int[] within(PlotAxis axis, double[] centres) {
    int[] inside =
        IntStream.range(0, centres.length)
            .filter(k -> centres[k] >= axis.low() && centres[k] <= axis.high())
            .toArray();
    return inside.length > 0
        ? inside
        : IntStream.range(0, centres.length)
            .boxed()
            .min(Comparator.comparingDouble(k -> Math.abs(centres[k] - axis.low())))
            .stream()
            .mapToInt(Integer::intValue)
            .toArray();
  }

  private static int[] spread(int[] indices, int most) {
    int stride = Math.max(1, (indices.length + most - 1) / most);
    return IntStream.iterate(
            (indices.length - 1) % stride / 2, k -> k < indices.length, k -> k + stride)
        .map(k -> indices[k])
        .toArray();
  }
}
