package org.epifront.internal.space.convolution;

import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.support.Words;

/** A quadrature rule over all distances, fitted to a profile of unknown scale. */
final class RadialQuadrature {
  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(8);
  private static final int FIRST_OCTAVE = -100;
  private static final int LAST_OCTAVE = 200;
  private static final int DEEPEST = 40;
  private static final int MOST_PANELS = 20_000;

  private final KernelSpec kernel;
  private final Expr profile;
  private final Evaluator value;
  private final int dimension;
  private double roughMass;
  private int panels;
  private boolean passedCore;

  final ResizableDoubleArray radii = new ResizableDoubleArray();

  /** They include both directions of a line, or the circumference in a plane. */
  final ResizableDoubleArray weights = new ResizableDoubleArray();

  RadialQuadrature(KernelSpec kernel, Expr profile, int dimension) {
    this.kernel = kernel;
    this.profile = profile;
    this.dimension = dimension;
    value = Evaluator.of(profile, List.of("x"));
    for (int octave = FIRST_OCTAVE; octave < LAST_OCTAVE; octave++) {
      roughMass += mass(Math.scalb(1.0, octave), Math.scalb(2.0, octave));
    }
    double ends =
        mass(Math.scalb(1.0, FIRST_OCTAVE), Math.scalb(2.0, FIRST_OCTAVE))
            + mass(Math.scalb(0.5, LAST_OCTAVE), Math.scalb(1.0, LAST_OCTAVE));
    if (!(ends <= 1e-6 * roughMass) || Double.isInfinite(roughMass)) {
      throw refusal(
          kernel,
          "has no finite mass in "
              + dimension
              + " dimension(s): it must fall faster than 1/x^"
              + dimension
              + " far away, and rise more slowly than that near 0");
    }
    for (int half = 2 * FIRST_OCTAVE; half < 2 * LAST_OCTAVE; half++) {
      add(Math.pow(2, half / 2.0), Math.pow(2, (half + 1) / 2.0), 0);
    }
  }

  static IllegalArgumentException refusal(KernelSpec kernel, String fault) {
    return new IllegalArgumentException("The kernel " + kernel + " " + fault + ".");
  }

  private void add(double from, double to, int depth) {
    double middle = (from + to) / 2;
    double mass = mass(from, to);
    Interval bounds = new Box(from, to, 0, 0).bound(profile);
    double most = bounds.high() * (to - from) * shell(to);
    boolean doubtful =
        (bounds.jumps() && most > 1e-14 * roughMass)
            || (depth < 10 && most > 20 * mass && most > 1e-12 * roughMass)
            || Math.abs(mass(from, middle) + mass(middle, to) - mass) > 1e-12 * roughMass;
    if (doubtful && depth < DEEPEST && panels++ < MOST_PANELS) {
      add(from, middle, depth + 1);
      add(middle, to, depth + 1);
    } else if (passedCore || mass > 1e-17 * roughMass) {
      // A tail too small to add mass can still dominate an exponential moment.
      passedCore = true;
      for (int k = 0; k < GAUSS.getNumberOfPoints(); k++) {
        double radius = middle + (to - from) / 2 * GAUSS.getPoint(k);
        radii.addElement(radius);
        weights.addElement((to - from) / 2 * GAUSS.getWeight(k) * shell(radius));
      }
    }
  }

  private double mass(double from, double to) {
    double sum = 0;
    for (int k = 0; k < GAUSS.getNumberOfPoints(); k++) {
      double radius = (from + to) / 2 + (to - from) / 2 * GAUSS.getPoint(k);
      double density = value.at(radius);
      if (density < 0) {
        throw refusal(
            kernel,
            "is negative at the distance " + Words.number(radius, 3) + ": wrap it in max(0, ...)");
      }
      // Far out, a power times an exponential is infinity times zero.
      sum += Double.isNaN(density) ? 0 : GAUSS.getWeight(k) * shell(radius) * density;
    }
    return sum * (to - from) / 2;
  }

  private double shell(double radius) {
    return dimension == 1 ? 2 : 2 * Math.PI * radius;
  }
}
