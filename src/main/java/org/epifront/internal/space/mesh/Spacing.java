package org.epifront.internal.space.mesh;

/** The largest sides of a cell that the user allows; both are 0 when they are left to be chosen. */
public record Spacing(double x, double y) {
  public static final Spacing CHOSEN = new Spacing(0, 0);

  public boolean isFixed() {
    return x > 0;
  }

  public boolean isSquare() {
    return x == y;
  }
}
