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
  private final Passage passage;
  private final boolean rear;
  private final double[] previous;
  private int firstWaiting;

  /** What is timed. The last two are when the infected fall below the level for the last time. */
  enum Passage {
    FRONT,
    /** The rear of an outbreak that drifts along the ray. */
    REAR,
    /** A front that retreats along the ray, to an end that is infected. */
    RETREAT
  }

  LevelTiming(Ray probes, int[] tracked, double level) {
    this(probes, tracked, level, Passage.FRONT);
  }

  LevelTiming(Ray probes, int[] tracked, double level, Passage passage) {
    this.passage = passage;
    rear = passage != Passage.FRONT;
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
    double atTheEnd = probes.size() == 0 ? Double.NaN : probes.read(probes.size() - 1, field);
    nearEdge |=
        passage == Passage.RETREAT
            ? !(atTheEnd > level / (2 * NEAR_EDGE))
            : !(atTheEnd <= NEAR_EDGE * level);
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
