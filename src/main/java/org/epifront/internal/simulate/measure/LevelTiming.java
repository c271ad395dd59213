package org.epifront.internal.simulate.measure;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.space.mesh.Ray;

/**
 * Records when the infected first reach a level at each probe of a ray, until that nears the edge.
 */
final class LevelTiming implements Consumer<Stepper> {
  /** The level is near the edge once this share of it has arrived there. */
  private static final double NEAR_EDGE = 1e-2;

  final Ray probes;

  /** By probe; NaN if the level had not come by the last usable time. */
  final double[] arrivals;

  /** By probe: the rate per head at which the infected grew as they passed the level. */
  final double[] rises;

  double usableUntil;
  boolean nearEdge;

  private final int[] tracked;
  private final double level;
  private final double[] previous;
  private int firstWaiting;

  LevelTiming(Ray probes, int[] tracked, double level) {
    this.probes = probes;
    this.tracked = tracked;
    this.level = level;
    arrivals = new double[probes.size()];
    rises = new double[probes.size()];
    previous = new double[probes.size()];
    Arrays.fill(arrivals, Double.NaN);
  }

  @Override
  public void accept(Stepper stepper) {
    IntToDoubleFunction field =
        place -> {
          double sum = 0;
          for (int compartment : tracked) {
            sum += stepper.value(compartment, place);
          }
          return sum;
        };
    nearEdge |= probes.size() == 0 || probes.read(probes.size() - 1, field) > NEAR_EDGE * level;
    if (nearEdge) {
      return;
    }
    double time = stepper.time();
    for (int probe = firstWaiting; probe < arrivals.length; probe++) {
      double value = probes.read(probe, field);
      if (Double.isNaN(arrivals[probe]) && value >= level) {
        double share = time == 0 ? 0 : Crossing.fraction(previous[probe], value, level);
        arrivals[probe] = usableUntil + share * (time - usableUntil);
        rises[probe] = time == 0 ? 0 : Math.log(value / previous[probe]) / (time - usableUntil);
      }
      previous[probe] = value;
      firstWaiting += probe == firstWaiting && !Double.isNaN(arrivals[probe]) ? 1 : 0;
      if (value < 1e-12 * level && probe > firstWaiting + probes.period() && time > 0) {
        break;
      }
    }
    usableUntil = time;
  }
}
