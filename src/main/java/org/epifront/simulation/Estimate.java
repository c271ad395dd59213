package org.epifront.simulation;

import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/** A value and its error. */
public final class Estimate extends Facade<ValueWithError> {
  static {
    Facades.register(Estimate.class, Estimate::new);
  }

  Estimate(ValueWithError content) {
    super(content);
  }

  /** The best value. */
  public double value() {
    return content.value();
  }

  /** For a speed, a bound meant to cover the truth; for a fitted value, its standard error. */
  public double error() {
    return content.error();
  }

  @Override
  public String toString() {
    double digits = Math.floor(Math.log10(Math.abs(value()))) - Math.floor(Math.log10(error())) + 2;
    return Words.number(value(), (int) Math.max(2, Math.min(10, Double.isNaN(digits) ? 6 : digits)))
        + " ± "
        + Words.number(error(), 2);
  }
}
