package org.epifront.internal.space.mesh;

import java.util.List;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.jspecify.annotations.Nullable;

/**
 * A habitat.
 *
 * @param box its extent; the first and last site of a lattice; depths 0 to x1 of a tree
 * @param branching the k of a tree
 * @param region the shapes of a region, or one shape for each place of a network
 * @param periodX 0 when the coefficients are not said to repeat
 * @param roads polylines with x and y interleaved, already projected
 */
public record HabitatSpec(
    Kind kind,
    Box box,
    int branching,
    @Nullable Network network,
    @Nullable ShapeSet region,
    Spacing spacing,
    List<Formula> masks,
    Edge edge,
    double periodX,
    double periodY,
    List<double[]> roads) {

  /** The family. */
  public enum Kind {
    POINT,
    LINE,
    RADIAL,
    RECTANGLE,
    HALF_PLANE,
    REGION,
    LATTICE,
    TREE,
    NETWORK
  }

  /** What happens at the edge. */
  public enum Edge {
    REFLECTING,
    ABSORBING,
    WRAPPED
  }

  public static HabitatSpec of(Kind kind, Box box) {
    return of(kind, box, 0, null, null);
  }

  public static HabitatSpec of(
      Kind kind, Box box, int branching, @Nullable Network network, @Nullable ShapeSet region) {
    Edge edge = kind == Kind.TREE ? Edge.ABSORBING : Edge.REFLECTING;
    return new HabitatSpec(
        kind, box, branching, network, region, Spacing.CHOSEN, List.of(), edge, 0, 0, List.of());
  }

  public boolean isPlane() {
    return kind == Kind.RECTANGLE || kind == Kind.HALF_PLANE || kind == Kind.REGION;
  }

  /** Whether the habitat is a continuum, which a grid approximates. */
  public boolean isContinuous() {
    return isPlane() || kind == Kind.LINE || kind == Kind.RADIAL;
  }

  public Projection projection() {
    return region == null ? Projection.NONE : region.projection();
  }

  /** Turns a user's point, which is in degrees on a region in degrees, into x and y. */
  public double[] locate(double x, double y) {
    return projection().isGeographic() ? projection().project(x, y) : new double[] {x, y};
  }

  public HabitatSpec withBox(Box value) {
    return new HabitatSpec(
        kind, value, branching, network, region, spacing, masks, edge, periodX, periodY, roads);
  }

  public HabitatSpec withNetwork(Network value) {
    return new HabitatSpec(
        kind, box, branching, value, region, spacing, masks, edge, periodX, periodY, roads);
  }

  public HabitatSpec withRegion(@Nullable ShapeSet value) {
    return new HabitatSpec(
        kind, box, branching, network, value, spacing, masks, edge, periodX, periodY, roads);
  }

  public HabitatSpec withSpacing(Spacing value) {
    return new HabitatSpec(
        kind, box, branching, network, region, value, masks, edge, periodX, periodY, roads);
  }

  public HabitatSpec withMasks(List<Formula> value) {
    return new HabitatSpec(
        kind, box, branching, network, region, spacing, value, edge, periodX, periodY, roads);
  }

  public HabitatSpec withEdge(Edge value) {
    return new HabitatSpec(
        kind, box, branching, network, region, spacing, masks, value, periodX, periodY, roads);
  }

  public HabitatSpec withPeriod(double x, double y) {
    return new HabitatSpec(
        kind, box, branching, network, region, spacing, masks, edge, x, y, roads);
  }

  public HabitatSpec withRoads(List<double[]> value) {
    return new HabitatSpec(
        kind, box, branching, network, region, spacing, masks, edge, periodX, periodY, value);
  }
}
