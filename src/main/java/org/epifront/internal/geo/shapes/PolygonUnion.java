package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Joins neighbouring polygons whose shared borders differ a little, as digitised ones do. */
final class PolygonUnion {
  /** Cracks narrower than this share of the square root of the area are closed. */
  private static final double WIDEST_CRACK = 2e-4;

  /** An enclosed gap is a sliver if its mean width is below this share of that length. */
  private static final double WIDEST_SLIVER = 2e-3;

  private PolygonUnion() {}

  static Geometry union(List<Polygon> polygons) {
    STRtree index = new STRtree();
    for (int k = 0; k < polygons.size(); k++) {
      index.insert(polygons.get(k).getEnvelopeInternal(), k);
    }
    // Islands are set aside: overlaying thousands of them would take most of the time.
    boolean[] touches = new boolean[polygons.size()];
    for (int k = 0; k < touches.length; k++) {
      Polygon polygon = polygons.get(k);
      PreparedGeometry prepared = PreparedGeometryFactory.prepare(polygon);
      for (Object near : index.query(polygon.getEnvelopeInternal())) {
        int other = (Integer) near;
        if (other != k
            && !(touches[k] && touches[other])
            && polygons.get(other).getNumPoints() <= polygon.getNumPoints()
            && prepared.intersects(polygons.get(other))) {
          touches[k] = true;
          touches[other] = true;
        }
      }
    }
    List<Polygon> neighbours = new ArrayList<>();
    List<Polygon> parts = new ArrayList<>();
    for (int k = 0; k < touches.length; k++) {
      (touches[k] ? neighbours : parts).add(polygons.get(k));
    }
    if (!neighbours.isEmpty()) {
      parts.addAll(Geometries.polygons(OverlayNGRobust.union(new ArrayList<Geometry>(neighbours))));
    }
    return parts.size() == 1 ? parts.get(0) : Geometries.multiPolygon(parts);
  }

  /** Fills the thin gaps that neighbours enclose, but not the holes that a shape has itself. */
  static Geometry withoutSlivers(Geometry union, List<Polygon> ownHoles) {
    STRtree own = new STRtree();
    ownHoles.forEach(hole -> own.insert(hole.getEnvelopeInternal(), hole));
    double widest = WIDEST_SLIVER * Math.sqrt(union.getArea());
    List<Polygon> parts = new ArrayList<>();
    boolean filled = false;
    for (Polygon polygon : Geometries.polygons(union)) {
      List<double[]> rings = new ArrayList<>(List.of(Geometries.path(polygon.getExteriorRing())));
      for (LinearRing hole : Geometries.holes(polygon)) {
        double[] ring = Geometries.path(hole);
        double width = 2 * Math.abs(Geometries.signedArea(ring)) / hole.getLength();
        if (width > widest || isAmong(ring, own)) {
          rings.add(ring);
        } else {
          filled = true;
        }
      }
      parts.add(Geometries.polygon(rings));
    }
    // A filled gap may have held an island.
    return filled ? union(parts) : union;
  }

  private static boolean isAmong(double[] ring, STRtree holes) {
    Point within = Geometries.polygon(List.of(ring)).getInteriorPoint();
    List<?> near = holes.query(within.getEnvelopeInternal());
    return near.stream().anyMatch(hole -> ((Polygon) hole).intersects(within));
  }

  /** Grows and shrinks a union, with sharp corners so that nothing but the cracks changes. */
  static Geometry closed(Geometry union) {
    double margin = WIDEST_CRACK / 2 * Math.sqrt(union.getArea());
    BufferParameters sharp = new BufferParameters();
    sharp.setJoinStyle(BufferParameters.JOIN_MITRE);
    Geometry closed = BufferOp.bufferOp(BufferOp.bufferOp(union, margin, sharp), -margin, sharp);
    // JTS buffers are not robust: a result that gained or lost more than cracks can is dropped.
    double change = closed.getArea() - union.getArea();
    return Math.abs(change) <= margin * union.getLength() && closed.isValid() ? closed : union;
  }
}
