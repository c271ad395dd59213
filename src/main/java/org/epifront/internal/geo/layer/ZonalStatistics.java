package org.epifront.internal.geo.layer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.Rasteriser;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Progress;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Gathers a grid's values by shape. A cell counts by the share of it that the shape covers. */
public final class ZonalStatistics {
  /**
   * Stops short of the antimeridian, so that a point on it stays on its own side of a world map.
   */
  private static final Envelope WORLD = new Envelope(-180 + 1e-9, 180 - 1e-9, -90, 90);

  /** A polygon of a shape, in the grid's coordinates. */
  private record Zone(int shape, Geometry polygon, Window window) {}

  private final LayerSource.Gridded grid;
  private final CellGrid cells;
  private final Envelope reach;
  private final List<Zone> zones = new ArrayList<>();

  private ZonalStatistics(LayerSource.Gridded grid) {
    this.grid = grid;
    cells = grid.cells();
    // Shapes far from a projected grid may have no place in its system.
    reach = grid.crs() == null ? WORLD : GridPlacement.degrees(grid);
    if (grid.crs() != null) {
      reach.expandBy(1 + reach.maxExtent() / 30);
    }
  }

  /**
   * For each shape the count, if the layer is of counts, or else the mean; NaN if it has no value.
   */
  public static double[] of(LayerData layer, LayerSource.Gridded grid, ShapeSet given) {
    boolean converts = given.projection().mustConvert(grid.isGeographic(), grid.crs(), "the grid");
    ShapeSet shapes = converts ? given.suiting(Projection.centredOn(0, 0), "the shapes") : given;
    ZonalStatistics statistics = new ZonalStatistics(grid);
    for (int k = 0; k < shapes.features().size(); k++) {
      Geometry polygons =
          Geometries.multiPolygon(Geometries.polygons(shapes.features().get(k).geometry()));
      for (Geometry polygon :
          converts ? statistics.converted(polygons) : Geometries.polygons(polygons)) {
        statistics.add(k, polygon);
      }
    }
    return statistics.values(layer, shapes.features().size());
  }

  private List<Geometry> converted(Geometry degrees) {
    List<Geometry> copies = new ArrayList<>();
    double period = grid.period();
    Geometry near =
        reach.getWidth() > 359
            ? degrees
            : Geometries.FACTORY.buildGeometry(Geometries.clipped(degrees, reach, true));
    for (Geometry piece : Geometries.clipped(near, WORLD, true)) {
      Geometry moved = LonLat.shiftedTowards(piece, 0);
      Coordinate centre = moved.getEnvelopeInternal().centre();
      double x = grid.fromDegrees(new double[] {centre.x, centre.y})[0];
      Geometry own = Geometries.edit(moved, path -> path(path, x));
      for (int turn = period > 0 ? -1 : 0; turn <= (period > 0 ? 1 : 0); turn++) {
        copies.add(AffineTransformation.translationInstance(turn * period, 0).transform(own));
      }
    }
    return copies;
  }

  /** Keeps within half a turn of an x, so that the grid's seam does not tear the path. */
  private double[] path(double[] degrees, double x) {
    double[] own = grid.fromDegrees(LonLat.subdivided(degrees));
    Crs crs = grid.crs();
    for (int k = 0; k < own.length; k += 2) {
      own[k] = grid.turnedNear(own[k], x);
      if (crs != null && !(Math.abs(own[k] - own[Math.max(0, k - 2)]) * crs.kilometres() < 1000)) {
        throw new IllegalArgumentException(
            "A shape crosses the edge of the grid's projection. Keep the shapes that lie on the"
                + " grid, with shapes.where(property, values) or shapes.within(west, south, east,"
                + " north).");
      }
    }
    return own;
  }

  private void add(int shape, Geometry polygon) {
    Envelope box = polygon.getEnvelopeInternal().intersection(cells.bounds());
    if (!box.isNull()) {
      int west = (int) ((box.getMinX() - cells.x0()) / cells.hx());
      int south = (int) ((box.getMinY() - cells.y0()) / cells.hy());
      int width = (int) (box.getWidth() / cells.hx()) + 2;
      int height = (int) (box.getHeight() / cells.hy()) + 2;
      zones.add(new Zone(shape, polygon, new Window(west, south, width, height)));
    }
  }

  private double[] values(LayerData layer, int shapes) {
    double[] sums = new double[shapes];
    double[] weights = new double[shapes];
    double fallback = layer.fallback().orElse(Double.NaN);
    for (Window patch : grid.raster().patches(grid.raster().all())) {
      List<Zone> here =
          zones.stream().filter(zone -> zone.window.intersection(patch).size() > 0).toList();
      if (here.isEmpty()) {
        continue;
      }
      Window needed =
          here.stream().map(Zone::window).reduce(Window::union).orElseThrow().intersection(patch);
      double[] values = grid.raster().read(needed);
      for (Zone zone : here) {
        Progress.checkStop();
        Window part = zone.window.intersection(patch);
        CellGrid under =
            new CellGrid(
                cells.x0() + part.column() * cells.hx(),
                cells.y0() + part.row() * cells.hy(),
                cells.hx(),
                cells.hy(),
                part.width(),
                part.height());
        double[] areas = new double[part.height()];
        new Rasteriser(under)
            .cover(
                zone.polygon,
                (cell, share) -> {
                  int row = cell / part.width();
                  double given =
                      values[needed.index(part.column() + cell % part.width(), part.row() + row)];
                  double value = Double.isNaN(given) ? fallback : given;
                  if (areas[row] == 0) {
                    areas[row] =
                        layer.perArea()
                            ? 1
                            : grid.cellArea(under.centreX(cell), under.centreY(cell));
                  }
                  if (!Double.isNaN(value * areas[row])) {
                    sums[zone.shape] += value * share * areas[row];
                    weights[zone.shape] += share * areas[row];
                  }
                });
      }
    }
    Arrays.setAll(
        sums, k -> weights[k] == 0 ? Double.NaN : layer.perArea() ? sums[k] : sums[k] / weights[k]);
    return sums;
  }
}
