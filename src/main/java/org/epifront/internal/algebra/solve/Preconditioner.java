package org.epifront.internal.algebra.solve;

/** An exact or approximate inverse. It may hold scratch space, and need not be linear. */
public interface Preconditioner {
  /** Overwrites {@code solution}; the two arrays differ. */
  void solve(double[] rightSide, double[] solution);
}
