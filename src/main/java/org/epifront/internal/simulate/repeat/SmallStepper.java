package org.epifront.internal.simulate.repeat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.time.DormandPrince;

/**
 * Dormand and Prince's steps for a state of few values, with nothing set up per run. As in any run,
 * an error is relative to its value, down to a small share of the compartment's largest.
 */
final class SmallStepper {
  private static final double[][] WEIGHTS =
      IntStream.rangeClosed(0, DormandPrince.STAGES)
          .mapToObj(stage -> Arrays.copyOf(DormandPrince.weights(stage), DormandPrince.STAGES + 1))
          .toArray(double[][]::new);
  private static final double SHARE_OF_LARGEST = 1e-5;

  /** Beyond this the scenario is stiff, and the usual stepper does better. */
  private static final int MOST_STEPS = 4000;

  private final OpenEquations equations;
  private final double[][] slopes;
  private final double[] lower;
  private final double[] floors;
  private final double[] whileFilling;
  private double[] state;
  private double[] next;
  private double tolerance;
  private double time;
  private double wanted;
  private int spareSteps;
  private boolean primed;

  SmallStepper(OpenEquations equations, int compartments, int places) {
    this.equations = equations;
    state = new double[compartments * places];
    next = state.clone();
    lower = state.clone();
    slopes = new double[DormandPrince.STAGES + 1][state.length];
    floors = new double[compartments];
    whileFilling = new double[compartments];
  }

  /** Gives the state itself; after a change to it, call {@link #restart}. */
  double[] state() {
    return state;
  }

  double time() {
    return time;
  }

  /** Begins at time 0 with the present state. */
  void begin(double relativeError, double span) {
    tolerance = relativeError;
    time = 0;
    wanted = 1e-3 * span;
    spareSteps = MOST_STEPS;
    restart();
  }

  /** Forgets the last slope, since the state or the rates have jumped. */
  void restart() {
    primed = false;
    measure();
    double least = Double.POSITIVE_INFINITY;
    for (double largest : floors) {
      least = largest > 0 ? Math.min(least, largest) : least;
    }
    // A compartment that is empty has no scale of its own, and borrows one until it has.
    for (int c = 0; c < floors.length; c++) {
      whileFilling[c] = floors[c] > 0 ? 0 : 1e-9 * (Double.isFinite(least) ? least : 1e-9);
    }
    follow();
  }

  private void measure() {
    Arrays.fill(floors, 0);
    for (int at = 0; at < state.length; at += floors.length) {
      for (int c = 0; c < floors.length; c++) {
        floors[c] = state[at + c] > floors[c] ? state[at + c] : floors[c];
      }
    }
  }

  private void follow() {
    for (int c = 0; c < floors.length; c++) {
      floors[c] *= SHARE_OF_LARGEST;
      whileFilling[c] = floors[c] > whileFilling[c] ? 0 : whileFilling[c];
      floors[c] += whileFilling[c] + Double.MIN_NORMAL;
    }
  }

  /**
   * Advances to a time, and reads the rates between two others only. It gives false if the steps
   * run out, or a value turns negative.
   */
  boolean advance(double target, double longest, double from, double to) {
    spareSteps++;
    while (time < target) {
      if (spareSteps-- <= 0) {
        return false;
      }
      if (!primed) {
        equations.slope(state, Math.max(from, time), slopes[0]);
        primed = true;
      }
      double count = Math.ceil((target - time) / Math.min(wanted, longest) - 1e-9);
      double step = (target - time) / Math.max(1, count);
      double ratio = attempt(step, from, to) / tolerance;
      double factor = 0.9 * Math.pow(ratio, -0.2);
      if (ratio <= 1) {
        time = count <= 1 ? target : time + step;
        // A step that was cut short to land tells nothing against a longer one.
        wanted = factor < 1 ? step * factor : Math.max(wanted, step * Math.min(factor, 5));
        accept();
        if (isOverdrawn()) {
          return false;
        }
      } else {
        wanted = step * (factor > 0.1 ? factor : 0.1);
      }
    }
    return true;
  }

  /** A flow that does not vanish with its source must be stopped when that runs dry. */
  private boolean isOverdrawn() {
    for (int at = 0; at < state.length; at += floors.length) {
      for (int c = 0; c < floors.length; c++) {
        if (state[at + c] < -tolerance * floors[c]) {
          return true;
        }
      }
    }
    return false;
  }

  private double attempt(double step, double from, double to) {
    for (int stage = 0; stage < DormandPrince.STAGES; stage++) {
      combine(stage, step, next);
      double then = time + DormandPrince.time(stage) * step;
      equations.slope(next, then < from ? from : then > to ? to : then, slopes[stage + 1]);
    }
    combine(DormandPrince.STAGES, step, lower);
    double worst = 0;
    for (int at = 0; at < state.length; at += floors.length) {
      for (int c = 0; c < floors.length; c++) {
        double own = Math.abs(next[at + c] - lower[at + c]) / (Math.abs(next[at + c]) + floors[c]);
        worst = own <= worst ? worst : Double.isNaN(own) ? Double.POSITIVE_INFINITY : own;
      }
    }
    return worst;
  }

  private void combine(int stage, double step, double[] into) {
    // One loop for all the slopes, since starting a loop costs more than a few values do.
    double[] a = slopes[0];
    double[] b = slopes[Math.min(1, stage)];
    double[] c = slopes[Math.min(2, stage)];
    double[] d = slopes[Math.min(3, stage)];
    double[] e = slopes[Math.min(4, stage)];
    double[] f = slopes[Math.min(5, stage)];
    double[] g = slopes[stage];
    double[] w = WEIGHTS[stage];
    // With != the JIT does not unroll this loop, which is short.
    for (int i = 0; i != into.length; i++) {
      double early = (w[0] * a[i] + w[1] * b[i]) + (w[2] * c[i] + w[3] * d[i]);
      into[i] = state[i] + step * (early + (w[4] * e[i] + w[5] * f[i] + w[6] * g[i]));
    }
  }

  private void accept() {
    double[] spare = state;
    state = next;
    next = spare;
    spare = slopes[0];
    slopes[0] = slopes[DormandPrince.STAGES];
    slopes[DormandPrince.STAGES] = spare;
    measure();
    follow();
  }
}
