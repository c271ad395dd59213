package org.epifront.internal.space.operator;

import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Axis;

/** The rates of decay ρ in u = exp(−ρ·x) φ, with φ periodic. */
public record Tilt(double x, double y) {
  public static final Tilt NONE = new Tilt(0, 0);

  public boolean isNone() {
    return x == 0 && y == 0;
  }

  public double length() {
    return Math.hypot(x, y);
  }

  /** Gives the factor on what comes from so many columns and rows away. */
  public double factor(Grid grid, int columns, int rows) {
    return Math.exp(-x * columns * grid.xs().step() - y * rows * grid.ys().step());
  }

  /** Tilts a matrix of short-range entries over compartments that all live on one cell. */
  public SparseMatrix applyTo(SparseMatrix local, Grid grid) {
    int reach = 4;
    int side = 2 * reach + 1;
    double[] factors = new double[side * side];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = factor(grid, k % side - reach, k / side - reach);
    }
    double[] values = local.values().clone();
    for (int row = 0; row < local.size(); row++) {
      int here = row % grid.size();
      int column = grid.column(here);
      int line = grid.row(here);
      for (int k = local.rowStart()[row]; k < local.rowStart()[row + 1]; k++) {
        int there = local.columns()[k] % grid.size();
        int across = shortest(grid.xs(), grid.column(there) - column);
        int up = shortest(grid.ys(), grid.row(there) - line);
        values[k] *= factors[(up + reach) * side + across + reach];
      }
    }
    return new SparseMatrix(local.rowStart(), local.columns(), values);
  }

  private static int shortest(Axis axis, int cells) {
    return 2 * cells > axis.count()
        ? cells - axis.count()
        : 2 * cells < -axis.count() ? cells + axis.count() : cells;
  }
}
