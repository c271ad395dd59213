package org.epifront.internal.space.mesh;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Box;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.support.Words;

/**
 * A kind of habitat, with its extent. It makes its own mesh and saved form, and says what the
 * engine needs to know of it; the defaults suit a box in ordinary space.
 */
public interface HabitatShape {
  /** Names the kind in saved files. */
  String name();

  /** Gives the other members of its saved form: numbers, text, shapes and lists of those. */
  void save(BiConsumer<String, Object> member);

  Mesh mesh(Medium medium, Resolution resolution);

  /** Gives its extent, which is empty where there are no distances. */
  Box box();

  /** Whether it is a continuum, which a grid approximates. */
  default boolean isContinuous() {
    return true;
  }

  /** Counts the places of its mesh, at most, before that is made. */
  default double places(Resolution resolution) {
    return isContinuous() ? resolution.cells() : box().width() + 1;
  }

  /** Counts the directions in which distances run. */
  default int dimension() {
    return box().height() > 0 ? 2 : box().width() > 0 ? 1 : 0;
  }

  /** Lists those of x and y that a formula may use. */
  default List<String> coordinates() {
    return Box.AXES.subList(0, dimension());
  }

  /** Lists its places if they go by name. */
  default List<String> placeNames() {
    return List.of();
  }

  /** Lists the shapes that it was made of, for which cases may be reported. */
  default List<Feature> areas() {
    return List.of();
  }

  default Projection projection() {
    return Projection.NONE;
  }

  default String axisLabel(String axis) {
    return projection().isGeographic() ? axis + " (km)" : axis;
  }

  /** Lists the roads that come with it, each with x and y interleaved. */
  default List<double[]> roads() {
    return List.of();
  }

  /** Whether there is nowhere to go, so that movement has no effect. */
  default boolean isOnePlace() {
    return false;
  }

  /** Whether a shift along an axis leaves its inside as it was, as kernels and stencils assume. */
  default boolean isCartesian() {
    return true;
  }

  /** Whether as many ways lead into each place as out, so that an even population stays even. */
  default boolean isBalanced() {
    return true;
  }

  /** Whether it stands for one without end, so that totals depend on where it was cut off. */
  default boolean isEndless() {
    return false;
  }

  default boolean fillsItsBox() {
    return true;
  }

  /** Whether a larger world was cut off at the low end of a direction, as it was at the high. */
  default boolean hasLowEdge(int direction) {
    return true;
  }

  /** Gives the highest order at which its edge lets errors fall with the spacing. */
  default int highestOrder() {
    return 4;
  }

  /** Counts the edges from a site to the next along x, for each that leads back. */
  default int branching() {
    return 1;
  }

  /** Gives the piece that stands for all of it when it repeats; nothing if it cannot repeat. */
  default Optional<HabitatShape> period(double x, double y) {
    return Optional.empty();
  }

  /**
   * Gives the resolution at which no place stands for many that lie apart, as whole people need; or
   * refuses.
   */
  default Resolution forWholePeople(Resolution grid) {
    return grid;
  }

  default String describe() {
    return "a " + name() + extent(box());
  }

  static String extent(Box box) {
    String x = ", x from " + Words.number(box.x0()) + " to " + Words.number(box.x1());
    String y = ", y from " + Words.number(box.y0()) + " to " + Words.number(box.y1());
    return (box.width() > 0 ? x : "") + (box.height() > 0 ? y : "");
  }
}
