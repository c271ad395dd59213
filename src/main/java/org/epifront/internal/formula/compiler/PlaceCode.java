package org.epifront.internal.formula.compiler;

/**
 * Generated code that evaluates formulas at one place. It is public only so that such code can
 * implement it.
 */
public interface PlaceCode {
  double run(double[] values, int at, double[] scalars, double[] results, int to);
}
