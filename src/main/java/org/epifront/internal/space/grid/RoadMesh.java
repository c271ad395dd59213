package org.epifront.internal.space.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;

/** Nodes along the roads, a few to each cell that they cross. A junction is one node. */
public final class RoadMesh implements Mesh {
  /** The stretch of road between two nodes; its length follows the bends. */
  public record Link(int from, int to, double length, LineSegment chord) {}

  private final Grid grid;
  private final List<Coordinate> nodes = new ArrayList<>();
  private final List<LineSegment> headings = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private final Map<Coordinate, Integer> indices = new HashMap<>();
  private final double[] volumes;
  private double lostLength;
  private String firstGap = "";

  public RoadMesh(Grid grid) {
    this.grid = grid;
    RoadLines roads = RoadLines.of(grid.habitat());
    lostLength = roads.lostLength();
    roads.lines().forEach(this::divide);
    if (links.isEmpty()) {
      throw new IllegalArgumentException(
          "No road lies inside the habitat. Check that roads and habitat use the same"
              + " coordinates.");
    }
    volumes = new double[nodes.size()];
    for (Link link : links) {
      volumes[link.from()] += link.length() / 2;
      volumes[link.to()] += link.length() / 2;
    }
  }

  /** Gives the roads within a habitat's box as lines, x and y interleaved. */
  public static List<double[]> linesIn(HabitatSpec habitat) {
    return RoadLines.of(habitat).lines().stream().map(Geometries::path).toList();
  }

  public Grid grid() {
    return grid;
  }

  public List<Link> links() {
    return links;
  }

  /** Gives a stretch of road that ends at the node, for its direction. */
  public LineSegment heading(int node) {
    return headings.get(node);
  }

  /** Whether a node lies on a side of the box that is lethal. */
  public boolean isOnLethalSide(int node) {
    Box box = grid.habitat().box();
    return (x(node) == box.x0() && grid.absorbs(0, false))
        || (x(node) == box.x1() && grid.absorbs(0, true))
        || (y(node) == box.y0() && grid.absorbs(1, false))
        || (y(node) == box.y1() && grid.absorbs(1, true));
  }

  public List<String> warnings() {
    return lostLength > 2 * RoadLines.tolerance(grid.habitat())
        ? List.of(
            "Roads of length "
                + Words.number(lostLength, 3)
                + " lie outside the habitat and were clipped."
                + firstGap)
        : List.of();
  }

  /** Finds the nearest point of a road, which must be within a cell's width. */
  @Override
  public Footprint footprint(double[] given) {
    Footprint.requireCoordinates(given, 2, "A place on a road is given by x and y");
    double x = given[0];
    double y = given[1];
    Coordinate point = new Coordinate(x, y);
    Link nearest = links.get(0);
    for (Link link : links) {
      nearest = link.chord().distance(point) < nearest.chord().distance(point) ? link : nearest;
    }
    Coordinate foot = nearest.chord().closestPoint(point);
    if (!(Math.abs(foot.x - x) <= grid.xs().step() && Math.abs(foot.y - y) <= grid.ys().step())) {
      throw Words.refusal(
          "No road passes %s; the nearest point of one is %s.",
          habitat().projection().describe(x, y), habitat().projection().describe(foot.x, foot.y));
    }
    double along = nearest.chord().segmentFraction(point);
    return new Footprint(new int[] {nearest.from(), nearest.to()}, new double[] {1 - along, along});
  }

  private void divide(LineString line) {
    Coordinate[] bends = line.getCoordinates();
    double cells = 0;
    for (int k = 1; k < bends.length; k++) {
      cells +=
          Math.hypot(
              (bends[k].x - bends[k - 1].x) / grid.xs().step(),
              (bends[k].y - bends[k - 1].y) / grid.ys().step());
    }
    // The road's own stencil is of second order, so beside a high-order field it needs more nodes.
    int pieces = (int) Math.ceil(cells * (grid.highOrder() ? 5 : 2) - 1e-6);
    pieces = Math.max(pieces, line.isClosed() ? 3 : 1);
    double length = line.getLength() / pieces;
    Coordinate previous = bends[0];
    int bend = 1;
    double passed = 0;
    for (int piece = 1; piece <= pieces; piece++) {
      while (bend < bends.length - 1
          && passed + bends[bend].distance(bends[bend - 1]) < piece * length) {
        passed += bends[bend].distance(bends[bend - 1]);
        bend++;
      }
      LineSegment leg = new LineSegment(bends[bend - 1], bends[bend]);
      Coordinate next =
          piece == pieces
              ? bends[bends.length - 1]
              : leg.pointAlong((piece * length - passed) / leg.getLength());
      LineSegment chord = new LineSegment(previous, next);
      if (touchesField(previous) && touchesField(next) && passesMask(chord.midPoint())) {
        links.add(new Link(node(previous, chord), node(next, chord), length, chord));
      } else {
        lostLength += length;
        firstGap = firstGap.isEmpty() ? gapAt(chord.midPoint()) : firstGap;
      }
      previous = next;
    }
  }

  private String gapAt(Coordinate point) {
    return " Nobody travels across a gap, as at "
        + grid.habitat().projection().describe(point.x, point.y)
        + ". If the road should go on, add points that lead it round.";
  }

  private boolean touchesField(Coordinate point) {
    return grid.mask() == null || !grid.around(point.x, point.y).isEmpty();
  }

  /** A road on the very rim of a mask counts as inside. */
  private boolean passesMask(Coordinate point) {
    Grid.Mask mask = grid.mask();
    Expr test = mask == null ? null : mask.test();
    double slack = 1e-3 * grid.spacing().largest();
    return test == null
        || !new Box(point.x - slack, point.x + slack, point.y - slack, point.y + slack)
            .bound(test)
            .isFalse();
  }

  private int node(Coordinate point, LineSegment heading) {
    Box box = grid.habitat().box();
    boolean wrapped = grid.xs().wrapped();
    Coordinate key =
        new Coordinate(
            (wrapped && point.x == box.x1() ? box.x0() : point.x) + 0.0,
            (wrapped && point.y == box.y1() ? box.y0() : point.y) + 0.0);
    return indices.computeIfAbsent(
        key,
        added -> {
          nodes.add(point);
          headings.add(heading);
          return nodes.size() - 1;
        });
  }

  @Override
  public int size() {
    return nodes.size();
  }

  @Override
  public double volume(int place) {
    return volumes[place];
  }

  @Override
  public double x(int place) {
    return nodes.get(place).x;
  }

  @Override
  public double y(int place) {
    return nodes.get(place).y;
  }

  @Override
  public String describe(int place) {
    return "x = "
        + Words.number(x(place), 4)
        + ", y = "
        + Words.number(y(place), 4)
        + " on the road";
  }

  @Override
  public HabitatSpec habitat() {
    return grid.habitat();
  }

  @Override
  public double[] layer(LayerData layer, String name) {
    double[] field = grid.layer(layer, name);
    return nodes.stream().mapToDouble(node -> grid.around(node.x, node.y).read(field)).toArray();
  }

  @Override
  public double[] inField(double[] values) {
    double[] perArea = new double[grid.size()];
    for (int node = 0; node < values.length; node++) {
      grid.around(x(node), y(node)).add(grid, perArea, volume(node) * values[node]);
    }
    return perArea;
  }
}
