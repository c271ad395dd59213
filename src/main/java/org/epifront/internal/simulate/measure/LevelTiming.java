package org.epifront.internal.simulate.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  /** Pairs of a time and the furthest distance by then. */
  final List<double[]> path = new ArrayList<>();

  double usableUntil;
  boolean nearEdge;

  private final int[] tracked;
  private final double level;
  private final boolean rear;
  private final double[] previous;
  private int firstWaiting;

  /** Records instead when they fall below the level for the last time. */
  static LevelTiming ofRear(Ray probes, int[] tracked, double level) {
    return new LevelTiming(probes, tracked, level, true);
  }

  LevelTiming(Ray probes, int[] tracked, double level) {
    this(probes, tracked, level, false);
  }

  private LevelTiming(Ray probes, int[] tracked, double level, boolean rear) {
    this.rear = rear;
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
    if (rear) {
      watchRear(field, stepper.time());
    } else {
      watchFront(field, stepper.time());
    }
    follow(field, stepper.time());
    usableUntil = stepper.time();
  }

  /** Notes how far the level has got by now, from the two probes about it. */
  private void follow(IntToDoubleFunction field, double time) {
    int inward = rear ? 1 : -1;
    int probe = rear ? 0 : previous.length - 1;
    while (probe >= 0 && probe < previous.length && previous[probe] < level) {
      probe += inward;
    }
    int outer = probe - inward;
    if (Math.min(probe, outer) >= 0 && Math.max(probe, outer) < previous.length) {
      double inner = probes.read(probe, field);
      double furthest = path.isEmpty() ? Double.NEGATIVE_INFINITY : path.get(path.size() - 1)[1];
      double distance =
          inner < level
              ? furthest
              : probes.distance(probe - inward * Crossing.fraction(inner, previous[outer], level));
      if (Double.isFinite(distance)) {
        path.add(new double[] {time, Math.max(distance, furthest)});
      }
    }
  }

  private void watchRear(IntToDoubleFunction field, double time) {
    for (int probe = 0; probe < arrivals.length; probe++) {
      double value = probes.read(probe, field);
      if (value >= level) {
        arrivals[probe] = Double.NaN;
      } else if (previous[probe] >= level) {
        arrivals[probe] =
            time - Crossing.fraction(value, previous[probe], level) * (time - usableUntil);
        rises[probe] =
            Math.log(previous[probe] / Math.max(value, Double.MIN_NORMAL)) / (time - usableUntil);
      }
      previous[probe] = value;
    }
  }

  private void watchFront(IntToDoubleFunction field, double time) {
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
  }
}
