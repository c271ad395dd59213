package org.epifront.data;

import java.util.Arrays;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Projection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Samples a layer's grid for a map, in degrees or in a plane. */
final class GridTiles {
  private static final int MOST_TILES = 720;

  private GridTiles() {}

  /**
   * The grid's own cells within a box, or of a fine grid every so many; but small even tiles if it
   * is in another system than the box.
   *
   * @param plane gives the km of a planar box; null if the box is in degrees
   */
  static Mark.Tiles of(
      LayerData layer, LayerSource.Gridded grid, Envelope box, @Nullable Projection plane) {
    CellGrid cells = grid.cells();
    Projection map = plane == null ? Projection.centredOn(0, 0) : plane;
    boolean converts = map.mustConvert(grid.isGeographic(), grid.crs(), "the layer");
    boolean aligned = !converts || (plane == null && grid.crs() == null);
    double size = box.maxExtent() > 0 ? box.maxExtent() / MOST_TILES : 1e-3;
    double[] x =
        centres(
            aligned ? cells.x0() : box.getMinX(),
            aligned ? cells.hx() : size,
            box.getMinX(),
            box.getMaxX());
    double[] y =
        centres(
            aligned ? cells.y0() : box.getMinY(),
            aligned ? cells.hy() : size,
            box.getMinY(),
            box.getMaxY());
    double[] points = new double[2 * x.length * y.length];
    Arrays.setAll(points, k -> k % 2 == 0 ? x[k / 2 % x.length] : y[k / 2 / x.length]);
    if (converts) {
      grid.fromDegrees(plane == null ? points : plane.toDegrees(points));
    }
    int[] under = new int[points.length];
    for (int k = 0; k < points.length; k += 2) {
      boolean on = cells.bounds().contains(points[k], points[k + 1]);
      under[k] = on ? (int) ((points[k] - cells.x0()) / cells.hx()) : -1;
      under[k + 1] = (int) ((points[k + 1] - cells.y0()) / cells.hy());
    }
    double[] values = grid.raster().sample(under);
    for (int k = 0; k < values.length; k++) {
      if (Double.isNaN(values[k]) && under[2 * k] >= 0) {
        values[k] = layer.fallback().orElse(Double.NaN);
      }
      if (layer.perArea() && Math.abs(values[k]) > 0) {
        values[k] /= grid.cellArea(points[2 * k], points[2 * k + 1]);
      }
    }
    return new Mark.Tiles(x, y, values);
  }

  private static double[] centres(double origin, double size, double from, double to) {
    double first = Math.floor((from - origin) / size + 1e-9);
    double count = Math.max(1, Math.ceil((to - origin) / size - 1e-9) - first);
    double stride = Math.ceil(count / MOST_TILES);
    double[] centres = new double[(int) Math.ceil(count / stride)];
    Arrays.setAll(centres, k -> origin + (first + k * stride + 0.5) * size);
    return centres;
  }
}
