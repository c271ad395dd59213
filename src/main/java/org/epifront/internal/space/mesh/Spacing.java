package org.epifront.internal.space.mesh;

import org.epifront.internal.support.Words;

/** The sides of a cell; y is 0 on a line's mesh, and both are when they are left to be chosen. */
public record Spacing(double x, double y) {
  public static final Spacing CHOSEN = new Spacing(0, 0);

  public boolean isFixed() {
    return x > 0;
  }

  public boolean isSquare() {
    return x == y;
  }

  public double largest() {
    return Math.max(x, y);
  }

  /** Gives a cell's size for a message: one number, unless the cell is plainly oblong. */
  public String sides() {
    boolean oblong = y > 0 && largest() > 1.1 * Math.min(x, y);
    return oblong ? Words.sides(x, y, 3) : Words.number(largest(), 3);
  }
}
