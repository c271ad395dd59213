package org.epifront.internal.formula;

import java.util.List;

/** A rectangle of x and y; flat in y on a line. */
public record Box(double x0, double x1, double y0, double y1) {
  public static final List<String> AXES = List.of("x", "y");

  public double width() {
    return x1 - x0;
  }

  public double height() {
    return y1 - y0;
  }

  public double atCentre(Evaluator formula) {
    return formula.at((x0 + x1) / 2, (y0 + y1) / 2);
  }

  /** Bounds a formula in x and y just inside the box, so that a jump on its edge is none. */
  public Interval bound(Expr expr) {
    Interval x = inside(x0, x1);
    Interval y = inside(y0, y1);
    return Interval.bound(expr, name -> name.equals("x") ? x : y);
  }

  /** Gives a side without its very ends. */
  public static Interval inside(double from, double to) {
    double margin = 1e-10 * (to - from);
    return Interval.of(from + margin, to - margin);
  }

  /** Halves every side that has a length. */
  public List<Box> split() {
    double x = (x0 + x1) / 2;
    double y = (y0 + y1) / 2;
    if (height() == 0) {
      return List.of(new Box(x0, x, y0, y1), new Box(x, x1, y0, y1));
    }
    if (width() == 0) {
      return List.of(new Box(x0, x1, y0, y), new Box(x0, x1, y, y1));
    }
    return List.of(
        new Box(x0, x, y0, y), new Box(x, x1, y0, y), new Box(x0, x, y, y1), new Box(x, x1, y, y1));
  }
}
