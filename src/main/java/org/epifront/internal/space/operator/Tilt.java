package org.epifront.internal.space.operator;

import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.space.mesh.Mesh;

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
  double factor(Mesh mesh, int columns, int rows) {
    return Math.exp(-x * columns * mesh.spacing().x() - y * rows * mesh.spacing().y());
  }

  /** Tilts a matrix of short-range entries over compartments that all live on one cell. */
  public SparseMatrix applyTo(SparseMatrix local, Mesh mesh) {
    if (isNone()) {
      return local;
    }
    int reach = 4;
    int side = 2 * reach + 1;
    double[] factors = new double[side * side];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = factor(mesh, k % side - reach, k / side - reach);
    }
    int columns = mesh.columns();
    double[] values = local.values().clone();
    for (int row = 0; row < local.size(); row++) {
      int here = mesh.cell(row % mesh.size());
      for (int k = local.rowStart()[row]; k < local.rowStart()[row + 1]; k++) {
        int there = mesh.cell(local.columns()[k] % mesh.size());
        int across = shortest(columns, there % columns - here % columns);
        int up = shortest(mesh.rows(), there / columns - here / columns);
        values[k] *= factors[(up + reach) * side + across + reach];
      }
    }
    return new SparseMatrix(local.rowStart(), local.columns(), values);
  }

  private static int shortest(int count, int cells) {
    return 2 * cells > count ? cells - count : 2 * cells < -count ? cells + count : cells;
  }
}
