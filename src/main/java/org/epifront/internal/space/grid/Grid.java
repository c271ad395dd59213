package org.epifront.internal.space.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Ray;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Equal cells along one or two axes. Its places are the cells inside the habitat, row by row. */
public abstract class Grid implements Mesh {
  /**
   * Which cells of the box belong to the habitat.
   *
   * @param shares the part of each cell that is inside; 0 leaves it out
   * @param test the mask as a formula in x and y, where it is one
   */
  public record Mask(double[] shares, @Nullable Expr test) {}

  private final HabitatSpec habitat;
  private final Axis xs;
  private final Axis ys;
  private final boolean highOrder;
  private final @Nullable Mask mask;
  private final int[] cellOfPlace;
  private final int[] placeOfCell;

  public Grid(HabitatSpec habitat, Axis xs, Axis ys, boolean highOrder, @Nullable Mask mask) {
    this.habitat = habitat;
    this.xs = xs;
    this.ys = ys;
    this.highOrder = highOrder;
    this.mask = mask;
    double[] shares = mask == null ? new double[0] : mask.shares();
    cellOfPlace = IntStream.range(0, shares.length).filter(cell -> shares[cell] > 0).toArray();
    placeOfCell = new int[shares.length];
    for (int cell = 0, place = 0; cell < shares.length; cell++) {
      placeOfCell[cell] = shares[cell] > 0 ? place++ : -1;
    }
  }

  @Override
  public HabitatSpec habitat() {
    return habitat;
  }

  public Axis xs() {
    return xs;
  }

  public Axis ys() {
    return ys;
  }

  public Axis axis(int direction) {
    return direction == 0 ? xs : ys;
  }

  public int dimension() {
    return habitat.dimension();
  }

  /** Whether operators use wide stencils; otherwise they are monotone and of second order. */
  public boolean highOrder() {
    return highOrder;
  }

  public @Nullable Mask mask() {
    return mask;
  }

  @Override
  public Spacing spacing() {
    return new Spacing(xs.step(), ys.step());
  }

  @Override
  public int columns() {
    return xs.count();
  }

  @Override
  public int rows() {
    return ys.count();
  }

  public CellGrid cells() {
    return new CellGrid(xs.start(), ys.start(), xs.step(), ys.step(), xs.count(), ys.count());
  }

  /** Whether the low or high side in a direction is lethal; a disc's centre and a road are not. */
  public boolean absorbs(int direction, boolean high) {
    return habitat.isAbsorbing() && isEdge(direction, high);
  }

  private boolean isEdge(int direction, boolean high) {
    return !xs.wrapped() && (high || habitat.shape().hasLowEdge(direction));
  }

  /** Gives the place in a column and a row, folded into the box, or -1 outside the mask. */
  public int place(int column, int row) {
    int cell = ys.fold(row) * xs.count() + xs.fold(column);
    return mask == null ? cell : placeOfCell[cell];
  }

  @Override
  public int cell(int place) {
    return mask == null ? place : cellOfPlace[place];
  }

  public int column(int place) {
    return cell(place) % xs.count();
  }

  public int row(int place) {
    return cell(place) / xs.count();
  }

  @Override
  public double share(int place) {
    return mask == null ? 1 : mask.shares()[cell(place)];
  }

  @Override
  public boolean isInland(int place, int cells) {
    for (int k = -cells; k <= cells; k++) {
      if (!isWhole(column(place) + k, row(place))
          || (dimension() == 2 && !isWhole(column(place), row(place) + k))) {
        return false;
      }
    }
    return true;
  }

  private boolean isWhole(int column, int row) {
    return xs.has(column)
        && ys.has(row)
        && place(column, row) >= 0
        && share(place(column, row)) == 1;
  }

  public Box box(int column, int row) {
    return new Box(xs.face(column), xs.face(column + 1), ys.face(row), ys.face(row + 1));
  }

  @Override
  public int size() {
    return mask == null ? xs.count() * ys.count() : cellOfPlace.length;
  }

  @Override
  public double volume(int place) {
    return share(place) * (habitat.isPlane() ? xs.step() * ys.step() : xs.step());
  }

  @Override
  public double x(int place) {
    return xs.centre(column(place));
  }

  @Override
  public double y(int place) {
    return ys.centre(row(place));
  }

  @Override
  public String describe(int place) {
    return "x = "
        + Words.number(x(place), 4)
        + (habitat.isPlane() ? ", y = " + Words.number(y(place), 4) : "");
  }

  /** Uses 2 or 4 nodes per axis, and fewer beside a mask; it is empty outside the habitat. */
  public Footprint around(double x, double y, int nodes) {
    int rows = dimension() == 2 ? nodes : 1;
    double px = xs.position(x);
    double py = ys.position(y);
    int left = (int) Math.floor(px) - (nodes - 1) / 2;
    int bottom = (int) Math.floor(py) - (rows - 1) / 2;
    double[] across = Axis.lagrange(px - left, nodes);
    double[] up = Axis.lagrange(py - bottom, rows);
    int[] places = new int[nodes * rows];
    double[] weights = new double[places.length];
    int count = 0;
    double sum = 0;
    for (int k = 0; k < places.length; k++) {
      int place = place(left + k % nodes, bottom + k / nodes);
      if (nodes > 2 && (place < 0 || share(place) < 1)) {
        return around(x, y, 2);
      }
      double weight = place < 0 ? 0 : across[k % nodes] * up[k / nodes] * share(place);
      if (weight != 0) {
        places[count] = place;
        weights[count++] = weight;
        sum += weight;
      }
    }
    for (int k = 0; k < count; k++) {
      weights[k] /= sum;
    }
    return new Footprint(Arrays.copyOf(places, count), Arrays.copyOf(weights, count));
  }

  @Override
  public Footprint around(double x, double y) {
    return around(x, y, 2);
  }

  @Override
  public Footprint footprint(double[] point) {
    Footprint.requireCoordinates(
        point, dimension(), "A place here is given by " + (dimension() == 2 ? "x and y" : "x"));
    double y = point.length == 2 ? point[1] : 0;
    Footprint found = xs.holds(point[0]) && ys.holds(y) ? around(point[0], y) : Footprint.of();
    if (found.isEmpty()) {
      throw outside(point, "point");
    }
    return found;
  }

  IllegalArgumentException outside(double[] point, String wanted) {
    if (mask != null && xs.holds(point[0]) && (point.length < 2 || ys.holds(point[1]))) {
      return Words.refusal(
          "The point %s is outside the habitat: in a part that it leaves out, such as the sea, or"
              + " in one too narrow for its cells. Choose a %s further inside.",
          point.length == 2
              ? habitat.projection().describe(point[0], point[1])
              : Arrays.toString(point),
          wanted);
    }
    return Words.refusal(
        "The point %s is outside the habitat, whose x runs from %s to %s%s%s. Choose a %s inside.",
        habitat.projection().isGeographic() && point.length == 2
            ? habitat.projection().describe(point[0], point[1])
            : Arrays.toString(point),
        habitat.box().x0(),
        habitat.box().x1(),
        habitat.isPlane()
            ? " and y from " + Words.number(ys.start()) + " to " + Words.number(ys.end())
            : "",
        habitat.projection().isGeographic() ? " km (points are given as longitude, latitude)" : "",
        wanted);
  }

  @Override
  public List<int[]> sides() {
    return IntStream.range(0, 2 * dimension())
        .filter(side -> isEdge(side / 2, side % 2 == 1))
        .mapToObj(
            side -> {
              int at = side % 2 == 0 ? 0 : axis(side / 2).count() - 1;
              return IntStream.range(0, axis(1 - side / 2).count())
                  .map(line -> side < 2 ? place(at, line) : place(line, at))
                  .filter(place -> place >= 0)
                  .toArray();
            })
        .toList();
  }

  /** Finds the centre of the highest part of the start; of two such parts, one of them. */
  @Override
  public double[] origin(IntToDoubleFunction start) {
    int top = 0;
    for (int place = 0; place < size(); place++) {
      top = start.applyAsDouble(place) > start.applyAsDouble(top) ? place : top;
    }
    double high = start.applyAsDouble(top) / 2;
    double weight = 0;
    double[] centre = new double[2];
    for (int place = 0; place < size(); place++) {
      double value = start.applyAsDouble(place);
      if (value > 0.1 * high) {
        weight += value;
        centre[0] += value * x(place);
        centre[1] += value * y(place);
      }
    }
    int middle =
        weight > 0 ? place(xs.nearest(centre[0] / weight), ys.nearest(centre[1] / weight)) : -1;
    return middle >= 0 && start.applyAsDouble(middle) >= high
        ? new double[] {habitat.shape().hasLowEdge(0) ? centre[0] / weight : 0, centre[1] / weight}
        : new double[] {x(top), y(top)};
  }

  @Override
  public Ray ray(double[] origin, double degrees) {

    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    boolean alongX = Math.abs(sin) < 1e-9;
    if (dimension() == 1 && !alongX) {
      throw new IllegalArgumentException(
          "On a line the direction is 0 or 180 degrees, not " + degrees + ".");
    }
    List<Footprint> probes = new ArrayList<>();
    boolean mostlyX = Math.abs(cos) >= Math.abs(sin);
    Axis axis = mostlyX ? xs : ys;
    double along = mostlyX ? cos : sin;
    double start = origin[mostlyX ? 0 : 1];
    double step = axis.step() / Math.abs(along);
    // The probes lie on columns or rows of centres, so that only one direction is interpolated.
    double first = (axis.centre(axis.nearest(start)) - start) / along;
    for (int k = 0; k < (axis.wrapped() ? axis.count() / 2 : axis.count()); k++) {
      double x = origin[0] + (first + k * step) * cos;
      double y = alongX ? origin[1] : origin[1] + (first + k * step) * sin;
      boolean inside =
          axis.wrapped()
              ? Math.abs(y - origin[1]) <= (ys.end() - ys.start()) / 2
                  && Math.abs(x - origin[0]) <= (xs.end() - xs.start()) / 2
              : k == 0 || (xs.holds(x) && ys.holds(y));
      if (!inside || place(xs.nearest(x), ys.nearest(y)) < 0) {
        break;
      }
      probes.add(around(x, y));
    }
    double period = mostlyX ? habitat.periodX() : habitat.periodY();
    return new Ray(probes, first, step, (int) Math.max(1, Math.round(period / axis.step())));
  }
}
