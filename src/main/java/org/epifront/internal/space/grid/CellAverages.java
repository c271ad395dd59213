package org.epifront.internal.space.grid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.mean.BoxMean;

/** Gives a formula in x and y its value on every cell of a grid, as {@link BoxMean} defines it. */
final class CellAverages {
  private CellAverages() {}

  static double[] of(Expr expr, Features features, Grid grid) {
    BoxMean mean = new BoxMean(expr, features, grid.spacing().largest());
    BitSet rough = RoughCells.of(grid, mean::isPlainOver);
    int width = grid.xs().count();
    Map<String, double[]> columns = new HashMap<>();
    Columnwise along = new Columnwise(columns::get);
    Expr rest = tabulatedInX(expr, grid, columns);
    double[] values = new double[grid.size()];
    double[] line = new double[width];
    int place = 0;
    for (int row = 0; row < grid.ys().count(); row++) {
      Expr y = Expr.number(grid.ys().centre(row));
      along.into(line, rest.substitute(variable -> variable.name().equals("y") ? y : variable));
      for (int column = 0; column < width && place < values.length; column++) {
        int cell = row * width + column;
        if (grid.cell(place) == cell) {
          values[place++] = rough.get(cell) ? mean.over(grid.box(column, row)) : line[column];
        }
      }
    }
    return values;
  }

  /** Works out the parts that depend on x alone once for all rows, and names them. */
  private static Expr tabulatedInX(Expr expr, Grid grid, Map<String, double[]> columns) {
    double[] xs = new double[grid.xs().count()];
    Arrays.setAll(xs, grid.xs()::centre);
    Columnwise atCentres = new Columnwise(name -> xs);
    return expr.replace(
        part -> part.uses("x"::equals) && !part.uses("y"::equals),
        part -> {
          String name = "#" + columns.size();
          columns.put(name, atCentres.into(new double[xs.length], part));
          return new Expr.Var(name);
        });
  }
}
