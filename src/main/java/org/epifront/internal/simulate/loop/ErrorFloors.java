package org.epifront.internal.simulate.loop;

import java.util.Arrays;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;

/**
 * The size below which a compartment's error is judged absolutely. It follows the compartment's
 * largest value down, so that a tail, a trough and the last susceptibles are all accurate.
 */
public final class ErrorFloors {
  private static final double SHARE_OF_LARGEST = 1e-5;
  private static final double SHARE_WHEN_ABRUPT = 1e-2;
  static final double LOWEST = 1e14 * Cutoff.DEEP_CUTOFF;

  private final double[] floors;
  private final double[] whileFilling;
  private final boolean[] abrupt;

  public ErrorFloors(Bindings bindings, double[][] start, double[] floors) {
    this.floors = floors;
    double[] largest =
        Arrays.stream(start).mapToDouble(values -> largest(values, 0, values.length)).toArray();
    // A compartment that starts empty has no scale of its own, and borrows one until it has.
    double borrowed = 1e-9 * Arrays.stream(largest).filter(value -> value > 0).min().orElse(1e-9);
    whileFilling = Arrays.stream(largest).map(value -> value > 0 ? 0 : borrowed).toArray();
    abrupt = new boolean[floors.length];
    for (int k = 0; k < bindings.rates().size(); k++) {
      Flow flow = bindings.model().flows().get(k);
      String from = flow.from();
      if (from != null && flow.stopsAbruptly(bindings.rates().get(k))) {
        abrupt[bindings.model().indexOf(from)] = true;
      }
    }
    for (int c = 0; c < floors.length; c++) {
      follow(c, largest[c]);
    }
  }

  public static double largest(double[] values, int from, int to) {
    double most = 0;
    for (int i = from; i < to; i++) {
      if (Math.abs(values[i]) > most) {
        most = Math.abs(values[i]);
      }
    }
    return most;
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
