package org.epifront.internal.geo.layer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.Rasteriser;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** What a layer's shapes or grid lay on each of some cells. */
final class Overlay {
  /** A grid's cell is drawn with edges of at most this many degrees, since they curve. */
  private static final double LONGEST_EDGE = 0.125;

  /** A shape belongs to the habitat if this share of it fits there. */
  private static final double BELONGING = 0.9;

  /** The share of each cell on which the layer has a value. */
  final double[] covered;

  /** The sum of value, or density, times share. */
  final double[] weighted;

  /** The share of each cell that shapes belonging to the habitat cover. */
  final double[] claimed;

  /** The density that those shapes bring. It is not part of {@link #weighted}. */
  final double[] belonging;

  /** The density that points bring. */
  final double[] atPoints;

  /** Whether the layer should cover the habitat; points leave no gaps. */
  boolean hasAreas;

  private final Map<Integer, String> gaps = new HashMap<>();
  private final LayerData layer;
  private final CellGrid cells;
  private final CellGrid bins;
  private final Projection projection;
  private final double[] room;
  private final String what;
  private final Rasteriser rasteriser;
  private final Envelope window;

  private Overlay(
      LayerData layer,
      CellGrid cells,
      CellGrid bins,
      double[] room,
      Projection projection,
      String what) {
    this.bins = bins;
    this.room = room;
    claimed = new double[cells.size()];
    belonging = new double[cells.size()];
    this.layer = layer;
    this.cells = cells;
    this.projection = projection;
    this.what = what;
    covered = new double[cells.size()];
    weighted = new double[cells.size()];
    atPoints = new double[cells.size()];
    rasteriser = new Rasteriser(cells);
    window = LonLat.window(cells, projection);
  }

  /** {@code room} is the share of each cell that counts as habitat. */
  static Overlay of(
      LayerData layer,
      CellGrid cells,
      CellGrid bins,
      double[] room,
      Projection projection,
      String what) {
    Overlay overlay = new Overlay(layer, cells, bins, room, projection, what);
    if (layer.source() instanceof LayerSource.Shaped shaped) {
      projection.requireSuits(shaped.shapes().isGeographic(), what);
      for (int k = 0; k < shaped.values().length; k++) {
        overlay.addFeature(shaped, k);
      }
    } else if (layer.source() instanceof LayerSource.Gridded grid) {
      projection.requireSuits(grid.isGeographic(), what);
      overlay.addGrid(grid.cells());
    } else {
      throw new IllegalArgumentException(
          "The values of "
              + what
              + " go by name, but this habitat has no named places. Say where"
              + " the places are with shapes.layer(placeProperty, layer), or use a network.");
    }
    return overlay;
  }

  /** The place without a value that covers a cell. */
  Optional<String> nameOfGap(int cell) {
    return Optional.ofNullable(gaps.get(cell));
  }

  private void addFeature(LayerSource.Shaped shaped, int index) {
    Geometry geometry = shaped.shapes().features().get(index).geometry();
    String name = shaped.nameOf(index);
    double value = layer.filled(index);
    List<Polygon> polygons = Geometries.polygons(geometry);
    if (polygons.isEmpty()) {
      addPoints(geometry, value, name);
      return;
    }
    hasAreas = true;
    // The far side of the globe cannot be projected.
    List<Geometry> visible =
        Geometries.clipped(Geometries.multiPolygon(polygons), window, projection.isGeographic());
    if (visible.isEmpty()) {
      return;
    }
    List<Geometry> projected = visible.stream().map(g -> LonLat.project(g, projection)).toList();
    Rasteriser.Visitor visitor =
        Double.isNaN(value) ? (cell, share) -> gaps.putIfAbsent(cell, name) : adding(value);
    if (layer.perArea() && !Double.isNaN(value)) {
      double seen =
          visible.stream().mapToDouble(shaped.shapes()::areaOf).sum()
              / shaped.shapes().areaOf(geometry);
      // Measured as drawn: projected edges are chords, which changes the area by some millionths.
      double area = projected.stream().mapToDouble(Geometry::getArea).sum() / seen;
      visitor =
          fitting(projected) > BELONGING * area ? claiming(value / area) : adding(value / area);
    }
    for (Geometry part : projected) {
      rasteriser.cover(part, visitor);
    }
  }

  /** How much of a shape's area there is room for. */
  private double fitting(List<Geometry> parts) {
    double[] shares = {0};
    parts.forEach(
        part -> rasteriser.cover(part, (cell, share) -> shares[0] += Math.min(share, room[cell])));
    return shares[0] * cells.hx() * cells.hy();
  }

  private Rasteriser.Visitor claiming(double density) {
    return (cell, share) -> {
      covered[cell] += share;
      claimed[cell] += share;
      belonging[cell] += Math.min(share, room[cell]) * density;
    };
  }

  private void addPoints(Geometry geometry, double count, String name) {
    List<Point> points = Geometries.points(geometry);
    if (geometry.isEmpty() && !(layer.perArea() && count > 0)) {
      return;
    }
    if (points.isEmpty()) {
      throw new IllegalArgumentException(
          "In "
              + what
              + ", "
              + Words.quote(name)
              + " is neither a polygon nor a point, so its value"
              + " belongs nowhere. Choose the others with shapes.where(property, values).");
    }
    if (!layer.perArea()) {
      throw new IllegalArgumentException(
          "The values of "
              + what
              + " are at points, which say nothing of the land between them."
              + " If they are counts, give them a size with spread(km).");
    }
    for (Point point : points) {
      double[] at = projection.project(point.getX(), point.getY());
      int cell = cells.indexOf(at[0], at[1]);
      if (cell >= 0 && Double.isNaN(count)) {
        throw new IllegalArgumentException(
            "There is no value in "
                + what
                + " for "
                + Words.quote(name)
                + ". Fill the gaps with orElse(value).");
      }
      if (cell >= 0) {
        fillBin(at, cell, count / (points.size() * cells.hx() * cells.hy()));
      }
    }
  }

  /** Shares a point's density among the cells under its bin, by the room that each has there. */
  private void fillBin(double[] at, int cell, double density) {
    int bin = bins.equals(cells) ? -1 : bins.indexOf(at[0], at[1]);
    Map<Integer, Double> shares = new TreeMap<>();
    if (bin >= 0) {
      double west = bins.centreX(bin) - bins.hx() / 2;
      double south = bins.centreY(bin) - bins.hy() / 2;
      double east = west + bins.hx();
      double north = south + bins.hy();
      rasteriser.cover(
          List.of(new double[] {west, south, east, south, east, north, west, north}),
          (under, share) -> shares.merge(under, share * room[under], Double::sum));
    }
    double sum = shares.values().stream().mapToDouble(share -> share).sum();
    if (sum > 1e-9) {
      shares.forEach((under, share) -> atPoints[under] += density * share / sum);
    } else {
      atPoints[cell] += density;
    }
  }

  private void addGrid(CellGrid grid) {
    hasAreas = true;
    boolean curved = projection.isGeographic();
    int pieces = curved ? (int) Math.ceil(Math.max(grid.hx(), grid.hy()) / LONGEST_EDGE) : 1;
    for (int i = 0; i < grid.nx(); i++) {
      double west = grid.x0() + i * grid.hx();
      west += curved ? LonLat.turnsTowards(west + grid.hx() / 2, projection.longitude()) : 0;
      if (west > window.getMaxX() || west + grid.hx() < window.getMinX()) {
        continue;
      }
      int first = (int) Math.max(0, (window.getMinY() - grid.y0()) / grid.hy());
      for (int j = first; j < grid.ny() && grid.y0() + j * grid.hy() < window.getMaxY(); j++) {
        double value = layer.filled(j * grid.nx() + i);
        if (!Double.isNaN(value)) {
          double[] ring = outline(west, grid.y0() + j * grid.hy(), grid, pieces);
          projection.projectAll(ring);
          double level = layer.perArea() ? value / Math.abs(Geometries.signedArea(ring)) : value;
          rasteriser.cover(List.of(ring), adding(level));
        }
      }
    }
  }

  private static double[] outline(double west, double south, CellGrid grid, int pieces) {
    double[] ring = new double[8 * pieces];
    for (int k = 0; k < pieces; k++) {
      double along = (double) k / pieces;
      double[] sides = {along, 0, 1, along, 1 - along, 1, 0, 1 - along};
      for (int side = 0; side < 4; side++) {
        ring[2 * (side * pieces + k)] = west + sides[2 * side] * grid.hx();
        ring[2 * (side * pieces + k) + 1] = south + sides[2 * side + 1] * grid.hy();
      }
    }
    return ring;
  }

  private Rasteriser.Visitor adding(double level) {
    return (cell, share) -> {
      covered[cell] += share;
      weighted[cell] += share * level;
    };
  }
}
