package org.epifront.internal.simulate.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.support.Words;

/**
 * Notices a compartment that fell out of the range of doubles and would have grown again. It puts a
 * trace back where one was lost, and follows that for a short while.
 */
final class Troughs {
  /** These are shares of a compartment's greatest value. */
  private static final double PRESENT = 1e-12;

  private static final double TRACE = 1e-70;

  /** More than this did not grow from the trace, but flowed in. */
  private static final double STILL_A_TRACE = 1e-30;

  private static final double GROWN = 1.01;
  private static final int MOST_TRIALS = 10;

  private final Trajectory run;
  private final Solution solution;
  private final int[] multiplying;
  private final double[] greatest;

  /** By compartment and place: whether an earlier frame had some. */
  private final boolean[][] seen;

  private Troughs(Trajectory run) {
    this.run = run;
    solution = run.solution();
    double[][] start = solution.states()[0];
    multiplying =
        run.bindings().infected().multiplying().stream()
            .mapToInt(run.bindings().model()::indexOf)
            .toArray();
    greatest = new double[start.length];
    seen = Arrays.stream(start).map(values -> new boolean[values.length]).toArray(boolean[][]::new);
  }

  static List<String> warnings(Trajectory run) {
    try {
      return run.solution().deep() ? new Troughs(run).search() : List.of();
    } catch (Integrator.BlowUp failure) {
      // A trial from the last frame goes on past it, where the model may have no solution.
      return List.of();
    }
  }

  private List<String> search() {
    int last = solution.times().length - 1;
    for (int frame = 0, tried = -last; frame <= last; frame++) {
      boolean lost = note(solution.states()[frame]);
      if (lost && (frame - tried > last / MOST_TRIALS || frame == last)) {
        tried = frame;
        int compartment = regrowing(frame);
        if (compartment >= 0) {
          return List.of(
              "%s fell below %s, too little to compute with, and would be growing again by t = %s: its return is missing or mistimed. No real infection outlives such a trough; if this one should, add a small inflow(...) of imported cases."
                  .formatted(
                      run.bindings().model().compartments().get(compartment),
                      Words.number(Integrator.DEEPEST_TROUGH),
                      Words.number(solution.times()[frame])));
        }
      }
    }
    return List.of();
  }

  /** Remembers where each compartment is present, and says whether any has been lost somewhere. */
  private boolean note(double[][] state) {
    boolean lost = false;
    for (int c : multiplying) {
      for (double value : state[c]) {
        greatest[c] = value > greatest[c] ? value : greatest[c];
      }
      for (int place = 0; place < state[c].length; place++) {
        lost |= isLost(state, c, place);
        seen[c][place] |= state[c][place] > PRESENT * greatest[c];
      }
    }
    return lost;
  }

  private boolean isLost(double[][] state, int compartment, int place) {
    return state[compartment][place] < Integrator.DEEPEST_TROUGH && seen[compartment][place];
  }

  /** Gives a compartment in which a trace grows, once it has had time to take shape; or -1. */
  private int regrowing(int frame) {
    double[][] state = solution.states()[frame];
    double[][] traced = Arrays.stream(state).map(double[]::clone).toArray(double[][]::new);
    int[][] lost = new int[state.length][];
    for (int c = 0; c < state.length; c++) {
      int compartment = c;
      lost[c] =
          IntStream.range(0, state[c].length).filter(p -> isLost(state, compartment, p)).toArray();
      for (int place : lost[c]) {
        traced[c][place] = TRACE * greatest[c];
      }
    }
    double span = Math.min(solution.until() / 50, 20 / solution.accuracy().growth());
    double from = Math.min(solution.times()[frame], solution.until() - span);
    double[][][] after =
        Solution.integrate(
                run.problem(),
                solution.history().until(from),
                traced,
                new double[] {from, from + span / 2, from + span},
                solution.accuracy(),
                run.settings(),
                true)
            .states();
    for (int c = 0; c < state.length; c++) {
      for (int place : lost[c]) {
        double end = after[2][c][place];
        if (end > GROWN * after[1][c][place]
            && after[1][c][place] > 0
            && end < STILL_A_TRACE * greatest[c]) {
          return c;
        }
      }
    }
    return -1;
  }
}
