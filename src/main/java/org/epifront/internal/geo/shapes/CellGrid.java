package org.epifront.internal.geo.shapes;

import java.util.function.IntPredicate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** A grid of rectangles whose lower left corner is (x0, y0). Cell (i, j) has index j * nx + i. */
public record CellGrid(double x0, double y0, double hx, double hy, int nx, int ny) {
  public int size() {
    return nx * ny;
  }

  public Envelope bounds() {
    return new Envelope(x0, x0 + nx * hx, y0, y0 + ny * hy);
  }

  public double centreX(int cell) {
    return x0 + (cell % nx + 0.5) * hx;
  }

  public double centreY(int cell) {
    int row = cell / nx;
    return y0 + (row + 0.5) * hy;
  }

  /** The cell that holds a point, the grid's border included, or -1. */
  public int indexOf(double x, double y) {
    double u = (x - x0) / hx;
    double v = (y - y0) / hy;
    double slack = 1e-9;
    if (!(u >= -slack && u <= nx + slack && v >= -slack && v <= ny + slack)) {
      return -1;
    }
    return Math.min(ny - 1, (int) v) * nx + Math.min(nx - 1, (int) u);
  }

  /** The nearest cell that is inside, from square rings of cells out to a radius; else -1. */
  public int nearest(int cell, IntPredicate inside, int radius) {
    if (inside.test(cell)) {
      return cell;
    }
    int column = cell % nx;
    int row = cell / nx;
    double step = Math.min(hx, hy);
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int ring = 1; ring <= Math.min(radius, Math.max(nx, ny)) && ring * step < least; ring++) {
      for (int j = Math.max(0, row - ring); j <= Math.min(ny - 1, row + ring); j++) {
        int stride = Math.abs(j - row) == ring ? 1 : 2 * ring;
        for (int i = column - ring; i <= column + ring; i += stride) {
          if (i >= 0 && i < nx && inside.test(j * nx + i)) {
            double distance = Math.hypot((i - column) * hx, (j - row) * hy);
            if (distance < least) {
              least = distance;
              best = j * nx + i;
            }
          }
        }
      }
    }
    return best;
  }

  /** The fraction of each cell that valid polygons cover, exact but for round-off. */
  public double[] coverage(Geometry polygons) {
    double[] covered = new double[size()];
    new Rasteriser(this)
        .cover(polygons, (cell, share) -> covered[cell] = Math.min(1, covered[cell] + share));
    return covered;
  }
}
