package org.epifront.internal.simulate.run;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Words;

/** Notices a front that reaches a side of the habitat which the outbreak did not start on. */
final class EdgeWatch {
  private static final double UNTOUCHED = 1e-6;
  private static final double REACHED = 1e-3;

  private final double[][][] states;

  /** The compartments that make up the featured one, and those that only infection drains. */
  private final int[] featured;

  private final int[] drained;

  /** By frame: the most infection anywhere, or NaN until it is needed. */
  private final double[] most;

  private EdgeWatch(Trajectory run) {
    ModelSpec model = run.bindings().model();
    states = run.solution().states();
    featured =
        run.problem().reading(run.featured()).compartments().stream()
            .mapToInt(model::indexOf)
            .toArray();
    boolean eventsMove =
        run.bindings().scenario().triggers().stream().anyMatch(trigger -> !trigger.sets());
    drained =
        model.flows().stream()
            .filter(flow -> flow.infection() && !eventsMove)
            .map(Flow::from)
            .filter(Objects::nonNull)
            .distinct()
            .filter(from -> onlyInfectionDrains(model, from))
            .mapToInt(model::indexOf)
            .toArray();
    most = new double[states.length];
    Arrays.fill(most, Double.NaN);
  }

  static List<String> warnings(Trajectory run) {
    List<int[]> sides = run.problem().mesh().sides();
    double[] times = run.solution().times();
    int first = sides.isEmpty() ? times.length : new EdgeWatch(run).firstReached(sides);
    return first == times.length
        ? List.of()
        : List.of(
            "The front nears the edge of the habitat by t = %s. Unless that edge is meant, use a larger habitat or a shorter run; speed() uses only the time before the front reaches the edge ahead of it."
                .formatted(Words.number(times[first])));
  }

  private int firstReached(List<int[]> sides) {
    int first = states.length;
    for (int[] side : sides) {
      if (share(0, side) <= UNTOUCHED) {
        int frame = 1;
        while (frame < first && share(frame, side) < REACHED && !swept(frame, side)) {
          frame++;
        }
        first = Math.min(first, frame);
      }
    }
    return first;
  }

  /** Whether a wave came and went between frames, and took a good part of a side's susceptibles. */
  private boolean swept(int frame, int[] side) {
    for (int c : drained) {
      for (int place : side) {
        if (states[frame][c][place] < 0.9 * states[0][c][place]) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean onlyInfectionDrains(ModelSpec model, String compartment) {
    return !model.isOnRoad(compartment)
        && model.movementsOf(compartment).isEmpty()
        && model.flows().stream()
            .allMatch(flow -> flow.infection() || !compartment.equals(flow.from()));
  }

  /** Gives the most infection on a side, as a share of the most anywhere then or at the start. */
  private double share(int frame, int[] side) {
    double onSide = 0;
    for (int place : side) {
      onSide = Math.max(onSide, infection(frame, place));
    }
    return onSide == 0 ? 0 : onSide / Math.max(mostIn(0), mostIn(frame));
  }

  private double mostIn(int frame) {
    if (Double.isNaN(most[frame])) {
      double found = 0;
      for (int place = 0; place < states[frame][featured[0]].length; place++) {
        double here = infection(frame, place);
        found = here > found ? here : found;
      }
      most[frame] = found;
    }
    return most[frame];
  }

  private double infection(int frame, int place) {
    double sum = 0;
    for (int c : featured) {
      sum += states[frame][c][place];
    }
    return sum;
  }
}
