package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Takes JTS geometries apart, and puts them together. Paths have x and y interleaved. */
public final class Geometries {
  public static final GeometryFactory FACTORY = new GeometryFactory();

  private Geometries() {}

  public static List<Polygon> polygons(Geometry geometry) {
    return parts(geometry, Polygon.class);
  }

  public static List<LineString> lines(Geometry geometry) {
    return parts(geometry, LineString.class);
  }

  public static List<Point> points(Geometry geometry) {
    return parts(geometry, Point.class);
  }

  /** The parts of one type that are not empty. */
  public static <T extends Geometry> List<T> parts(Geometry geometry, Class<T> type) {
    List<T> found = new ArrayList<>();
    GeometryFilter collector =
        part -> {
          if (type.isInstance(part) && !(part instanceof GeometryCollection) && !part.isEmpty()) {
            found.add(type.cast(part));
          }
        };
    geometry.apply(collector);
    return found;
  }

  /** Of each polygon the shell, then the holes. */
  public static List<double[]> rings(Geometry polygons) {
    List<double[]> rings = new ArrayList<>();
    for (Polygon polygon : polygons(polygons)) {
      rings.add(path(polygon.getExteriorRing()));
      holes(polygon).forEach(hole -> rings.add(path(hole)));
    }
    return rings;
  }

  static List<LinearRing> holes(Polygon polygon) {
    return IntStream.range(0, polygon.getNumInteriorRing())
        .mapToObj(polygon::getInteriorRingN)
        .toList();
  }

  public static double[] path(LineString line) {
    return path(line.getCoordinates());
  }

  private static double[] path(Coordinate[] points) {
    double[] path = new double[2 * points.length];
    for (int k = 0; k < points.length; k++) {
      path[2 * k] = points[k].x;
      path[2 * k + 1] = points[k].y;
    }
    return path;
  }

  public static Point point(double x, double y) {
    return FACTORY.createPoint(new Coordinate(x, y));
  }

  public static LineString line(double[] path) {
    return FACTORY.createLineString(coordinates(path));
  }

  /** The path, with its first point added at the end if it was left open. */
  public static double[] closed(double[] path) {
    int end = path.length;
    if (end == 0 || (path[0] == path[end - 2] && path[1] == path[end - 1])) {
      return path;
    }
    double[] ring = Arrays.copyOf(path, end + 2);
    System.arraycopy(path, 0, ring, end, 2);
    return ring;
  }

  /** A polygon from closed rings, the shell first. */
  public static Polygon polygon(List<double[]> rings) {
    return FACTORY.createPolygon(
        FACTORY.createLinearRing(coordinates(rings.get(0))),
        GeometryFactory.toLinearRingArray(
            rings.stream().skip(1).map(r -> FACTORY.createLinearRing(coordinates(r))).toList()));
  }

  public static Geometry multiPolygon(List<Polygon> polygons) {
    return FACTORY.createMultiPolygon(GeometryFactory.toPolygonArray(polygons));
  }

  /** The pieces of a geometry's parts that lie in a box; in degrees, on any turn of the globe. */
  public static List<Geometry> clipped(Geometry geometry, Envelope box, boolean inDegrees) {
    List<Geometry> pieces = new ArrayList<>();
    int turns = inDegrees ? 2 : 0;
    for (Geometry part : parts(geometry, Geometry.class)) {
      for (int turn = -turns; turn <= turns; turn++) {
        Envelope turned = new Envelope(box);
        turned.translate(360.0 * turn, 0);
        if (turned.contains(part.getEnvelopeInternal())) {
          pieces.add(part);
          break;
        }
        if (turned.intersects(part.getEnvelopeInternal())) {
          parts(intersection(part, turned), Geometry.class).stream()
              .filter(piece -> piece.getDimension() == part.getDimension())
              .forEach(pieces::add);
        }
      }
    }
    return pieces;
  }

  static Geometry intersection(Geometry geometry, Envelope box) {
    return OverlayNGRobust.overlay(geometry, FACTORY.toGeometry(box), OverlayNG.INTERSECTION);
  }

  /** Mends rings that cross themselves. Each part is mended alone, so parts may still overlap. */
  public static Geometry mended(Geometry geometry) {
    List<Geometry> parts = new ArrayList<>();
    for (Geometry part : parts(geometry, Geometry.class)) {
      parts.addAll(part.isValid() ? List.of(part) : parts(GeometryFixer.fix(part), Geometry.class));
    }
    return FACTORY.buildGeometry(parts);
  }

  /** A copy with every ring, line and point changed; the change may overwrite its argument. */
  public static Geometry edit(Geometry geometry, UnaryOperator<double[]> change) {
    var operation =
        new GeometryEditor.CoordinateOperation() {
          @Override
          public Coordinate[] edit(Coordinate[] points, Geometry owner) {
            return points.length == 0 ? points : coordinates(change.apply(path(points)));
          }
        };
    return new GeometryEditor(FACTORY).edit(geometry, operation);
  }

  static Envelope bounds(double[] path) {
    Envelope box = new Envelope();
    for (int k = 0; k < path.length; k += 2) {
      box.expandToInclude(path[k], path[k + 1]);
    }
    return box;
  }

  /** Positive for an anticlockwise ring. */
  public static double signedArea(double[] ring) {
    double twice = 0;
    for (int k = 2; k + 2 < ring.length; k += 2) {
      twice +=
          (ring[k] - ring[0]) * (ring[k + 3] - ring[1])
              - (ring[k + 2] - ring[0]) * (ring[k + 1] - ring[1]);
    }
    return twice / 2;
  }

  private static Coordinate[] coordinates(double[] path) {
    Coordinate[] points = new Coordinate[path.length / 2];
    Arrays.setAll(points, k -> new Coordinate(path[2 * k], path[2 * k + 1]));
    return points;
  }
}
