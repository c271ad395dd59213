package org.epifront.internal.simulate.time;

import org.epifront.internal.formula.Ramps;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.spec.Bindings;

/**
 * Notices a state that crosses a switch in its rates back and forth, in ever tiny steps, and
 * chooses the ramps that then replace the switches.
 */
final class Chattering {
  /** Crossing a switch once takes a few dozen short steps. */
  private static final int STEPS = 200;

  /** The mean step, in units of the flows' own time, below which steps count as tiny. */
  private static final double TINY = 0.01;

  /** Chebyshev's method covers this stiffness times a duration in some 200,000 stages. */
  private static final double AFFORDABLE = 1e8;

  private static final double WIDEST = 0.5;

  private final Bindings bindings;
  private final boolean possible;
  private final double narrowest;
  private double stiffest;
  private double width;
  private int steps;
  private double covered;

  Chattering(Bindings bindings, Accuracy accuracy, double duration) {
    this.bindings = bindings;
    possible = bindings.switchesWithState();
    // That is 1e-3 at the default tolerance of a grid, and 1e-5 at that of a small graph.
    narrowest = Math.max(1e-7, 0.5 * Math.pow(accuracy.tolerance(), 2 / 3.0));
    stiffest = AFFORDABLE / duration;
  }

  /** Whether any rate jumps with the state. */
  boolean isPossible() {
    return possible;
  }

  boolean hasBegun() {
    return width > 0;
  }

  /** Takes an accepted step and the flows' fastest rate per head; says if new ramps are due. */
  boolean asksForRamps(double step, double pace) {
    if (hasBegun()) {
      // A large flow that stops at a tiny threshold needs no ramp that is tiny beside the
      // threshold.
      boolean widens = pace > 3 * stiffest && width < WIDEST;
      width = widens ? Math.min(WIDEST, width * pace / stiffest) : width;
      return widens;
    }
    covered += step * pace;
    if (possible && ++steps == STEPS) {
      if (covered < TINY * steps) {
        width = narrowest;
        stiffest = Math.max(stiffest, 10 * pace / width);
      }
      steps = 0;
      covered = 0;
    }
    return hasBegun();
  }

  Bindings withRamps() {
    return bindings.withRates(new Ramps(bindings::isState, width)::in);
  }
}
