package org.epifront.internal.geo.layer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

/** Lays a layer's shapes or grid on a habitat's cells, as {@link LayerData#onCells} describes. */
final class Regridding {
  private static final double ROUND_OFF = 1e-13;

  /** A shape belongs to the habitat if this share of it fits there. */
  private static final double BELONGING = 0.9;

  private final LayerData layer;
  private final CellGrid cells;
  private final CellGrid bins;
  private final boolean[] inside;
  private final Projection projection;
  private final String what;
  private final Rasteriser rasteriser;
  private final Envelope window;

  /** The share of each cell that counts as habitat. */
  private final double[] room;

  private final Geometry ground;

  /** The share of each cell on which the layer has a value. */
  private final double[] covered;

  /** The sum of value, or density, times share. */
  private final double[] weighted;

  /** The share of each cell that shapes belonging to the habitat cover. */
  private final double[] claimed;

  /** The density that those shapes bring. It is not part of {@link #weighted}. */
  private final double[] belonging;

  /** The density that points bring. */
  private final double[] atPoints;

  /** The place without a value that covers a cell. */
  private final Map<Integer, String> gaps = new HashMap<>();

  /** Whether the layer should cover the habitat; points leave no gaps. */
  private boolean hasAreas;

  Regridding(
      LayerData layer,
      CellGrid cells,
      CellGrid bins,
      boolean[] inside,
      double[] room,
      Geometry ground,
      Projection projection,
      String what) {
    this.layer = layer;
    this.cells = cells;
    this.bins = bins;
    this.inside = inside;
    this.room = room;
    this.ground = ground;
    this.projection = projection;
    this.what = "the layer for " + Words.quote(what);
    rasteriser = new Rasteriser(cells);
    window = LonLat.window(cells, projection);
    covered = new double[cells.size()];
    weighted = new double[cells.size()];
    claimed = new double[cells.size()];
    belonging = new double[cells.size()];
    atPoints = new double[cells.size()];
  }

  double[] values() {
    addSource();
    double[] values = new double[cells.size()];
    boolean reached = false;
    for (int cell = 0; cell < values.length; cell++) {
      reached |= inside[cell] && (covered[cell] > 0 || atPoints[cell] != 0);
      if (inside[cell] && covered[cell] > 0) {
        values[cell] = layer.perArea() ? 0 : weighted[cell] / covered[cell];
      } else if (inside[cell] && hasAreas) {
        int gap = cell;
        values[cell] = layer.fallback().orElseThrow(() -> gap(gap));
      }
    }
    for (int cell = 0; layer.perArea() && cell < values.length; cell++) {
      double density = density(cell);
      int target = density == 0 ? -1 : cells.nearest(cell, k -> inside[k], Integer.MAX_VALUE);
      if (target >= 0) {
        values[target] += density;
        reached = true;
      }
    }
    layer.requireReached(reached, what);
    return values;
  }

  private double density(int cell) {
    double density = belonging[cell];
    // Grids, and shapes that reach beyond the habitat, share the room that its own shapes leave.
    double others = Math.min(1, covered[cell] - claimed[cell]);
    if (others > ROUND_OFF) {
      density += Math.min(1, Math.max(0, room[cell] - claimed[cell]) / others) * weighted[cell];
    }
    // A port may lie just off a simplified coast.
    if (atPoints[cell] != 0 && (room[cell] > 0 || cells.nearest(cell, k -> inside[k], 1) >= 0)) {
      density += atPoints[cell];
    }
    return density;
  }

  private IllegalArgumentException gap(int cell) {
    String at = projection.describe(cells.centreX(cell), cells.centreY(cell));
    String place = gaps.get(cell);
    return LayerData.noValue(
        what, "at " + at + (place == null ? "" : ", in " + Words.quote(place)));
  }

  private void addSource() {
    if (layer.source() instanceof LayerSource.Shaped given) {
      LayerSource.Shaped shaped = given.suiting(projection, what);
      for (int k = 0; k < shaped.values().length; k++) {
        addFeature(shaped, k);
      }
    } else if (layer.source() instanceof LayerSource.Gridded grid) {
      addGrid(grid);
    } else {
      throw Words.refusal(
          "The values of %s go by name, but this habitat has no named places. Say where the places"
              + " are with shapes.layer(placeProperty, layer), or use a network.",
          what);
    }
  }

  private void addFeature(LayerSource.Shaped shaped, int index) {
    Geometry geometry = shaped.geometry(index);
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
          visible.stream().mapToDouble(shaped.shapes()::areaOf).sum() / shaped.area(index);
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
      throw Words.refusal(
          "In %s, %s is neither a polygon nor a point, so its value belongs nowhere. Choose the"
              + " others with shapes.where(property, values).",
          what, Words.quote(name));
    }
    if (!layer.perArea()) {
      throw Words.refusal(
          "The values of %s are at points, which say nothing of the land between them. If they are"
              + " counts, give them a size with spread(km).",
          what);
    }
    for (Point point : points) {
      double[] at = projection.project(point.getX(), point.getY());
      int cell = cells.indexOf(at[0], at[1]);
      if (cell >= 0 && Double.isNaN(count)) {
        throw LayerData.noValue(what, "for " + Words.quote(name));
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

  private void addGrid(LayerSource.Gridded grid) {
    hasAreas = true;
    GridOverlay.Sums sums = GridOverlay.of(layer, grid, cells, room, ground, projection, what);
    System.arraycopy(sums.covered(), 0, covered, 0, covered.length);
    System.arraycopy(sums.weighted(), 0, weighted, 0, weighted.length);
    System.arraycopy(sums.claimed(), 0, claimed, 0, claimed.length);
    System.arraycopy(sums.belonging(), 0, belonging, 0, belonging.length);
  }

  private Rasteriser.Visitor adding(double level) {
    return (cell, share) -> {
      covered[cell] += share;
      weighted[cell] += share * level;
    };
  }
}
