package org.epifront.internal.space.grid;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Box;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.locationtech.jts.dissolve.LineDissolver;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.noding.NodedSegmentString;
import org.locationtech.jts.noding.SegmentString;
import org.locationtech.jts.noding.snap.SnappingNoder;

/** The roads clipped to the habitat's box and joined, as lines from junction to junction. */
record RoadLines(List<LineString> lines, double lostLength) {
  /** Points closer than this are one: a thousandth of the habitat's shorter side. */
  static double tolerance(HabitatSpec habitat) {
    return 1e-3 * Math.min(habitat.box().width(), habitat.box().height());
  }

  static RoadLines of(HabitatSpec habitat) {
    List<SegmentString> pieces = new ArrayList<>();
    double lost = 0;
    for (double[] road : habitat.roads()) {
      for (int k = 0; k + 3 < road.length; k += 2) {
        Coordinate from = new Coordinate(road[k], road[k + 1]);
        Coordinate to = new Coordinate(road[k + 2], road[k + 3]);
        Coordinate[] inside = clip(from, to, habitat.box());
        lost += from.distance(to);
        if (inside.length > 0) {
          lost -= inside[0].distance(inside[1]);
          pieces.add(new NodedSegmentString(inside, null));
        }
      }
    }
    SnappingNoder noder = new SnappingNoder(tolerance(habitat));
    noder.computeNodes(pieces);
    LineDissolver joined = new LineDissolver();
    boolean any = false;
    for (Object piece : noder.getNodedSubstrings()) {
      Coordinate[] points = ((SegmentString) piece).getCoordinates();
      if (points.length > 1 && Geometries.FACTORY.createLineString(points).getLength() > 0) {
        joined.add(Geometries.FACTORY.createLineString(points));
        any = true;
      }
    }
    return new RoadLines(any ? Geometries.lines(joined.getResult()) : List.of(), lost);
  }

  /** Clips by the method of Liang and Barsky, which keeps a road that lies on the edge. */
  private static Coordinate[] clip(Coordinate from, Coordinate to, Box box) {
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    double[] outward = {-dx, dx, -dy, dy};
    double[] room = {from.x - box.x0(), box.x1() - from.x, from.y - box.y0(), box.y1() - from.y};
    double enter = 0;
    double leave = from.equals2D(to) ? 0 : 1;
    for (int side = 0; side < 4; side++) {
      if (outward[side] < 0) {
        enter = Math.max(enter, room[side] / outward[side]);
      } else if (outward[side] > 0) {
        leave = Math.min(leave, room[side] / outward[side]);
      } else if (room[side] < 0) {
        leave = 0;
      }
    }
    if (enter >= leave) {
      return new Coordinate[0];
    }
    return new Coordinate[] {along(from, dx, dy, enter, box), along(from, dx, dy, leave, box)};
  }

  private static Coordinate along(Coordinate from, double dx, double dy, double share, Box box) {
    return new Coordinate(
        snapped(from.x + share * dx, box.x0(), box.x1()),
        snapped(from.y + share * dy, box.y0(), box.y1()));
  }

  private static double snapped(double value, double low, double high) {
    double slack = 1e-12 * (high - low);
    return value < low + slack ? low : value > high - slack ? high : value;
  }
}
