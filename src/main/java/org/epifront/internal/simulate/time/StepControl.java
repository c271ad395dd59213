package org.epifront.internal.simulate.time;

import org.epifront.internal.spec.discrete.Currents;

/** Chooses the length of steps, and the method that covers the time with the least work. */
final class StepControl {
  private static final int STEPS_BEFORE_SWITCHING = 8;
  private static final RungeKuttaMethod[] METHODS = RungeKuttaMethod.values();

  private final double tolerance;
  private final boolean costly;
  private double longest;
  private double longestStabilised = Double.POSITIVE_INFINITY;
  private boolean mayBePrecise;
  private boolean jumpy;
  private double stiffness;
  private RungeKuttaMethod method = RungeKuttaMethod.CLASSICAL;
  private double wanted;
  private int stepsSinceSwitch;
  private int patience = STEPS_BEFORE_SWITCHING;

  StepControl(double tolerance, double first, double longest, boolean costly) {
    this.costly = costly;
    this.tolerance = tolerance;
    this.longest = longest;
    wanted = first;
  }

  /**
   * Chebyshev's method is stable only near the real axis, so its steps must be too short for drift
   * to outrun diffusion (Verwer, Sommeijer and Hundsdorfer, 2004).
   */
  void allowFor(Currents currents) {
    longestStabilised = 0.1 / currents.overtaking();
  }

  private double longestStep(RungeKuttaMethod of) {
    return Math.min(
        Math.min(longest, of.longestStep(stiffness)),
        of == RungeKuttaMethod.STABILISED ? Math.max(longestStabilised, 1 / stiffness) : longest);
  }

  void allowPrecise(boolean allowed) {
    mayBePrecise = allowed;
  }

  /**
   * Gives up the classical method, if the fifth order is allowed. Its error is read from the end of
   * a step alone, so it does not see a rate that jumped on the way.
   */
  void watchForJumps() {
    jumpy = mayBePrecise;
    method = jumpy ? RungeKuttaMethod.PRECISE : method;
  }

  /** Avoids the long steps of the fifth order; the limit holds where that method must stay. */
  void keepShort(double limit) {
    mayBePrecise = jumpy;
    longest = jumpy ? Math.min(longest, limit) : longest;
  }

  RungeKuttaMethod method() {
    return method;
  }

  double stiffness() {
    return stiffness;
  }

  void setStiffness(double value) {
    stiffness = value;
  }

  double step() {
    return Math.min(wanted, longestStep(method));
  }

  /** Divides a span into equal steps no longer than the one given. */
  static double even(double span, double step) {
    return span / Math.max(1, Math.ceil(span / step - 1e-9));
  }

  /**
   * Judges a step by its relative error, and plans the next.
   *
   * @param span about how far apart the times lie on which steps must land
   */
  boolean accept(double step, double error, double span) {
    double ratio = error / (method.strictness * tolerance);
    double factor = 0.9 * Math.pow(ratio, -1.0 / method.power);
    if (!(ratio <= 1)) {
      wanted = step * (factor > 0.1 ? factor : 0.1);
      return false;
    }
    // A new length wastes the stage that was taken ahead, so small gains are let go.
    if (factor < 0.95 || step * factor > 1.25 * wanted) {
      wanted = Math.min(step * factor, 5 * Math.max(step, Math.min(wanted, step())));
    }
    if (++stepsSinceSwitch >= patience && stepsSinceSwitch % 2 == 0) {
      considerSwitching(step, error, span);
    }
    return true;
  }

  private void considerSwitching(double step, double error, double span) {
    double rate = Math.pow(method.divisor * error, 1.0 / method.power) / step;
    RungeKuttaMethod best = method;
    double bestStep = step;
    double least = Double.POSITIVE_INFINITY;
    for (RungeKuttaMethod other : METHODS) {
      if ((other == RungeKuttaMethod.PRECISE && !mayBePrecise)
          || (other == RungeKuttaMethod.CLASSICAL && jumpy)) {
        continue;
      }
      double accurate =
          0.9 * Math.pow(other.divisor * other.strictness * tolerance, 1.0 / other.power) / rate;
      double own = Math.min(Math.min(accurate, 1e3 * step), longestStep(other));
      double taken = even(span, own);
      double cost = other.work(taken, stiffness, costly) / taken * reluctance(other);
      if (cost < least) {
        least = cost;
        best = other;
        bestStep = own;
      }
    }
    if (best != method) {
      // A switch that did not last is tried ever more rarely.
      patience =
          stepsSinceSwitch < 2 * patience ? Math.min(2 * patience, 256) : STEPS_BEFORE_SWITCHING;
      method = best;
      wanted = Math.min(bestStep, 10 * step);
      stepsSinceSwitch = 0;
    }
  }

  private double reluctance(RungeKuttaMethod other) {
    return other == method || other == RungeKuttaMethod.CLASSICAL
        ? 1
        : other == RungeKuttaMethod.PRECISE ? 1.1 : 1.2;
  }
}
