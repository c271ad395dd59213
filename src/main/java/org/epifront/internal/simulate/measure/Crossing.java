package org.epifront.internal.simulate.measure;

/** Finds when or where a value passed a level. */
final class Crossing {
  private Crossing() {}

  /** Gives the fraction of the way from one value to the next, taking growth as exponential. */
  static double fraction(double from, double to, double level) {
    return from > 0 && to > 0
        ? Math.log(level / from) / Math.log(to / from)
        : (level - from) / (to - from);
  }
}
