package org.epifront.internal.space.mesh;

/**
 * Equal cells along one direction. The unused y of a line is one cell of width 0.
 *
 * @param start the outer edge of the first cell
 */
public record Axis(double start, double step, int count, boolean wrapped) {
  public double centre(int cell) {
    return start + (cell + 0.5) * step;
  }

  public double face(int index) {
    return start + index * step;
  }

  public double end() {
    return face(count);
  }

  /** Gives a coordinate in cells, the first centre being 0. */
  public double position(double coordinate) {
    return step == 0 ? 0 : (coordinate - start) / step - 0.5;
  }

  public int nearest(double coordinate) {
    return fold((int) Math.round(position(coordinate)));
  }

  public boolean holds(double coordinate) {
    double slack = 1e-9 * step;
    return wrapped
        ? Double.isFinite(coordinate)
        : coordinate >= start - slack && coordinate <= end() + slack;
  }

  public boolean has(int cell) {
    return wrapped || (cell >= 0 && cell < count);
  }

  /** Brings a cell beyond the edge back inside, by wrapping or by reflection. */
  public int fold(int cell) {
    if (cell >= 0 && cell < count) {
      return cell;
    }
    if (wrapped) {
      return Math.floorMod(cell, count);
    }
    int folded = Math.floorMod(cell, 2 * count);
    return folded < count ? folded : 2 * count - 1 - folded;
  }

  /** Gives the weights at {@code position} of the polynomial through the nodes 0, 1, and so on. */
  public static double[] lagrange(double position, int nodes) {
    double[] weights = new double[nodes];
    for (int k = 0; k < nodes; k++) {
      weights[k] = 1;
      for (int m = 0; m < nodes; m++) {
        if (m != k) {
          weights[k] *= (position - m) / (k - m);
        }
      }
    }
    return weights;
  }
}
