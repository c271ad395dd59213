package org.epifront.internal.simulate.loop;

import java.util.Arrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.spec.Bindings;

/**
 * The size below which a compartment's error is judged absolutely. It follows the compartment's
 * largest value down, so that a tail, a trough and the last susceptibles are all accurate.
 */
public final class ErrorFloors {
  private static final double SHARE_OF_LARGEST = 1e-5;
  private static final double SHARE_WHEN_ABRUPT = 1e-2;
  static final double LOWEST = 1e14 * Stage.DEEP_CUTOFF;

  private final double[] floors;
  private final double[] whileFilling;
  private final boolean[] abrupt;

  public ErrorFloors(Bindings bindings, double[][] start, double[] floors) {
    this.floors = floors;
    double[] largest = Arrays.stream(start).mapToDouble(Vectors::largest).toArray();
    // A compartment that starts empty has no scale of its own, and borrows one until it has.
    double borrowed = 1e-9 * Arrays.stream(largest).filter(value -> value > 0).min().orElse(1e-9);
    whileFilling = Arrays.stream(largest).map(value -> value > 0 ? 0 : borrowed).toArray();
    abrupt = new boolean[floors.length];
    for (int c = 0; c < floors.length; c++) {
      abrupt[c] = !FlowTerms.abruptOutflow(bindings, bindings.model().compartments().get(c)).is(0);
      follow(c, largest[c]);
    }
  }

  public void follow(int compartment, double largest) {
    if (SHARE_OF_LARGEST * largest > whileFilling[compartment]) {
      whileFilling[compartment] = 0;
    }
    double floor =
        abrupt[compartment]
            ? Math.max(floors[compartment], SHARE_WHEN_ABRUPT * largest)
            : SHARE_OF_LARGEST * largest;
    floors[compartment] = Math.max(Math.max(floor, LOWEST), whileFilling[compartment]);
  }
}
