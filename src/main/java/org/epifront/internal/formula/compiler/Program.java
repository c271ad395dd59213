package org.epifront.internal.formula.compiler;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Expr;

/**
 * What is done at each cell. Equal terms are computed once. Its trees hold none of the user's text:
 * their only names are those that {@link #scalar} and {@link #field} make.
 *
 * @param stores of which none reads a field that another writes
 * @param maxima at most two values, never negative, whose greatest is wanted
 */
public record Program(List<Store> stores, List<Expr> maxima) {
  /** Vectors are at most 512 bits wide. */
  static final int MOST_LANES = 8;

  /** The work space holds lanes of: two maxima, a sum that keeps NaN, and two arguments. */
  static final int SUM = 2 * MOST_LANES;

  static final int ARGUMENTS = 3 * MOST_LANES;

  /** Writes a value into a field at the cell. */
  public record Store(int field, Expr value) {}

  public static Program storing(int field, Expr value) {
    return new Program(List.of(new Store(field, value)), List.of());
  }

  public static Expr scalar(int slot) {
    return new Expr.Var("s" + slot);
  }

  static boolean isScalar(Expr expr) {
    return expr instanceof Expr.Var variable && variable.name().charAt(0) == 's';
  }

  public static Expr field(int slot) {
    return new Expr.Var("f" + slot);
  }

  /** Reads a field so many cells further on. */
  public static Expr field(int slot, int shift) {
    return new Expr.Var("f" + slot + signed(shift));
  }

  /** Reads a field further on by a shift, plus or minus one of the offsets. */
  public static Expr field(int slot, int shift, boolean plus, int offset) {
    return new Expr.Var("f" + slot + (plus ? "+o" : "-o") + offset + signed(shift));
  }

  private static String signed(int shift) {
    return shift > 0 ? "+" + shift : shift < 0 ? String.valueOf(shift) : "";
  }

  public static double[] workSpace() {
    // The spare line at the end keeps two threads' spaces from sharing one.
    return new double[ARGUMENTS + 3 * MOST_LANES];
  }

  public static void forgetMaxima(double[] work) {
    Arrays.fill(work, 0, ARGUMENTS, 0);
  }

  /** Gives a maximum over all runs since they were forgotten, or NaN if the first was ever NaN. */
  public static double maximum(double[] work, int which) {
    double most = 0;
    for (int lane = 0; lane < MOST_LANES; lane++) {
      if (Double.isNaN(work[SUM + lane])) {
        return Double.NaN;
      }
      double value = work[which * MOST_LANES + lane];
      most = value > most ? value : most;
    }
    return most;
  }
}
