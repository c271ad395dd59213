package org.epifront.internal.simulate.run;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.simulate.events.Firing;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;

/**
 * One integration on one mesh.
 *
 * @param states by frame; those not kept are empty
 * @param totals by compartment, then by frame
 * @param stages how often the right side was evaluated
 * @param deep whether values may have fallen as far as doubles reach
 * @param history the events up to its end
 */
public record Solution(
    Discretisation problem,
    Accuracy accuracy,
    double[] times,
    double[][][] states,
    double[][] totals,
    long stages,
    boolean deep,
    History history) {

  /** Gathers frames that are already known. */
  public static Solution of(
      Discretisation problem,
      Accuracy accuracy,
      double[] times,
      double[][][] states,
      List<Firing> firings) {
    double[][] totals = new double[states[0].length][times.length];
    for (int c = 0; c < totals.length; c++) {
      Mesh mesh = problem.meshOf(problem.model().compartments().get(c));
      int compartment = c;
      Arrays.setAll(totals[c], k -> mesh.total(states[k][compartment]));
    }
    return new Solution(
        problem, accuracy, times, states, totals, 0, true, new History(problem, firings));
  }

  /**
   * Integrates from a state at the first time, adds to the history that led to it, and keeps every
   * frame or only the last.
   */
  public static Solution integrate(
      Discretisation problem,
      History history,
      double[][] start,
      double[] times,
      Accuracy accuracy,
      RunSettings settings,
      boolean keepFrames) {
    int last = times.length - 1;
    double[][][] states = new double[times.length][0][];
    double[][] totals = new double[start.length][times.length];
    PositivityFilter[] filters =
        problem.model().compartments().stream()
            .map(name -> new PositivityFilter(name, problem.meshOf(name)))
            .toArray(PositivityFilter[]::new);
    double[][] state = start;
    int earlier = history.firings().size();
    try (Progress progress = Progress.start(keepFrames ? "Simulating" : "Checking the error");
        Stepper stepper = settings.start(history, start, times[0], times[last], accuracy)) {
      // An event at the first time changes the first frame too.
      int first = history.firings().size() > earlier ? 0 : 1;
      for (int k = 0; k <= last; k++) {
        while (stepper.time() < times[k]) {
          stepper.stepPast(times[k], times[Math.min(last, k + 1)], times[last]);
          progress.update((stepper.time() - times[0]) / (times[last] - times[0]));
        }
        if (k == first || (k > first && keepFrames)) {
          state =
              Arrays.stream(start)
                  .map(values -> new double[values.length])
                  .toArray(double[][]::new);
        }
        for (int c = 0; c < state.length; c++) {
          if (k >= first) {
            stepper.copyAt(times[k], c, state[c]);
          }
          totals[c][k] =
              settings.stepper().isRandom()
                  ? problem.meshOf(problem.model().compartments().get(c)).total(state[c])
                  : filters[c].apply(state[c], times[k]);
        }
        states[k] = keepFrames || k == last ? state : states[k];
      }
      return new Solution(
          problem, accuracy, times, states, totals, stepper.stages(), stepper.isDeep(), history);
    }
  }

  public double[][] last() {
    return states[states.length - 1];
  }

  public double until() {
    return times[times.length - 1];
  }
}
