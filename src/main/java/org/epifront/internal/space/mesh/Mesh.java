package org.epifront.internal.space.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Geometry;

/**
 * The places at which a compartment has a value. They are numbered along the rows of a box, of
 * which some cells may be left out; the defaults suit a single row with no distances.
 */
public interface Mesh {
  HabitatSpec habitat();

  int size();

  /** Gives the length, area or number of vertices that a place stands for. */
  double volume(int place);

  double x(int place);

  double y(int place);

  /** Says where a place is, for a message. */
  String describe(int place);

  /** Finds a user's point, or says why it is not there. */
  Footprint footprint(double[] point);

  /** Gives a layer's value at each place; the name is for messages. */
  double[] layer(LayerData layer, String name);

  default Footprint footprint(String place) {
    throw Words.refusal(
        "Only a network has named places such as %s: give coordinates.",
        Words.quote(String.valueOf(place)));
  }

  /** Gives the weights that add a density up over one of the habitat's areas. */
  default Footprint within(Geometry area) {
    throw new IllegalArgumentException(
        "What is on a road cannot be added up by area. Observe a flow or a compartment in the"
            + " field.");
  }

  /** Says how a seed at a point is shared out. */
  default Footprint seed(double[] point) {
    return footprint(point);
  }

  /**
   * Gives shares of a seed, which sum to 0, that take out the variance which {@link #seed} gives
   * it; none where that cannot be done.
   */
  default Footprint sharpening(double[] point) {
    return Footprint.of();
  }

  /** Gives the weights of linear interpolation, which are empty outside a grid. */
  default Footprint around(double x, double y) {
    return Footprint.of();
  }

  default double valueAt(double[] values, double[] point) {
    return footprint(point).read(values);
  }

  /** Reads values that are given on another mesh at one of this mesh's places. */
  default double readFrom(Mesh other, double[] values, int place) {
    return other.valueAt(
        values, Arrays.copyOf(new double[] {x(place), y(place)}, habitat().dimension()));
  }

  /** Gives a formula in x and y at each place. */
  default double[] sample(Expr formula) {
    return new Columnwise(this::coordinates).into(new double[size()], formula);
  }

  /** Takes a start in x and y with its samples, and may put its mass more exactly. */
  default double[] placeStart(Expr formula, double[] samples) {
    return samples;
  }

  /** Gives every place's "x" or "y". */
  default double[] coordinates(String axis) {
    return IntStream.range(0, size()).mapToDouble(axis.equals("x") ? this::x : this::y).toArray();
  }

  /** Gives the same amounts as values on the habitat's main mesh, which is most often this. */
  default double[] inField(double[] values) {
    return values;
  }

  default int columns() {
    return size();
  }

  default int rows() {
    return 1;
  }

  /** Gives a place's index among all the cells of the box. */
  default int cell(int place) {
    return place;
  }

  /** Gives the part of a place's cell that is inside the habitat. */
  default double share(int place) {
    return 1;
  }

  /** Whether a place has so many whole cells between it and the edge, along each axis. */
  default boolean isInland(int place, int cells) {
    return true;
  }

  default Spacing spacing() {
    return new Spacing(1, 0);
  }

  /** Lists the origin, destination and weight of each edge; one to {@code size()} leads out. */
  default void forEachEdge(Entries edges) {}

  /** Gives the weight of those who stay at a place, if a matrix had that on its diagonal. */
  default double staying(int place) {
    return 0;
  }

  /** Lists the places along each side at which a larger world was cut off. */
  default List<int[]> sides() {
    return List.of();
  }

  /** Gives the x and y at which an outbreak with this start began. */
  default double[] origin(IntToDoubleFunction start) {
    throw noDistances();
  }

  /** Lays probes from a point to the edge. */
  default Ray ray(double[] origin, double degrees) {
    throw noDistances();
  }

  private static IllegalStateException noDistances() {
    return new IllegalStateException(
        "A point or an arbitrary network has no distances, so no front or speed. Use"
            + " arrivalTimes(c, level).");
  }

  /** Gives the mesh on which it is drawn, which is most often this. */
  default Mesh drawn() {
    return this;
  }

  default double total(double[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += volume(i) * values[i];
    }
    // Whole people add up to a whole number, whatever the sizes of their cells.
    return Math.abs(sum - Math.rint(sum)) < 1e-14 * sum ? Math.rint(sum) : sum;
  }

  default double mean(double[] values) {
    double volume = 0;
    for (int i = 0; i < values.length; i++) {
      volume += volume(i);
    }
    return total(values) / volume;
  }
}
