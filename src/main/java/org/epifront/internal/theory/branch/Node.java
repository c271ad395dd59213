package org.epifront.internal.theory.branch;

/**
 * A steady state on a branch.
 *
 * @param point every unknown, and last the parameter's position
 * @param kind what happens there; empty for an ordinary point
 */
record Node(double[] point, String kind) {
  static final String FOLD = "fold";
  static final String THRESHOLD = "threshold";
  static final String HOPF = "Hopf";
  static final String BRANCH_POINT = "branch point";

  Node(double[] point) {
    this(point, "");
  }

  double position() {
    return Corrector.position(point);
  }
}
