package org.epifront.internal.geo.layer;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.Supplier;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.Rasteriser;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Lays each cell of a layer's grid, as a polygon, on a habitat's cells. Neighbours share their
 * corners, so no count is lost or doubled. The grid is read a patch at a time.
 */
final class GridOverlay {
  /** A grid's cell is drawn with edges of at most this many km, since they curve. */
  private static final double LONGEST_EDGE = 14;

  /** Of more cells than this, corners are interpolated and the result is remembered. */
  private static final int MANY = 1_000_000;

  /**
   * @param covered the share of each cell on which the layer has a value
   * @param weighted the sum of value, or density, times share
   * @param claimed in a cell on the border, the covered share that is known to lie inside
   * @param belonging the density that this brings, which is no part of {@code weighted}
   */
  record Sums(double[] covered, double[] weighted, double[] claimed, double[] belonging) {}

  private final LayerData layer;
  private final Raster raster;
  private final GridPlacement placement;
  private final CellGrid cells;
  private final Rasteriser rasteriser;
  private final Sums sums;
  private final double[] room;
  private final Geometry ground;
  private @Nullable Border border;
  private boolean onTheBorder;

  private GridOverlay(
      LayerData layer,
      Raster raster,
      GridPlacement placement,
      CellGrid cells,
      double[] room,
      Geometry ground) {
    this.room = room;
    this.ground = ground;
    this.layer = layer;
    this.raster = raster;
    this.placement = placement;
    this.cells = cells;
    rasteriser = new Rasteriser(cells);
    sums =
        new Sums(
            new double[cells.size()],
            new double[cells.size()],
            new double[cells.size()],
            new double[cells.size()]);
  }

  static Sums of(
      LayerData layer,
      LayerSource.Gridded grid,
      CellGrid cells,
      double[] room,
      Geometry ground,
      Projection projection,
      String what) {
    GridPlacement placement = new GridPlacement(grid, projection, what);
    List<Window> windows = placement.windows(cells.bounds());
    boolean few = windows.stream().mapToLong(Window::size).sum() <= MANY;
    Supplier<Sums> pass =
        () ->
            new GridOverlay(layer, grid.raster(), placement, cells, room, ground)
                .over(windows, few);
    return few && grid.raster().isInMemory()
        ? pass.get()
        : grid.raster()
            .remembered(
                List.of(
                    cells, DoubleBuffer.wrap(room), projection, layer.perArea(), layer.fallback()),
                Sums.class,
                pass);
  }

  private Sums over(List<Window> windows, boolean exact) {
    int pieces = (int) Math.min(3000, Math.ceil(placement.curvedSide() / LONGEST_EDGE));
    for (Window window : windows) {
      raster.patches(window).forEach(patch -> add(patch, pieces, exact));
    }
    return sums;
  }

  private void add(Window patch, int pieces, boolean exact) {
    double[] values = raster.read(patch);
    // A gap where nobody lives, as beyond the coast of a country's grid, must leave its room to
    // others.
    double fallback =
        layer.perArea() && layer.fallback().orElse(0) == 0
            ? Double.NaN
            : layer.fallback().orElse(Double.NaN);
    double[] ring = new double[8];
    double[] south = placement.corners(patch, patch.row(), exact);
    for (int j = 0; j < patch.height(); j++) {
      Progress.checkStop();
      double[] north = placement.corners(patch, patch.row() + j + 1, exact);
      for (int i = 0; i < patch.width(); i++) {
        double given = values[j * patch.width() + i];
        double value = Double.isNaN(given) ? fallback : given;
        if (Double.isNaN(value)) {
          continue;
        }
        for (int axis = 0; axis < 2; axis++) {
          ring[axis] = south[2 * i + axis];
          ring[2 + axis] = south[2 * i + 2 + axis];
          ring[4 + axis] = north[2 * i + 2 + axis];
          ring[6 + axis] = north[2 * i + axis];
        }
        add(
            pieces > 1
                ? placement.place(outline(patch.column() + i, patch.row() + j, pieces))
                : ring,
            value);
      }
      south = north;
    }
  }

  private void add(double[] ring, double value) {
    double area = Math.abs(Geometries.signedArea(ring));
    // A cell beyond the rim of a world map has no area, and one out of reach has NaN.
    if (!(area > 0)) {
      return;
    }
    double level = layer.perArea() ? value / area : value;
    double west = ring[0];
    double east = west;
    double south = ring[1];
    double north = south;
    for (int k = 2; k < ring.length; k += 2) {
      west = ring[k] < west ? ring[k] : west;
      east = ring[k] > east ? ring[k] : east;
      south = ring[k + 1] < south ? ring[k + 1] : south;
      north = ring[k + 1] > north ? ring[k + 1] : north;
    }
    double i = Math.floor((west - cells.x0()) / cells.hx());
    double j = Math.floor((south - cells.y0()) / cells.hy());
    double lastI = Math.floor((east - cells.x0()) / cells.hx());
    double lastJ = Math.floor((north - cells.y0()) / cells.hy());
    if (lastI < 0 || lastJ < 0 || i >= cells.nx() || j >= cells.ny()) {
      return;
    }
    onTheBorder = false;
    if (i == lastI && j == lastJ) {
      add((int) (j * cells.nx() + i), area / (cells.hx() * cells.hy()), level);
    } else {
      rasteriser.cover(List.of(ring), (cell, share) -> add(cell, share, level));
    }
    // Over a grid's cell that is far larger than the habitat's, the density is the same on both
    // sides.
    if (onTheBorder
        && layer.perArea()
        && !ground.isEmpty()
        && area < 16 * cells.hx() * cells.hy()) {
      claim(ring, level);
    }
  }

  private void claim(double[] ring, double level) {
    if (border == null) {
      border = new Border(cells, room, ground);
    }
    border.cover(
        ring,
        (cell, share) -> {
          sums.claimed[cell] += share;
          sums.belonging[cell] += share * level;
          sums.weighted[cell] -= share * level;
        });
  }

  private void add(int cell, double share, double level) {
    onTheBorder |= Border.isCrossed(room[cell]);
    sums.covered[cell] += share;
    sums.weighted[cell] += share * level;
  }

  private static double[] outline(int column, int row, int pieces) {
    double[] ring = new double[8 * pieces];
    for (int k = 0; k < pieces; k++) {
      double along = (double) k / pieces;
      double[] sides = {along, 0, 1, along, 1 - along, 1, 0, 1 - along};
      for (int side = 0; side < 4; side++) {
        ring[2 * (side * pieces + k)] = column + sides[2 * side];
        ring[2 * (side * pieces + k) + 1] = row + sides[2 * side + 1];
      }
    }
    return ring;
  }
}
