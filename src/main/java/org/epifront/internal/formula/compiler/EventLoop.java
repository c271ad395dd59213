package org.epifront.internal.formula.compiler;

import java.util.function.DoubleSupplier;

/**
 * Generated code that fires the random events of a small model at one place. It is public only so
 * that such code can implement it.
 */
public interface EventLoop {
  /**
   * Fires those up to a time, so many at most, and counts them.
   *
   * @param times that of the last event and that of the next, which it moves on
   */
  int run(
      double[] values,
      double[] scalars,
      double[] times,
      double until,
      int most,
      DoubleSupplier uniform,
      DoubleSupplier exponential);
}
