package org.epifront.internal.io.map;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.support.Progress;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Sorts a shapefile's rings into shells and holes. Shells should run clockwise and holes the other
 * way, but many writers pay no heed, so a hole is a ring that lies in a shell.
 */
final class Ring {
  private final double[] path;
  private final Envelope box;
  private final double area;
  private final boolean clockwise;
  private final IndexedPointInAreaLocator inside;

  /** The shell and its holes; empty for a hole. */
  private final List<double[]> polygon = new ArrayList<>();

  private Ring(double[] path) {
    this.path = path;
    Polygon filled = Geometries.polygon(List.of(path));
    box = filled.getEnvelopeInternal();
    area = filled.getArea();
    clockwise = Geometries.signedArea(path) < 0;
    inside = new IndexedPointInAreaLocator(filled);
  }

  static Geometry polygons(List<double[]> paths) {
    List<Ring> rings =
        paths.stream()
            .map(Geometries::closed)
            .filter(path -> path.length >= 8)
            .map(Ring::new)
            .toList();
    STRtree index = new STRtree();
    rings.forEach(ring -> index.insert(ring.box, ring));
    for (Ring ring :
        rings.stream().sorted(Comparator.comparingDouble(each -> -each.area)).toList()) {
      Progress.checkStop();
      List<?> near = index.query(ring.box);
      near.stream()
          .map(Ring.class::cast)
          .sorted(Comparator.comparingDouble(other -> other.area))
          .filter(other -> other.surrounds(ring))
          .findFirst()
          .filter(nearest -> !nearest.polygon.isEmpty())
          .orElse(ring)
          .polygon
          .add(ring.path);
    }
    return Geometries.FACTORY.buildGeometry(
        rings.stream()
            .filter(ring -> !ring.polygon.isEmpty())
            .map(ring -> Geometries.polygon(ring.polygon))
            .toList());
  }

  /** A hole may touch its shell, or stray a little beyond it if it runs the way that holes do. */
  private boolean surrounds(Ring other) {
    if (other.area >= area || !box.contains(other.box)) {
      return false;
    }
    int[] found = new int[3];
    for (int k = 0; k < other.path.length; k += 2) {
      found[inside.locate(new Coordinate(other.path[k], other.path[k + 1]))]++;
    }
    return clockwise != other.clockwise
        ? found[Location.INTERIOR] >= found[Location.EXTERIOR]
        : found[Location.INTERIOR] > 0 && found[Location.EXTERIOR] == 0;
  }
}
