package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * Finds the exact share of each cell that a polygon covers. Every edge adds, to the cells that it
 * crosses, the change in signed area on its right; a running sum along each row then gives the
 * shares. The cost is the length of the outline plus the cells of its bounding box.
 */
public final class Rasteriser {
  /** Running sums leave about this much in cells that are empty or full. */
  private static final double ROUND_OFF = 1e-11;

  /** Receives the cells that a polygon reaches. */
  public interface Visitor {
    void visit(int cell, double share);
  }

  private final CellGrid cells;
  private double[] changes = new double[0];
  private int left;
  private int bottom;
  private int width;
  private int height;

  public Rasteriser(CellGrid cells) {
    this.cells = cells;
  }

  /** Visits each polygon's cells in turn, so a cell may come more than once. */
  public void cover(Geometry polygons, Visitor visitor) {
    for (Polygon polygon : Geometries.polygons(polygons)) {
      cover(Geometries.rings(polygon), visitor);
    }
  }

  /** Covers one polygon: its shell, then its holes, each with x and y interleaved. */
  public void cover(List<double[]> rings, Visitor visitor) {
    List<double[]> scaled = new ArrayList<>(rings);
    scaled.replaceAll(this::inCellUnits);
    if (!frame(Geometries.bounds(scaled.get(0)))) {
      return;
    }
    for (int r = 0; r < scaled.size(); r++) {
      double[] ring = scaled.get(r);
      double sign = (Geometries.signedArea(ring) > 0) == (r == 0) ? -1 : 1;
      for (int k = 0, last = ring.length - 2; k < ring.length; last = k, k += 2) {
        edge(
            ring[last] - left, ring[last + 1] - bottom, ring[k] - left, ring[k + 1] - bottom, sign);
      }
    }
    // A polygon far smaller than a cell must not be taken for round-off.
    double least = ROUND_OFF * Math.min(1, Math.abs(Geometries.signedArea(scaled.get(0))));
    for (int j = 0; j < height; j++) {
      double share = 0;
      for (int i = 0; i < width; i++) {
        share += changes[j * (width + 1) + i];
        if (share > least) {
          visitor.visit((bottom + j) * cells.nx() + left + i, share > 1 - ROUND_OFF ? 1 : share);
        }
      }
    }
  }

  private double[] inCellUnits(double[] ring) {
    double[] scaled = new double[ring.length];
    for (int k = 0; k < ring.length; k += 2) {
      scaled[k] = (ring[k] - cells.x0()) / cells.hx();
      scaled[k + 1] = (ring[k + 1] - cells.y0()) / cells.hy();
    }
    return scaled;
  }

  /** Clears the part of the grid under the shell, and tells whether there is any. */
  private boolean frame(Envelope shell) {
    left = (int) Math.max(0, shell.getMinX());
    bottom = (int) Math.max(0, shell.getMinY());
    width = (int) Math.max(0, Math.min(cells.nx(), Math.ceil(shell.getMaxX()))) - left;
    height = (int) Math.max(0, Math.min(cells.ny(), Math.ceil(shell.getMaxY()))) - bottom;
    if (width <= 0 || height <= 0) {
      return false;
    }
    int size = (width + 1) * height;
    if (changes.length < size) {
      changes = new double[size];
    } else {
      Arrays.fill(changes, 0, size, 0);
    }
    return true;
  }

  private void edge(double xa, double ya, double xb, double yb, double sign) {
    if (ya > yb) {
      edge(xb, yb, xa, ya, -sign);
      return;
    }
    for (int j = (int) Math.max(0, ya); j < height && j < yb && ya < yb; j++) {
      double low = Math.max(ya, j);
      double high = Math.min(yb, j + 1);
      double from = xa + (xb - xa) * ((low - ya) / (yb - ya));
      double to = xa + (xb - xa) * ((high - ya) / (yb - ya));
      withinRow(j * (width + 1), Math.min(from, to), Math.max(from, to), sign * (high - low));
    }
  }

  private void withinRow(int row, double from, double to, double rise) {
    if (from >= width) {
      return;
    }
    if (to <= 0) {
      changes[row] += rise;
      return;
    }
    if (from == to) {
      withinCell(row, (int) from, from, rise);
      return;
    }
    if (from < 0) {
      changes[row] += rise * -from / (to - from);
    }
    for (int i = (int) Math.max(0, from); i < width && i < to; i++) {
      double start = Math.max(from, i);
      double end = Math.min(to, i + 1);
      withinCell(row, i, (start + end) / 2, rise * ((end - start) / (to - from)));
    }
  }

  private void withinCell(int row, int i, double middle, double rise) {
    changes[row + i] += rise * (i + 1 - middle);
    changes[row + i + 1] += rise * (middle - i);
  }
}
