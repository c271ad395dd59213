package org.epifront.internal.simulate.time;

/** A way to take a step, and what it costs. */
public enum RungeKuttaMethod {
  /** Runge and Kutta's, of fourth order. It goes furthest for its work when stability binds. */
  CLASSICAL(4, 72, 1),
  /** Dormand and Prince's, of fifth order, for when accuracy binds. */
  PRECISE(5, 1237, 1),
  /** Chebyshev's, for stiff problems. Being of second order, it piles up more of a step's error. */
  STABILISED(3, 15, 0.05);

  /** Where the solution's own rate is ω, the estimate of a step's error is (ωh)^power/divisor. */
  final int power;

  final double divisor;
  final double strictness;

  RungeKuttaMethod(int power, double divisor, double strictness) {
    this.power = power;
    this.divisor = divisor;
    this.strictness = strictness;
  }

  /** Stops short of the limits of 2.785 and 3.307, so that the finest modes still die quickly. */
  double longestStep(double stiffness) {
    return switch (this) {
      case CLASSICAL -> 2.6 / stiffness;
      case PRECISE -> 3.1 / stiffness;
      case STABILISED -> Chebyshev.longestStep(stiffness);
    };
  }

  /** Gives a step's work in plain stages; a method's mixing shows beside cheap ones. */
  double work(double step, double stiffness, boolean costly) {
    return switch (this) {
      case CLASSICAL -> 4;
      case PRECISE -> costly ? 6.5 : 9;
      case STABILISED -> 0.5 + (costly ? 1 : 1.2) * Chebyshev.stagesFor(step * stiffness);
    };
  }
}
