package org.epifront.internal.space.mesh;

import java.util.Arrays;

/** The places around a point, with weights that sum to 1: to read a value there or to add one. */
public record Footprint(int[] places, double[] weights) {

  public static Footprint of(int... places) {
    double[] weights = new double[places.length];
    Arrays.fill(weights, 1);
    return new Footprint(places, weights);
  }

  public static void requireCoordinates(double[] point, int count, String rule) {
    if (point.length != count) {
      throw new IllegalArgumentException(rule + ", not by " + point.length + " coordinate(s).");
    }
  }

  public boolean isEmpty() {
    return places.length == 0;
  }

  public double read(double[] values) {
    double sum = 0;
    for (int k = 0; k < places.length; k++) {
      sum += weights[k] == 0 ? 0 : weights[k] * values[places[k]];
    }
    return sum;
  }

  /** Adds an amount to the total of a density. */
  public void add(Mesh mesh, double[] density, double amount) {
    for (int k = 0; k < places.length; k++) {
      density[places[k]] += amount * weights[k] / mesh.volume(places[k]);
    }
  }
}
