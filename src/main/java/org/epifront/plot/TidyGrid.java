package org.epifront.plot;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.Table;

/** A table's rows, in any order and with gaps, arranged on the grid of their x and y values. */
record TidyGrid(PlotAxis x, PlotAxis y, PlotAxis value, Mark.Tiles tiles) {
  private static final long MOST_CELLS = 4096L * 4096;

  static TidyGrid of(Table table, String xName, String yName, String valueName) {
    PlotColumn x = PlotColumn.of(table, xName);
    PlotColumn y = PlotColumn.of(table, yName);
    PlotColumn value = PlotColumn.quantity(table, valueName);
    double[] xs = levels(x.values());
    double[] ys = levels(y.values());
    long cells = (long) xs.length * ys.length;
    if (cells > MOST_CELLS || cells > Math.max(10_000, 200L * table.rowCount())) {
      throw Words.refusal(
          "The %s rows have %s values of %s and %s of %s, which is no grid, or one of more than"
              + " 4096² cells. Draw scattered rows with Charts.dots.",
          table.rowCount(), xs.length, Words.quote(xName), ys.length, Words.quote(yName));
    }
    double[] grid = new double[(int) cells];
    Arrays.fill(grid, Double.NaN);
    for (int row = 0; row < table.rowCount(); row++) {
      double entry = value.values()[row];
      if (Double.isFinite(x.values()[row])
          && Double.isFinite(y.values()[row])
          && !Double.isNaN(entry)) {
        int cell = level(ys, y.values()[row]) * xs.length + level(xs, x.values()[row]);
        if (!Double.isNaN(grid[cell]) && grid[cell] != entry) {
          throw Words.refusal(
              "Several rows have %s = %s and %s = %s, with different values of %s. Filter or"
                  + " summarise the table to one row for each pair.",
              xName,
              PlotColumn.texts(table, xName).get(row),
              yName,
              PlotColumn.texts(table, yName).get(row),
              Words.quote(valueName));
        }
        grid[cell] = entry;
      }
    }
    return new TidyGrid(
        suited(x.axis(), xs), suited(y.axis(), ys), value.axis(), new Mark.Tiles(xs, ys, grid));
  }

  /** The distinct values in order; those that differ only by round-off count as one. */
  private static double[] levels(double[] values) {
    double[] sorted =
        Arrays.stream(values).filter(Double::isFinite).map(v -> v + 0.0).sorted().toArray();
    int count = 0;
    for (double value : sorted) {
      if (count == 0 || value - sorted[count - 1] > 1e-13 * Math.abs(value)) {
        sorted[count++] = value;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  private static int level(double[] levels, double value) {
    int found = Arrays.binarySearch(levels, value + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  /** Makes the axis logarithmic when the values grow by a steady factor, tenfold or more in all. */
  private static PlotAxis suited(PlotAxis axis, double[] levels) {
    int last = levels.length - 1;
    if (!axis.numeric() || last < 2 || levels[0] <= 0 || levels[last] < 9.99 * levels[0]) {
      return axis;
    }
    var steps =
        IntStream.range(0, last)
            .mapToDouble(i -> Math.log(levels[i + 1] / levels[i]))
            .summaryStatistics();
    return steps.getMax() < 1.5 * steps.getMin() ? axis.logarithmic() : axis;
  }
}
