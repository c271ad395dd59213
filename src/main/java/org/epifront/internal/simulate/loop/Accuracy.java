package org.epifront.internal.simulate.loop;

/**
 * How carefully to step.
 *
 * @param tolerance the relative error allowed in one step
 * @param growth roughly the fastest rate at which the epidemic grows; positive
 */
public record Accuracy(double tolerance, double growth) {
  /**
   * Gives the rate per head that no abrupt flow exceeds. Switching one off at zero instead would
   * make it flicker for ever in a compartment that births refill.
   */
  public double fastestDrain() {
    return 1e4 * growth;
  }
}
