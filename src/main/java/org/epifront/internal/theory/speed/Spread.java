package org.epifront.internal.theory.speed;

import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/** A medium without end, in which a tail exp(−ρ·x) grows at a rate k(ρ) that sets the speeds. */
public interface Spread {
  /** A velocity in the plane. */
  record Velocity(double x, double y) {
    public static final Velocity NONE = new Velocity(0, 0);

    /** Gives what a tail's growth loses when it is seen from this velocity. */
    double along(Tilt tilt) {
      return x * tilt.x() + y * tilt.y();
    }
  }

  /** The outbreak drifts away, and never crosses the line through its origin in some direction. */
  final class CarriedPast extends IllegalStateException {
    private static final long serialVersionUID = 1;

    CarriedPast(double degrees) {
      super(
          "The drift carries the whole outbreak away, so no front travels at %s degrees from where it began. Use shape() for its outline, or a direction nearer that of the drift."
              .formatted(Words.number(degrees)));
    }
  }

  /** Gives k, to the accuracy that a search needs. It is convex, and may be infinite. */
  double growth(Tilt tilt);

  /** Gives the speed in a direction, as one who moves at a velocity sees it. */
  ValueWithError towards(double degrees, Velocity observer);
}
