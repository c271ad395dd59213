package org.epifront.internal.theory.speed;

import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.ValueWithError;

/** A medium that is the same everywhere, with or without seasons. */
public interface UniformMedium extends Spread {
  /** Gives k with its error. */
  ValueWithError checkedGrowth(Tilt tilt);

  /** Gives the growth rate that a fixed place sees or, with drift, that of the total. */
  ValueWithError growthInPlace();

  ValueWithError reproduction();

  /** Gives the decay rate beyond which growth is infinite. */
  double abscissa();

  boolean isIsotropic();

  boolean isPlane();

  /** Gives a decay rate from which to search. */
  default double typicalDecay() {
    return 1;
  }

  /** Gives how closely a search finds the best tail; an error in that is squared in the speed. */
  default double tolerance() {
    return 1e-9;
  }

  @Override
  default ValueWithError towards(double degrees, Velocity observer) {
    return Speeds.uniform(this, degrees, observer);
  }
}
