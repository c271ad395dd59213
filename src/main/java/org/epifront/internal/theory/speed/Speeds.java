package org.epifront.internal.theory.speed;

import org.epifront.internal.space.operator.Tilt;

/** The formula of Freidlin and Gärtner: the least of growth(ρ)/(ρ·e) over all ρ with ρ·e > 0. */
public final class Speeds {
  private static final double FINE = 1e-9;

  private Speeds() {}

  static Tilt tilt(double degrees, double along, double across) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Tilt(along * cos - across * sin, along * sin + across * cos);
  }

  /** Finds the decay rate along the direction, and the speed, when ρ may be taken parallel to e. */
  public static Minima.Lowest straight(DispersionRelation medium, double degrees) {
    return Minima.overPositive(
        rate -> medium.growth(tilt(degrees, rate, 0)) / rate, 1, medium.abscissa(), FINE);
  }

  public static double uniform(DispersionRelation medium, double degrees) {
    if (medium.growthInPlace() <= 0) {
      return 0;
    }
    if (medium.abscissa() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Minima.Lowest straight = straight(medium, degrees);
    if (straight.at() > 1e50) {
      return 0;
    }
    if (medium.isIsotropic()) {
      return straight.value();
    }
    return Minima.overPositive(
            rate ->
                Minima.overAll(across -> medium.growth(tilt(degrees, rate, across)), rate, FINE)
                        .value()
                    / rate,
            straight.at(),
            medium.abscissa(),
            FINE)
        .value();
  }
}
