package org.epifront.internal.simulate.run;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Words;

/** Notices a front that reaches a side of the habitat which the outbreak did not start on. */
final class EdgeWatch {
  private static final double UNTOUCHED = 1e-6;
  private static final double REACHED = 1e-3;

  private EdgeWatch() {}

  static List<String> warnings(Trajectory run) {
    Mesh mesh = run.problem().mesh();
    int frames = run.solution().times().length;
    int first = frames;
    for (int[] side : mesh.sides()) {
      if (share(run, 0, side) <= UNTOUCHED) {
        int frame = 1;
        while (frame < first && share(run, frame, side) < REACHED && !swept(run, frame, side)) {
          frame++;
        }
        first = Math.min(first, frame);
      }
    }
    return first == frames
        ? List.of()
        : List.of(
            "The front nears the edge of the habitat by t = %s. Unless that edge is meant, use a larger habitat or a shorter run; speed() uses only the time before the front reaches the edge ahead of it."
                .formatted(Words.number(run.solution().times()[first])));
  }

  /** Whether a wave came and went between frames, and took a good part of a side's susceptibles. */
  private static boolean swept(Trajectory run, int frame, int[] side) {
    ModelSpec model = run.bindings().model();
    double[][][] states = run.solution().states();
    if (run.bindings().scenario().triggers().stream().anyMatch(trigger -> !trigger.sets())) {
      // An event may have taken them.
      return false;
    }
    for (Flow flow : model.flows()) {
      String from = flow.from();
      if (flow.infection() && from != null && onlyInfectionDrains(model, from)) {
        int c = model.indexOf(from);
        if (Arrays.stream(side).anyMatch(at -> states[frame][c][at] < 0.9 * states[0][c][at])) {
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

  /** Gives the most infection on a side, as a share of the most anywhere until then. */
  private static double share(Trajectory run, int frame, int[] side) {
    double[][] state = run.solution().states()[frame];
    int[] parts =
        run.problem().reading(run.featured()).compartments().stream()
            .mapToInt(run.bindings().model()::indexOf)
            .toArray();
    double onSide = 0;
    for (int place : side) {
      double sum = 0;
      for (int part : parts) {
        sum += state[part][place];
      }
      onSide = Math.max(onSide, sum);
    }
    double most = 0;
    for (int k = 0; onSide > 0 && k <= frame; k += Math.max(1, frame)) {
      for (double value : run.frame(k).of(run.featured())) {
        most = Math.max(most, value);
      }
    }
    return onSide == 0 ? 0 : onSide / most;
  }
}
