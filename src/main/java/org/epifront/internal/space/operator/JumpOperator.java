package org.epifront.internal.space.operator;

import java.util.Arrays;
import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/** J∗(rate × u) − rate × u × (J∗1): jumps, at the rate of their origin. */
public final class JumpOperator implements LinearMap {
  private final Sampler sampler;
  private final Convolution convolution;
  private final String what;
  private final boolean gaussian;
  private final Expr formula;
  private final double[] happening;
  private final double[] departing;
  private Expr current;
  private double[] rate;

  public JumpOperator(Sampler sampler, Movement.Jumps jumps, Convolution convolution) {
    this.sampler = sampler;
    this.convolution = convolution;
    Bindings bindings = sampler.bindings();
    what = "The rate of jumps " + Words.quote(jumps.rate().text());
    formula = bindings.expand(jumps.rate());
    gaussian = jumps.kernel().kind() == KernelSpec.Kind.GAUSSIAN;
    current = bindings.at(formula, 0);
    rate = sampler.nonNegative(current, what);
    departing = new double[rate.length];
    Arrays.fill(departing, 1);
    happening = departing.clone();
    if (bindings.habitat().edge() != HabitatSpec.Edge.ABSORBING) {
      convolution.apply(departing, happening);
    }
  }

  public void setTime(double time) {
    Expr now = sampler.bindings().at(formula, time);
    if (!now.equals(current)) {
      current = now;
      rate = sampler.nonNegative(now, what);
    }
  }

  /** Gives the rate per head at which people leave a place, those who land back on it included. */
  public double departure(int place) {
    return rate[place] * happening[place];
  }

  /**
   * Bounds the size of its eigenvalues. A Gaussian's transform is never negative, which halves it.
   */
  public double stiffness() {
    double most = 0;
    for (int place = 0; place < rate.length; place++) {
      most = Math.max(most, departure(place));
    }
    return (gaussian ? 1.1 : 2) * most;
  }

  @Override
  public int size() {
    return rate.length;
  }

  @Override
  public void apply(double[] values, double[] result) {
    for (int i = 0; i < rate.length; i++) {
      departing[i] = rate[i] * values[i];
    }
    convolution.apply(departing, result);
    for (int i = 0; i < rate.length; i++) {
      result[i] -= departing[i] * happening[i];
    }
  }
}
