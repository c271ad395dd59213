package org.epifront.internal.space.mesh;

import org.epifront.internal.formula.Box;
import org.epifront.internal.support.Words;

/** The number of cells along each axis, and the kind of stencil; a graph ignores them. */
public record Resolution(int nx, int ny, boolean highOrder) {
  /** For a habitat whose places are given. */
  public static final Resolution GIVEN = new Resolution(1, 1, false);

  private static final double MOST_CELLS = 1e9;
  private static final int FEWEST_CELLS = 4;

  /** Chooses cells no larger than the spacings, and a whole number of them per period. */
  public static Resolution of(HabitatSpec habitat, double hx, double hy, boolean highOrder) {
    if (!habitat.isContinuous()) {
      return GIVEN;
    }
    double nx = count(habitat.box().width(), hx, habitat.periodX());
    double ny = habitat.isPlane() ? count(habitat.box().height(), hy, habitat.periodY()) : 1;
    if (nx * ny > MOST_CELLS) {
      throw Words.refusal(
          "A spacing of %s needs %s cells, and the most is %s. Use a larger spacing or a smaller"
              + " habitat.",
          Words.sides(hx, hy, 6), Words.number(nx * ny, 2), MOST_CELLS);
    }
    return new Resolution((int) nx, (int) ny, highOrder);
  }

  /** Gives the cells of the spacing that the user fixed. */
  public static Resolution fixed(HabitatSpec habitat) {
    return of(habitat, habitat.spacing().x(), habitat.spacing().y(), false);
  }

  /** Divides a habitat's box along one direction. */
  public Axis axis(HabitatSpec habitat, int direction) {
    Box box = habitat.box();
    return direction == 0
        ? new Axis(box.x0(), box.width() / nx, nx, habitat.isWrapped())
        : new Axis(box.y0(), box.height() / ny, ny, habitat.isWrapped());
  }

  public Resolution monotone() {
    return new Resolution(nx, ny, false);
  }

  public double cells() {
    return (double) nx * ny;
  }

  private static double count(double length, double spacing, double period) {
    double periods = period > 0 ? length / period : 0;
    boolean whole =
        periods >= 1 && Math.abs(periods - Math.rint(periods)) < 1e-9 && spacing < period / 3;
    double unit = whole ? Math.rint(periods) : 1;
    return Math.max(FEWEST_CELLS, unit * Math.ceil(length / spacing / unit - 1e-9));
  }
}
