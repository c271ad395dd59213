package org.epifront.internal.geo;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Joins neighbouring polygons whose shared borders differ a little, as digitised ones do. */
final class Seams {
  /** Cracks narrower than this share of the square root of the area are closed. */
  private static final double WIDEST_CRACK = 2e-4;

  private Seams() {}

  static Geometry union(List<Polygon> polygons) {
    if (polygons.isEmpty()) {
      return Geometries.multiPolygon(polygons);
    }
    return OverlayNGRobust.union(new ArrayList<Geometry>(polygons));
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
