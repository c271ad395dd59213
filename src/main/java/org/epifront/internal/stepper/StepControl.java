package org.epifront.internal.stepper;

/**
 * Chooses the method and the length of steps. Classical Runge–Kutta serves until stability limits
 * it so much that the less accurate but stabilised Chebyshev method is cheaper.
 */
final class StepControl {
  /** Short of the limit of 2.785, so that the finest modes still die quickly. */
  private static final double CLASSICAL_LIMIT = 2.6;

  /** A second-order method piles up more error for the same error per step. */
  private static final double CHEBYSHEV_STRICTNESS = 0.05;

  private static final int STEPS_BEFORE_SWITCHING = 8;

  private final double tolerance;
  private final double longest;
  private double stiffness;
  private boolean stabilised;
  private double wanted;
  private int stepsSinceSwitch;
  private int patience = STEPS_BEFORE_SWITCHING;

  StepControl(double tolerance, double first, double longest) {
    this.tolerance = tolerance;
    this.longest = longest;
    wanted = first;
  }

  boolean isStabilised() {
    return stabilised;
  }

  double stiffness() {
    return stiffness;
  }

  void setStiffness(double value) {
    stiffness = value;
  }

  double step() {
    double stable = stabilised ? Chebyshev.longestStep(stiffness) : CLASSICAL_LIMIT / stiffness;
    return Math.min(Math.min(wanted, longest), stable);
  }

  /** Judges a step by its relative error, and plans the next. */
  boolean accept(double step, double error) {
    double ratio = error / (stabilised ? CHEBYSHEV_STRICTNESS * tolerance : tolerance);
    double factor = 0.9 * Math.pow(ratio, stabilised ? -1 / 3.0 : -1 / 4.0);
    if (!(ratio <= 1)) {
      wanted = step * (factor > 0.1 ? factor : 0.1);
      return false;
    }
    // A new length wastes the stage that was taken ahead, so small gains are let go.
    if (factor < 0.95 || step * factor > 1.25 * wanted) {
      wanted = Math.min(step * factor, 5 * Math.max(step, Math.min(wanted, step())));
    }
    if (++stepsSinceSwitch >= patience) {
      considerSwitching(step, error);
    }
    return true;
  }

  private void considerSwitching(double step, double error) {
    // The solution's own rate ω: the estimates are (ωh)³/15 and (ωh)⁴/72.
    double rate = (stabilised ? Math.cbrt(15 * error) : Math.pow(72 * error, 0.25)) / step;
    double classical =
        Math.min(0.9 * Math.pow(72 * tolerance, 0.25) / rate, CLASSICAL_LIMIT / stiffness);
    double chebyshev =
        Math.min(0.9 * Math.cbrt(15 * CHEBYSHEV_STRICTNESS * tolerance) / rate, 1e3 * step);
    classical = Math.min(classical, longest);
    chebyshev = Math.min(Math.min(chebyshev, longest), Chebyshev.longestStep(stiffness));
    double advantage = (4 / classical) / (Chebyshev.stagesFor(chebyshev * stiffness) / chebyshev);
    if (stabilised ? advantage < 1 : advantage > 1.3) {
      // A switch that did not last is tried ever more rarely.
      patience =
          stepsSinceSwitch < 2 * patience ? Math.min(2 * patience, 256) : STEPS_BEFORE_SWITCHING;
      stabilised = !stabilised;
      wanted = stabilised ? Math.min(chebyshev, 10 * step) : classical;
      stepsSinceSwitch = 0;
    }
  }
}
