package org.epifront.internal.analysis;

/** How fast exponential tails grow in an unbounded medium. */
interface Dispersion {
  /** Gives the growth rate of a tail; it is convex in the tilt, and may be infinite. */
  double growth(Tilt tilt);

  /** Gives the growth rate that a fixed place sees. */
  default double growthInPlace() {
    return growth(Tilt.NONE);
  }

  /** Gives the decay rate beyond which growth is infinite. */
  double abscissa();
}
