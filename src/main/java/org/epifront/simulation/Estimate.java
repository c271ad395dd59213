package org.epifront.simulation;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.NumericColumn;

/** A value and its error. */
public final class Estimate extends Facade<ValueWithError> {
  static {
    Facades.register(Estimate.class, Estimate::new);
  }

  Estimate(ValueWithError content) {
    super(content);
  }

  /**
   * The slope of the least-squares line through points, with its standard error. With logarithms it
   * measures a rate or a power: {@code Estimate.slope(size.logN(), toll.logN())}.
   */
  public static Estimate slope(NumericColumn<?> x, NumericColumn<?> y) {
    double[] across = Require.value(x, "column of x").asDoubleArray();
    double[] up = Require.value(y, "column of y").asDoubleArray();
    if (across.length != up.length || across.length < 3) {
      throw Words.refusal(
          "A slope with an error needs three or more pairs, but the columns have %s and %s rows.",
          across.length, up.length);
    }
    SimpleRegression line = new SimpleRegression();
    for (int row = 0; row < up.length; row++) {
      if (!Double.isFinite(across[row] + up[row])) {
        throw Words.refusal(
            "Row %s holds %s and %s, so there is no slope. Drop the rows that are missing or"
                + " infinite.",
            row + 1, across[row], up[row]);
      }
      line.addData(across[row], up[row]);
    }
    Require.that(!Double.isNaN(line.getSlope()), "x never changes, so there is no slope.");
    return new Estimate(new ValueWithError(line.getSlope(), line.getSlopeStdErr()));
  }

  /** The best value. */
  public double value() {
    return content.value();
  }

  /**
   * For what a run measures, a bound meant to cover the truth; for a fit or an ensemble, the
   * standard error.
   */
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
