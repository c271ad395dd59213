package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Geometry in degrees. As in GeoJSON, an edge is straight in longitude and latitude. */
public final class LonLat {
  /** An edge of this many degrees bends by under 10 m when projected. */
  private static final double LONGEST_EDGE = 0.1;

  private LonLat() {}

  /** The area of valid polygons, in km², however large they are. */
  public static double area(Geometry polygons) {
    double degrees = Geometries.edit(polygons, LonLat::equalArea).getArea();
    return Math.toRadians(degrees) * Ellipsoid.AUTHALIC_RADIUS * Ellipsoid.AUTHALIC_RADIUS;
  }

  /** Lambert's cylindrical projection, in degrees by sines. */
  private static double[] equalArea(double[] path) {
    double[] fine = subdivided(path);
    for (int k = 1; k < fine.length; k += 2) {
      fine[k] = Ellipsoid.authalicSine(fine[k]);
    }
    return fine;
  }

  /** The area in km² between two latitudes, over some degrees of longitude. */
  public static double boxArea(double width, double south, double north) {
    double rise =
        Ellipsoid.authalicSine(Math.min(90, north)) - Ellipsoid.authalicSine(Math.max(-90, south));
    return Math.toRadians(width) * rise * Ellipsoid.AUTHALIC_RADIUS * Ellipsoid.AUTHALIC_RADIUS;
  }

  /** The length of a line, in km. */
  public static double length(LineString line) {
    double[] path = subdivided(Geometries.path(line));
    double length = 0;
    for (int k = 2; k < path.length; k += 2) {
      length +=
          Ellipsoid.step(
              (path[k + 1] + path[k - 1]) / 2, path[k] - path[k - 2], path[k + 1] - path[k - 1]);
    }
    return length;
  }

  /** A copy in km, with long edges following their curves. */
  public static Geometry project(Geometry geometry, Projection projection) {
    return projection.isGeographic()
        ? Geometries.edit(geometry, path -> projection.projectAll(subdivided(path)))
        : geometry;
  }

  /** The box of degrees that holds some cells; its longitudes surround the projection's centre. */
  public static Envelope window(CellGrid cells, Projection projection) {
    double width = cells.nx() * cells.hx();
    double height = cells.ny() * cells.hy();
    if (!projection.isGeographic()) {
      return cells.bounds();
    }
    Envelope box = new Envelope();
    int samples = 64;
    for (int i = 0; i <= samples; i++) {
      for (int j = 0; j <= samples; j++) {
        double[] place =
            projection.unproject(
                cells.x0() + width * i / samples, cells.y0() + height * j / samples);
        box.expandToInclude(place[0] + turnsTowards(place[0], projection.longitude()), place[1]);
      }
    }
    for (double pole : new double[] {-90, 90}) {
      double[] at = projection.project(0, pole);
      if (cells.indexOf(at[0], at[1]) >= 0) {
        box.expandToInclude(projection.longitude() - 180, pole);
        box.expandToInclude(projection.longitude() + 180, pole);
      }
    }
    box.expandBy(box.getWidth() / samples, box.getHeight() / samples);
    return box.intersection(
        new Envelope(projection.longitude() - 180, projection.longitude() + 180, -90, 90));
  }

  /** The multiple of 360° that brings a longitude nearest to another. */
  public static double turnsTowards(double longitude, double target) {
    return 360 * Math.rint((target - longitude) / 360);
  }

  /** Moves a shape by whole turns, to lie nearest to a longitude. */
  public static Geometry shiftedTowards(Geometry geometry, double longitude) {
    return shifted(geometry, turnsTowards(geometry.getEnvelopeInternal().centre().x, longitude));
  }

  static Geometry shifted(Geometry geometry, double east) {
    return east == 0
        ? geometry
        : AffineTransformation.translationInstance(east, 0).transform(geometry);
  }

  /**
   * The narrowest box around some others, which unlike their plain one may span the antimeridian.
   */
  static Envelope narrowest(List<Envelope> boxes, Envelope plain) {
    List<double[]> spans = new ArrayList<>();
    for (Envelope box : boxes) {
      double west = box.getMinX() + turnsTowards(box.getMinX(), 0);
      spans.add(new double[] {west, west + box.getWidth()});
    }
    spans.sort(Comparator.comparingDouble(span -> span[0]));
    double reached = spans.stream().mapToDouble(span -> span[1]).max().orElse(0) - 360;
    double widestGap = 0;
    double west = -180;
    for (double[] span : spans) {
      if (span[0] - reached > widestGap) {
        widestGap = span[0] - reached;
        west = span[0];
      }
      reached = Math.max(reached, span[1]);
    }
    return new Envelope(west, west + 360 - widestGap, plain.getMinY(), plain.getMaxY());
  }

  /** The path with points along its long edges, which curve in other systems. */
  public static double[] subdivided(double[] path) {
    DoubleStream.Builder fine = DoubleStream.builder().add(path[0]).add(path[1]);
    for (int k = 2; k < path.length; k += 2) {
      double east = path[k] - path[k - 2];
      double north = path[k + 1] - path[k - 1];
      int pieces = (int) Math.ceil(Math.max(Math.abs(east), Math.abs(north)) / LONGEST_EDGE);
      for (int piece = 1; piece < pieces; piece++) {
        fine.add(path[k - 2] + east * piece / pieces).add(path[k - 1] + north * piece / pieces);
      }
      fine.add(path[k]).add(path[k + 1]);
    }
    return fine.build().toArray();
  }
}
