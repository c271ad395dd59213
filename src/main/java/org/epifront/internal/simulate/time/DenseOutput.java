package org.epifront.internal.simulate.time;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.simulate.loop.Layout;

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
  private final double[] scratch;

  /** Takes the step's start, and room for the longest compartment. */
  DenseOutput(double[][] start, double[] scratch) {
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
    double[] base = start[compartment];
    for (int k = 0; k < parts.size(); k += 3) {
      Part a = parts.get(k);
      Part b = parts.get(Math.min(k + 1, parts.size() - 1));
      Part c = parts.get(Math.min(k + 2, parts.size() - 1));
      add(
          base,
          k == 0 ? base : scratch,
          a.share(fraction),
          a.state[compartment],
          k + 1 < parts.size() ? b.share(fraction) : 0,
          b.state[compartment],
          k + 2 < parts.size() ? c.share(fraction) : 0,
          c.state[compartment]);
    }
    layout.gather(scratch, into);
  }

  private void add(
      double[] base,
      double[] soFar,
      double ofA,
      double[] a,
      double ofB,
      double[] b,
      double ofC,
      double[] c) {
    double[] sum = scratch;
    for (int i = 0; i < base.length; i++) {
      double u = base[i];
      sum[i] = soFar[i] + (ofA * (a[i] - u) + ofB * (b[i] - u) + ofC * (c[i] - u));
    }
  }
}
