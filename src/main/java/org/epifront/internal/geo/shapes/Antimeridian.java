package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Makes shapes in degrees plane geometry. RFC 7946 has every edge straight in longitude and
 * latitude, and shapes cut at the antimeridian; but many files step across it, or ring a pole.
 */
public final class Antimeridian {
  /** An edge steps across the antimeridian if that way spans at most this many degrees. */
  private static final double LONGEST_STEP = 45;

  /** Two ends that are this many degrees apart across the antimeridian both lie on it. */
  private static final double ROUNDING = 0.0021;

  private Antimeridian() {}

  /** A copy without jumps of 360°, whose longitudes may pass 180. */
  public static Geometry unwrapped(Geometry geometry) {
    if (geometry.getEnvelopeInternal().getWidth() <= 180) {
      return geometry;
    }
    List<Geometry> parts = new ArrayList<>(Geometries.points(geometry));
    for (LineString line : Geometries.lines(geometry)) {
      double[] path = Geometries.path(line);
      parts.add(Geometries.line(continuous(path, end -> stepsAcross(path, end, false))));
    }
    for (Polygon polygon : Geometries.polygons(geometry)) {
      parts.addAll(Geometries.polygons(filled(Geometries.rings(polygon))));
    }
    return Geometries.FACTORY.buildGeometry(parts);
  }

  /** A line that goes the short way round from each point to the next. */
  public static LineString shortWay(double[] path) {
    return Geometries.line(continuous(path, end -> true));
  }

  /** The union of valid polygons, cut and moved to lie between -180° and 180°. */
  static Geometry folded(Geometry polygons) {
    List<Polygon> pieces = new ArrayList<>();
    for (Polygon polygon : Geometries.polygons(polygons)) {
      Envelope box = polygon.getEnvelopeInternal();
      for (int turn = (int) Math.floor((box.getMinX() + 180) / 360);
          360 * turn - 180 < box.getMaxX();
          turn++) {
        Envelope world = new Envelope(360 * turn - 180, 360 * turn + 180, -90, 90);
        Geometry piece = world.contains(box) ? polygon : Geometries.intersection(polygon, world);
        // Moving rounds the coordinates, which can make a sliver cross itself.
        pieces.addAll(Geometries.polygons(Geometries.mended(LonLat.shifted(piece, -360.0 * turn))));
      }
    }
    return PolygonUnion.union(pieces);
  }

  private static Geometry filled(List<double[]> written) {
    List<double[]> rings = new ArrayList<>(written.stream().map(Antimeridian::ring).toList());
    // A polar cap may come as a shell of no area at the pole, with the coast as its hole.
    if (rings.size() > 1 && isFlat(rings.get(0))) {
      rings.remove(0);
    }
    double[] shell = rings.get(0);
    Envelope box = Geometries.bounds(shell);
    if (box.getWidth() < 360 - ROUNDING && rings.stream().noneMatch(Antimeridian::ringsAPole)) {
      for (double[] hole : rings.subList(1, rings.size())) {
        shift(hole, 0, LonLat.turnsTowards(Geometries.bounds(hole).centre().x, box.centre().x));
      }
      return Geometries.polygon(rings);
    }
    // A shape that goes right round the globe has a seam, which any of its holes may cross.
    Geometry area = foldedRing(closed(shell));
    for (double[] hole : rings.subList(1, rings.size())) {
      // Two rings round a pole hold the band between them, whichever is the nearer to it.
      boolean band = ringsAPole(shell) && ringsAPole(hole);
      Geometry cut = foldedRing(band ? cap(hole, pole(shell)) : closed(hole));
      area =
          OverlayNGRobust.overlay(area, cut, band ? OverlayNG.SYMDIFFERENCE : OverlayNG.DIFFERENCE);
    }
    return area;
  }

  private static Geometry foldedRing(double[] ring) {
    return folded(Geometries.mended(Geometries.polygon(List.of(ring))));
  }

  /** Reads a ring's edges by the rule, unless that gives it no area or makes it cross itself. */
  private static double[] ring(double[] written) {
    double[] byRule = continuous(written, end -> stepsAcross(written, end, true));
    double[] shortWay = continuous(written, end -> true);
    if (Arrays.equals(written, shortWay) || isValid(byRule)) {
      return byRule;
    }
    if (isValid(shortWay)) {
      return shortWay;
    }
    // Real coasts cross themselves. One that returns from the antimeridian is no band round the
    // globe.
    double[] close = continuous(written, end -> step(written, end - 2, end) <= LONGEST_STEP);
    double[] likeliest = ringsAPole(close) || isFlat(close) ? byRule : close;
    return isFlat(likeliest) ? written : likeliest;
  }

  private static boolean isValid(double[] ring) {
    return Geometries.polygon(List.of(closed(ring))).isValid();
  }

  private static boolean isFlat(double[] ring) {
    return Geometries.signedArea(closed(ring)) == 0;
  }

  /** Takes the short way along some edges, each known by the index at which it ends. */
  private static double[] continuous(double[] path, IntPredicate goesShort) {
    double[] joined = path.clone();
    double shift = 0;
    for (int k = 2; k < path.length; k += 2) {
      shift += goesShort.test(k) ? LonLat.turnsTowards(path[k], path[k - 2]) : 0;
      joined[k] += shift;
    }
    return joined;
  }

  /** The degrees from one point to another by way of the antimeridian. */
  private static double step(double[] path, int from, int to) {
    return 360 - Math.abs(path[to] - path[from]);
  }

  private static boolean stepsAcross(double[] path, int end, boolean isRing) {
    double step = step(path, end - 2, end);
    if (Math.abs(step) > ROUNDING) {
      return step <= LONGEST_STEP;
    }
    // From -180° to 180° is either right round the globe, as the side of a box is, or one point
    // written twice by a path that passes through or just touches.
    int before = neighbour(path, end - 2, -2, isRing);
    int after = neighbour(path, end, 2, isRing);
    boolean turnsBack =
        (before >= 0 && step(path, before, end - 2) <= LONGEST_STEP)
            || (after >= 0 && step(path, end, after) <= LONGEST_STEP);
    if (isRing && turnsBack) {
      return true;
    }
    return (before >= 0 || after >= 0)
        && (before < 0 || approaches(path[before], path[end - 2], isRing))
        && (after < 0 || approaches(path[after], path[end], isRing));
  }

  private static boolean approaches(double from, double seam, boolean isRing) {
    double distance = Math.abs(from - seam);
    return distance > 1e-9 && distance <= (isRing ? LONGEST_STEP : 180);
  }

  /** The next point that is no repeat of this one, or -1. */
  private static int neighbour(double[] path, int from, int direction, boolean isRing) {
    for (int k = from + direction; Math.abs(k - from) < path.length; k += direction) {
      int at = Math.floorMod(k, path.length);
      if (at != k && !isRing) {
        return -1;
      }
      if (path[at] != path[from] || path[at + 1] != path[from + 1]) {
        return at;
      }
    }
    return -1;
  }

  private static boolean ringsAPole(double[] ring) {
    return Math.abs(ring[ring.length - 2] - ring[0]) > 180;
  }

  private static double[] closed(double[] ring) {
    return ringsAPole(ring) ? cap(ring, pole(ring)) : ring;
  }

  /** The latitude of the pole that the ring touches, or else of the one on its smaller side. */
  private static double pole(double[] ring) {
    Envelope box = Geometries.bounds(ring);
    if ((box.getMinY() == -90) != (box.getMaxY() == 90)) {
      return box.getMinY() == -90 ? -90 : 90;
    }
    double north = 0;
    for (int k = 2; k < ring.length; k += 2) {
      north += (ring[k] - ring[k - 2]) * Math.sin(Math.toRadians((ring[k + 1] + ring[k - 1]) / 2));
    }
    return north * (ring[ring.length - 2] - ring[0]) < 0 ? -90 : 90;
  }

  /** Joins a ring to its pole from the point nearest to that, which no other part overhangs. */
  private static double[] cap(double[] ring, double pole) {
    int last = ring.length - 2;
    int nearest = 0;
    for (int k = 2; k < last; k += 2) {
      nearest = pole * ring[k + 1] > pole * ring[nearest + 1] ? k : nearest;
    }
    double[] cap = new double[ring.length + 6];
    System.arraycopy(ring, nearest, cap, 0, last - nearest);
    System.arraycopy(ring, 0, cap, last - nearest, nearest + 2);
    shift(cap, last - nearest, LonLat.turnsTowards(ring[0], ring[last]));
    double[] rest = {cap[last], pole, cap[0], pole, cap[0], cap[1]};
    System.arraycopy(rest, 0, cap, ring.length, rest.length);
    return cap;
  }

  private static void shift(double[] path, int from, double east) {
    for (int k = from; k < path.length; k += 2) {
      path[k] += east;
    }
  }
}
