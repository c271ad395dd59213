package org.epifront.habitat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.epifront.data.Shapes;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.habitat.Disc;
import org.epifront.internal.space.habitat.HalfPlane;
import org.epifront.internal.space.habitat.Lattice;
import org.epifront.internal.space.habitat.Line;
import org.epifront.internal.space.habitat.PlaceNetwork;
import org.epifront.internal.space.habitat.Rectangle;
import org.epifront.internal.space.habitat.Region;
import org.epifront.internal.space.habitat.Tree;
import org.epifront.internal.space.habitat.WellMixed;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.HabitatSpec.Edge;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Values;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import tech.tablesaw.api.Table;

/**
 * Where a model runs. Nothing crosses the edge unless it is {@link #absorbing()} or {@link
 * #wrapped()}. Every method returns a new habitat.
 */
public final class Habitat extends Facade<HabitatSpec> {
  static {
    Facades.register(Habitat.class, Habitat::new);
  }

  private static final int DEEPEST_TREE = 1_000_000;

  private Habitat(HabitatSpec content) {
    super(content);
  }

  /** One well-mixed population. */
  public static Habitat point() {
    return of(new WellMixed());
  }

  /** An interval of x. */
  public static Habitat line(double from, double to) {
    return of(new Line(interval(from, to)));
  }

  /** A disc on which everything depends only on the radius, which formulas call x. */
  public static Habitat radial(double radius) {
    return of(new Disc(interval(0, Require.positive(radius, "radius"))));
  }

  /** A rectangle of x and y. */
  public static Habitat rectangle(double x0, double x1, double y0, double y1) {
    return of(new Rectangle(plane(x0, x1, y0, y1)));
  }

  /** The field 0 &lt; y &lt; depth, with a road along y = 0. */
  public static Habitat halfPlane(double x0, double x1, double depth) {
    return of(new HalfPlane(plane(x0, x1, 0, Require.positive(depth, "depth"))));
  }

  /**
   * The union of the shapes' polygons. If they are in degrees, then x and y in formulas are
   * kilometres from their centre, and points given to {@code seed}, {@code value} and {@code road}
   * are longitude and latitude.
   */
  public static Habitat region(Shapes shapes) {
    ShapeSet set = Facades.open(shapes);
    Envelope extent = set.area(set.projection()).getEnvelopeInternal();
    if (extent.getArea() == 0) {
      throw new IllegalArgumentException(
          "The shapes hold no polygon, so they make no region. Lines go to roads(shapes).");
    }
    Box box = plane(extent.getMinX(), extent.getMaxX(), extent.getMinY(), extent.getMaxY());
    return of(new Region(box, set));
  }

  /** The whole numbers from one to another, each joined to its two neighbours with weight 1. */
  public static Habitat lattice(int from, int to) {
    return of(new Lattice(interval(from, to)));
  }

  /**
   * The infinite tree whose vertices have k + 1 neighbours, cut at a depth beyond which travellers
   * are lost. All vertices of one depth x are alike; totals count every vertex.
   */
  public static Habitat tree(int k, int depth) {
    if (k < 1 || depth < 1 || depth > DEEPEST_TREE) {
      throw new IllegalArgumentException(
          "A tree needs k of at least 1, and a depth from 1 to " + DEEPEST_TREE + ".");
    }
    if (depth * Math.log10(k) > 290) {
      throw Words.refusal(
          "A tree of depth %s has too many vertices to count; keep the depth within %s.",
          depth, (int) (290 / Math.log10(k)));
    }
    return of(new Tree(k, depth)).absorbing();
  }

  /** A directed network, one row per edge. Repeated edges add up; a loop moves nobody. */
  public static Habitat network(Table edges, String from, String to, String weight) {
    return of(new PlaceNetwork(Networks.fromEdges(edges, from, to, weight), null));
  }

  /**
   * A directed network from a matrix: rows are origins, named by the first column, or else in the
   * order of the header. Totals in its margins are left out.
   */
  public static Habitat network(Table matrix) {
    return of(new PlaceNetwork(Networks.fromMatrix(matrix), null));
  }

  private static Habitat of(HabitatShape shape) {
    return new Habitat(HabitatSpec.of(shape));
  }

  /** Fixes the grid's spacing at this or just below, instead of having it chosen. */
  public Habitat spacing(double h) {
    require(content.isContinuous(), "spacing", "a line, a disc or a plane");
    return withSpacing(h, h);
  }

  /** Fixes the spacing along each axis; cells may be long along a fast road. */
  public Habitat spacing(double hx, double hy) {
    require(
        content.isPlane() && content.shape().fillsItsBox(),
        "spacing(hx, hy)",
        "a rectangle or a half-plane");
    return withSpacing(hx, hy);
  }

  private Habitat withSpacing(double hx, double hy) {
    return new Habitat(
        content.withSpacing(
            new Spacing(Require.positive(hx, "spacing"), Require.positive(hy, "spacing"))));
  }

  /** Keeps only the part where a test in x and y holds. */
  public Habitat where(String formula) {
    require(content.isContinuous(), "where", "a line, a disc or a plane");
    return new Habitat(
        content.withMasks(ScenarioSpec.appended(content.masks(), Formula.of(formula, "a mask"))));
  }

  /** Makes the edge, a mask's too, lethal to whoever moves across it. */
  public Habitat absorbing() {
    require(content.dimension() > 0, "absorbing", "a habitat with an edge");
    return withEdge(Edge.ABSORBING);
  }

  /** Joins opposite edges into a ring or a torus. */
  public Habitat wrapped() {
    require(repeatsEvery(1), "wrapped", "a line, a lattice or a rectangle");
    return withEdge(Edge.WRAPPED);
  }

  /** Says that the coefficients repeat with this period along every axis. */
  public Habitat period(double length) {
    require(repeatsEvery(length), "period", "a line, a lattice or a rectangle");
    return new Habitat(
        content.withPeriod(Require.positive(length, "period"), content.isPlane() ? length : 0));
  }

  /** Says that the coefficients repeat with these periods; theory then works on one cell. */
  public Habitat period(double lx, double ly) {
    require(content.isPlane() && repeatsEvery(1), "period(lx, ly)", "a rectangle");
    return new Habitat(
        content.withPeriod(Require.positive(lx, "period"), Require.positive(ly, "period")));
  }

  /** Lets every edge run both ways. One listed both ways must have the same weight in each. */
  public Habitat undirected() {
    PlaceNetwork places = graph("undirected");
    return with(Networks.undirected(places.network()), places.shapes());
  }

  /**
   * Gives a network's places coordinates, for drawing and as x and y in formulas. Rows for other
   * places are ignored.
   */
  public Habitat located(Table table, String place, String x, String y) {
    return with(Networks.located(graph("located").network(), table, place, x, y), null);
  }

  /** Gives a network's places the shapes that a property names, so that maps colour those. */
  public Habitat located(Shapes shapes, String placeProperty) {
    Network network = graph("located").network();
    ShapeSet byPlace =
        Networks.shapesByPlace(
            network, Facades.open(shapes), TableColumns.find(shapes.table(), placeProperty));
    return with(Networks.centredIn(network, byPlace), byPlace);
  }

  private Habitat with(Network network, @Nullable ShapeSet shapes) {
    return new Habitat(content.withShape(new PlaceNetwork(network, shapes)));
  }

  /** Adds a road through the points x0, y0, x1, y1, and so on. */
  public Habitat road(double... points) {
    if (points == null
        || points.length < 4
        || points.length % 2 != 0
        || !Arrays.stream(points).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "A road needs two or more finite points, as in road(x0, y0, x1, y1).");
    }
    double[] line = new double[points.length];
    for (int k = 0; k < line.length; k += 2) {
      System.arraycopy(content.locate(points[k], points[k + 1]), 0, line, k, 2);
    }
    return withRoads(List.of(line));
  }

  /** Adds the shapes' lines as roads. */
  public Habitat roads(Shapes shapes) {
    List<double[]> lines = Facades.open(shapes).lines(content.projection());
    if (lines.isEmpty()) {
      throw new IllegalArgumentException(
          "The shapes hold no line, so they make no road. Polygons go to region(shapes).");
    }
    return withRoads(lines);
  }

  private Habitat withRoads(List<double[]> lines) {
    require(content.isPlane(), "road", "a rectangle, a half-plane or a region");
    List<double[]> all = new ArrayList<>(content.addedRoads());
    all.addAll(lines);
    return new Habitat(content.withAddedRoads(List.copyOf(all)));
  }

  private Habitat withEdge(Edge edge) {
    if (content.edge() != Edge.REFLECTING && content.edge() != edge) {
      throw new IllegalArgumentException("A habitat is absorbing or wrapped, not both: drop one.");
    }
    return new Habitat(content.withEdge(edge));
  }

  private boolean repeatsEvery(double length) {
    return content.shape().period(length, length).isPresent();
  }

  private PlaceNetwork graph(String method) {
    require(content.shape() instanceof PlaceNetwork, method, "a network");
    return (PlaceNetwork) content.shape();
  }

  private void require(boolean suitable, String method, String needs) {
    if (!suitable) {
      throw new IllegalArgumentException(
          method + " applies to " + needs + ", not to " + this + ".");
    }
  }

  private static Box plane(double x0, double x1, double y0, double y1) {
    requireEnds("y", y0, y1, " The order is x0, x1, y0, y1.");
    requireEnds("x", x0, x1, " Both ends of x come before anything about y.");
    return new Box(x0, x1, y0, y1);
  }

  private static Box interval(double from, double to) {
    requireEnds("x", from, to, "");
    return new Box(from, to, 0, 0);
  }

  private static void requireEnds(String axis, double from, double to, String hint) {
    if (!(from < to) || !Double.isFinite(to - from)) {
      throw Words.refusal(
          "A habitat's %s cannot run from %s to %s: give finite ends, the lower first.%s",
          axis, from, to, hint);
    }
  }

  /** Whether another habitat has the same places, edge, roads and spacing. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Habitat that && Values.equal(content, that.content);
  }

  @Override
  public int hashCode() {
    return Objects.hash(content.shape().describe(), content.masks(), content.edge());
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>(List.of(content.shape().describe()));
    content.masks().forEach(mask -> parts.add("where " + mask));
    if (content.edge() != Edge.REFLECTING && !content.shape().isEndless()) {
      parts.add(content.edge().name().toLowerCase(Locale.ROOT));
    }
    if (content.periodX() > 0) {
      String across = content.isPlane() ? " × " + Words.number(content.periodY()) : "";
      parts.add("period " + Words.number(content.periodX()) + across);
    }
    if (content.spacing().isFixed()) {
      parts.add("spacing " + Words.sides(content.spacing().x(), content.spacing().y(), 6));
    }
    if (!content.roads().isEmpty()) {
      parts.add(content.roads().size() + (content.roads().size() == 1 ? " road" : " roads"));
    }
    return String.join(", ", parts);
  }
}
