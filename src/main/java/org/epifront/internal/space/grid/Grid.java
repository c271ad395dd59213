package org.epifront.internal.space.grid;

import java.util.stream.IntStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.HabitatSpec.Kind;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Cells on a line, a disc, a lattice or a plane. Its places are the cells inside the habitat, row
 * by row.
 */
public final class Grid implements Mesh {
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
    return habitat.isPlane() ? 2 : 1;
  }

  /** Whether operators use wide stencils; otherwise they are monotone and of second order. */
  public boolean highOrder() {
    return highOrder;
  }

  public @Nullable Mask mask() {
    return mask;
  }

  public double spacing() {
    return Math.max(xs.step(), ys.step());
  }

  /** Gives a cell's size for a message: one number, unless the cell is plainly oblong. */
  public String sides() {
    boolean oblong = dimension() == 2 && spacing() > 1.1 * Math.min(xs.step(), ys.step());
    return oblong ? Words.sides(xs.step(), ys.step(), 3) : Words.number(spacing(), 3);
  }

  public CellGrid cells() {
    return new CellGrid(xs.start(), ys.start(), xs.step(), ys.step(), xs.count(), ys.count());
  }

  /** Whether the low or high side in a direction is lethal; a disc's centre and a road are not. */
  public boolean absorbs(int direction, boolean high) {
    return habitat.edge() == HabitatSpec.Edge.ABSORBING && isEdge(direction, high);
  }

  /** Whether a side of the box is an edge at which a larger world was cut off. */
  public boolean isEdge(int direction, boolean high) {
    return !xs.wrapped()
        && (high || habitat.kind() != (direction == 0 ? Kind.RADIAL : Kind.HALF_PLANE));
  }

  /** Gives the place in a column and a row, folded into the box, or -1 outside the mask. */
  public int place(int column, int row) {
    int cell = ys.fold(row) * xs.count() + xs.fold(column);
    return mask == null ? cell : placeOfCell[cell];
  }

  /** Gives a place's index among all the cells of the box. */
  public int cell(int place) {
    return mask == null ? place : cellOfPlace[place];
  }

  public int column(int place) {
    return cell(place) % xs.count();
  }

  public int row(int place) {
    return cell(place) / xs.count();
  }

  public double share(int place) {
    return mask == null ? 1 : mask.shares()[cell(place)];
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
    double h = xs.step();
    if (habitat.kind() != Kind.RADIAL) {
      return share(place) * (habitat.isPlane() ? h * ys.step() : h);
    }
    // Euler-Maclaurin end corrections make both the total and the centre's flux of fourth order.
    int end = (cell(place) == xs.count() - 1 ? 1 : 0) - (cell(place) == 0 ? 1 : 0);
    return 2
        * Math.PI
        * h
        * (share(place) * x(place) + (highOrder && mask == null ? end * h / 24 : 0));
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
}
