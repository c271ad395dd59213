package org.epifront.internal.simulate.time;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;

/**
 * The state within a step: Hermite's cubic through both ends and their slopes, and after a step of
 * the fifth order a quartic term too (Shampine, 1986). It is linear in the step's states, so it
 * keeps what they conserve.
 */
final class DenseOutput {
  /** A state, and its difference from the start as a share of each term of the polynomial. */
  private record Part(
      double[][] state, double rise, double leaving, double arriving, double bulge) {
    double share(double fraction) {
      double rest = 1 - fraction;
      return fraction * rest * (leaving * rest - arriving * fraction + bulge * fraction * rest)
          + rise * fraction * fraction * (3 - 2 * fraction);
    }
  }

  private final double[][] start;
  private final List<Part> parts = new ArrayList<>();
  private final double[][] scratch;

  /** Takes the step's start, and room for each compartment, which they may share. */
  DenseOutput(double[][] start, double[][] scratch) {
    this.start = start;
    this.scratch = scratch;
  }

  /**
   * Adds a state.
   *
   * @param rise its share in the change over the step
   * @param leaving the same in the step times the slope at the start
   * @param arriving and at the end
   * @param bulge and in the quartic term
   */
  DenseOutput plus(double[][] state, double rise, double leaving, double arriving, double bulge) {
    parts.add(new Part(state, rise, leaving, arriving, bulge));
    return this;
  }

  /** Writes a compartment's values so far through the step, by place. */
  void copy(double fraction, int compartment, Layout layout, double[] into) {
    Stage sum = new Stage(0).of(0, start, start, scratch, 0).fromMix(scratch);
    parts.forEach(part -> sum.plus(part.share(fraction), part.state));
    sum.mix(compartment, 0, layout.length);
    layout.gather(scratch[compartment], into);
  }
}
