package org.epifront.internal.space.mesh;

import java.util.List;
import java.util.stream.Stream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.Projection;

/**
 * A habitat: a shape, and what the user has said of it besides.
 *
 * @param periodX 0 when the coefficients are not said to repeat
 * @param addedRoads polylines with x and y interleaved, already projected
 */
public record HabitatSpec(
    HabitatShape shape,
    Spacing spacing,
    List<Formula> masks,
    Edge edge,
    double periodX,
    double periodY,
    List<double[]> addedRoads) {

  /** What happens at the edge. */
  public enum Edge {
    REFLECTING,
    ABSORBING,
    WRAPPED
  }

  public static HabitatSpec of(HabitatShape shape) {
    return new HabitatSpec(shape, Spacing.CHOSEN, List.of(), Edge.REFLECTING, 0, 0, List.of());
  }

  public Box box() {
    return shape.box();
  }

  public int dimension() {
    return shape.dimension();
  }

  public boolean isPlane() {
    return dimension() == 2;
  }

  public boolean isContinuous() {
    return shape.isContinuous();
  }

  public boolean isAbsorbing() {
    return edge == Edge.ABSORBING;
  }

  public boolean isWrapped() {
    return edge == Edge.WRAPPED;
  }

  /** Whether part of the box is left out. */
  public boolean isMasked() {
    return !masks.isEmpty() || !shape.fillsItsBox();
  }

  public List<double[]> roads() {
    return Stream.concat(shape.roads().stream(), addedRoads.stream()).toList();
  }

  /** Whether its only road is the one that came with it, which runs the length of x. */
  public boolean hasOneRoadAlongX() {
    return shape.roads().size() == 1 && addedRoads.isEmpty();
  }

  /** Gives the side of a square or a stretch of which so many fill the box. */
  public double spacingFor(double cells) {
    return isPlane() ? Math.sqrt(box().width() * box().height() / cells) : box().width() / cells;
  }

  public Projection projection() {
    return shape.projection();
  }

  /** Turns a user's point, which is in degrees on a region in degrees, into x and y. */
  public double[] locate(double x, double y) {
    return projection().isGeographic() ? projection().project(x, y) : new double[] {x, y};
  }

  /** Gives one period of a habitat that repeats, with its ends joined. */
  public HabitatSpec onePeriod() {
    return withShape(shape.period(periodX, periodY).orElseThrow()).withEdge(Edge.WRAPPED);
  }

  public HabitatSpec withShape(HabitatShape value) {
    return new HabitatSpec(value, spacing, masks, edge, periodX, periodY, addedRoads);
  }

  public HabitatSpec withSpacing(Spacing value) {
    return new HabitatSpec(shape, value, masks, edge, periodX, periodY, addedRoads);
  }

  public HabitatSpec withMasks(List<Formula> value) {
    return new HabitatSpec(shape, spacing, value, edge, periodX, periodY, addedRoads);
  }

  public HabitatSpec withEdge(Edge value) {
    return new HabitatSpec(shape, spacing, masks, value, periodX, periodY, addedRoads);
  }

  public HabitatSpec withPeriod(double x, double y) {
    return new HabitatSpec(shape, spacing, masks, edge, x, y, addedRoads);
  }

  public HabitatSpec withAddedRoads(List<double[]> value) {
    return new HabitatSpec(shape, spacing, masks, edge, periodX, periodY, value);
  }
}
