package org.epifront.internal.theory.branch;

/**
 * A parameter's values, by a position that runs from 0 at the low end to 1 at the high. Over more
 * than a factor of 30 the position follows the logarithm.
 */
public record Range(String name, double low, double high) {
  public boolean isLogarithmic() {
    return low > 0 && high > 30 * low;
  }

  double value(double position) {
    if (position == 1) {
      return high;
    }
    return isLogarithmic() ? low * Math.pow(high / low, position) : low + position * (high - low);
  }

  /** Gives how much the parameter changes for a unit of position, near a value. */
  double span(double value) {
    return isLogarithmic() ? value * Math.log(high / low) : high - low;
  }

  /** Gives how far down a branch is followed, in case it turns back. A rate never passes 0. */
  double lowestPosition() {
    return isLogarithmic() ? -1 : low >= 0 ? -0.99 * low / (high - low) : -3;
  }

  double highestPosition() {
    return isLogarithmic()
        ? 2
        : high <= 0 ? 1 - 0.99 * high / (high - low) : Math.max(4, 10 * high / (high - low));
  }

  static boolean holds(double position) {
    return position >= 0 && position <= 1;
  }
}
