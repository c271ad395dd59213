package org.epifront.internal.theory.system;

import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.support.ValueWithError;

/**
 * A principal eigenvalue on one mesh, with its vector.
 *
 * @param error what steps in time or an iteration have left in the value; the mesh's own error is
 *     not in it
 */
public record Mode(double value, double error, double[] vector) {
  public static Mode of(Perron.Eigenpair pair) {
    return new Mode(pair.value(), 0, pair.vector());
  }

  public static Mode of(Perron.Estimate estimate) {
    return new Mode(estimate.value(), estimate.error(), estimate.vector());
  }

  public ValueWithError estimate() {
    return new ValueWithError(value, error);
  }
}
