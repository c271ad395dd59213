package org.epifront.internal.compiler;

import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;

/**
 * The updates from which both Runge–Kutta methods are built. F is the right side at y. They use
 * differences from the step's base, so a constant state stays exactly constant.
 */
public enum Stage {
  /** out = base + a F. */
  SHORT,
  /** The same, plus multiples of y, p and q less the base. */
  LONG,
  /** As LONG, and writes the part of the error estimate that is known so far. */
  LAST,
  /** Ends a classical step, in which p counts twice, and writes a F for the error estimate. */
  CLASSICAL,
  /** Completes the error estimate, and takes the next step's first stage: out = y + a F. */
  CHECK;

  public static final int Y = 0;
  public static final int BASE = 1;
  public static final int P = 2;
  public static final int Q = 3;
  public static final int OUT = 4;
  public static final int ERROR = 5;
  public static final int FIELDS = 6;

  public static final int A = 0;
  public static final int WEIGHT_Y = 1;
  public static final int WEIGHT_P = 2;
  public static final int WEIGHT_Q = 3;
  public static final int ERROR_F = 4;
  public static final int ERROR_OUT = 5;
  public static final int ERROR_Q = 6;
  public static final int FLOOR = 7;
  public static final int SCALARS = 8;

  /** The length of the norms: two results, then room for two of the widest vectors. */
  public static final int NORMS = 2 + 2 * 32;

  /**
   * Smaller values become 0. It slows a front by 5e-5 at most, and a product of two values stays
   * above the subnormals, which are slow.
   */
  public static final double CUTOFF = 1e-140;

  private static final String CHANGE = "s0 * F + s1 * (f0 - f1) + s2 * (f2 - f1) + s3 * (f3 - f1)";

  private static final String CLASSICAL_CHANGE =
      "s0 * F + s1 * ((f0 - f1) + (f3 - f1) + ((f2 - f1) + (f2 - f1)))";

  public boolean writesError() {
    return this == LAST || this == CLASSICAL;
  }

  /** Gives the new value in terms of F, the fields f0.. and the scalars s0... */
  Expr out() {
    return parse(
        switch (this) {
          case SHORT -> "f1 + s0 * F";
          case CHECK -> "f0 + s0 * F";
          case CLASSICAL -> cutOff(CLASSICAL_CHANGE);
          case LONG, LAST -> cutOff(CHANGE);
        });
  }

  private static String cutOff(String change) {
    return "if(abs(f1 + (%s)) < %s, 0, f1 + (%1$s))".formatted(change, CUTOFF);
  }

  Expr error() {
    return parse(
        switch (this) {
          case CLASSICAL -> "s0 * F";
          case LAST -> "s5 * (" + CHANGE + ") + s6 * (f3 - f1)";
          default -> "abs(f5 + s4 * F) / (abs(f0) + s7)";
        });
  }

  private static Expr parse(String text) {
    return Formula.parse(text).expr();
  }
}
