package org.epifront.plot;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Tables of known functions. */
final class Tables {
  private Tables() {}

  static double[] spaced(double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> from + (to - from) * i / (count - 1))
        .toArray();
  }

  /** The columns x, and f, g, h, ... for the functions. */
  static Table curves(double[] x, DoubleUnaryOperator... functions) {
    Table table = Table.create(DoubleColumn.create("x", x));
    for (int k = 0; k < functions.length; k++) {
      table.addColumns(
          DoubleColumn.create(Character.toString('f' + k), Arrays.stream(x).map(functions[k])));
    }
    return table;
  }

  /** The columns x, y and v, with a row for each pair. */
  static Table grid(double[] x, double[] y, DoubleBinaryOperator function) {
    double[][] columns = new double[3][x.length * y.length];
    Arrays.setAll(columns[0], row -> x[row / y.length]);
    Arrays.setAll(columns[1], row -> y[row % y.length]);
    Arrays.setAll(columns[2], row -> function.applyAsDouble(columns[0][row], columns[1][row]));
    return Table.create(
        DoubleColumn.create("x", columns[0]),
        DoubleColumn.create("y", columns[1]),
        DoubleColumn.create("v", columns[2]));
  }
}
