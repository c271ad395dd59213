package org.epifront.internal.run;

import java.util.Arrays;
import java.util.function.Consumer;
import org.epifront.internal.mesh.Mesh;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.progress.Progress;
import org.epifront.internal.stepper.Accuracy;
import org.epifront.internal.stepper.Integrator;
import org.epifront.internal.text.Words;

/**
 * One integration on one mesh.
 *
 * @param states by frame; those not kept are empty
 * @param totals by compartment, then by frame
 * @param stages how often the right side was evaluated
 */
public record Solution(
    Discretisation problem,
    Accuracy accuracy,
    double[] times,
    double[][][] states,
    double[][] totals,
    long stages) {

  /** Undershoots beside a spike stay well below this share of a compartment. */
  private static final double MOST_NEGATIVE_SHARE = 0.2;

  /** Gathers frames that are already known. */
  public static Solution of(
      Discretisation problem, Accuracy accuracy, double[] times, double[][][] states) {
    double[][] totals = new double[states[0].length][times.length];
    for (int c = 0; c < totals.length; c++) {
      Mesh mesh = problem.meshOf(problem.model().compartments().get(c));
      int compartment = c;
      Arrays.setAll(totals[c], k -> mesh.total(states[k][compartment]));
    }
    return new Solution(problem, accuracy, times, states, totals, 0);
  }

  /** Integrates from a state at the first time, and keeps every frame or only the last. */
  static Solution integrate(
      Discretisation problem,
      double[][] start,
      double[] times,
      Accuracy accuracy,
      int threads,
      boolean keepFrames) {
    int last = times.length - 1;
    double[][][] states = new double[times.length][0][];
    double[][] totals = new double[start.length][times.length];
    double[] largest = new double[start.length];
    try (Progress progress = Progress.start(keepFrames ? "Simulating" : "Checking the error");
        Integrator integrator =
            new Integrator(problem, start, times[0], times[last], accuracy, threads)) {
      for (int k = 0; k <= last; k++) {
        while (integrator.time() < times[k]) {
          integrator.stepTowards(times[k], times[Math.min(last, k + 1)]);
          progress.update((integrator.time() - times[0]) / (times[last] - times[0]));
        }
        double[][] state = k == 0 ? start : integrator.state();
        for (int c = 0; c < state.length; c++) {
          totals[c][k] = settle(problem, c, state[c], times[k], largest[c]);
          largest[c] = Math.max(largest[c], totals[c][k]);
        }
        states[k] = keepFrames || k == last ? state : states[k];
      }
      return new Solution(problem, accuracy, times, states, totals, integrator.stages());
    }
  }

  /** Goes over the same ground again, and shows every step to an observer. */
  public static void replay(
      Discretisation problem,
      double until,
      Accuracy accuracy,
      int threads,
      Consumer<Integrator> observer) {
    try (Progress progress = Progress.start("Measuring");
        Integrator integrator =
            new Integrator(problem, problem.start(), 0, until, accuracy, threads)) {
      observer.accept(integrator);
      while (integrator.time() < until) {
        integrator.stepTowards(until, until);
        observer.accept(integrator);
        progress.update(integrator.time() / until);
      }
    }
  }

  /**
   * Removes a frame's undershoots and keeps its total, which it returns. The integration goes on
   * from the values as they were.
   */
  private static double settle(
      Discretisation problem, int compartment, double[] values, double time, double largestTotal) {
    String name = problem.model().compartments().get(compartment);
    Mesh mesh = problem.meshOf(name);
    double deficit = 0;
    for (int place = 0; place < values.length; place++) {
      if (values[place] < 0) {
        deficit -= mesh.volume(place) * values[place];
        values[place] = 0;
      }
    }
    double positive = mesh.total(values);
    if (deficit > MOST_NEGATIVE_SHARE * positive + 1e-3 * largestTotal + 1e-100) {
      throw new Integrator.BlowUp(
          "%s has become negative by t = %s. Look for a rate that turns negative; a flow that runs both ways needs one flow(...) in each direction."
              .formatted(name, Words.number(time)));
    }
    if (deficit > 1e-15 * positive && positive > 0) {
      double factor = Math.max(0, 1 - deficit / positive);
      for (int place = 0; place < values.length; place++) {
        values[place] *= factor;
      }
      return factor * positive;
    }
    return positive;
  }

  public double[][] last() {
    return states[states.length - 1];
  }

  public double until() {
    return times[times.length - 1];
  }
}
