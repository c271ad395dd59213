package org.epifront.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.support.Progress;

/** Evaluates a formula at many places, one operation at a time over a block of them. */
public final class Columnwise {
  private static final int BLOCK = 512;
  private static final double UNDERFLOW = -746;

  private final Function<String, double[]> columns;
  private final List<double[]> stack = new ArrayList<>();

  /** Takes the values of each name, by place. */
  public Columnwise(Function<String, double[]> columns) {
    this.columns = columns;
  }

  /** Fills an array with the values at its places, and returns it. */
  public double[] into(double[] values, Expr expr) {
    return into(values, values.length, expr);
  }

  /** The same for only the first places. */
  public double[] into(double[] values, int places, Expr expr) {
    for (int first = 0; first < places; first += BLOCK) {
      Progress.checkStop();
      int count = Math.min(BLOCK, places - first);
      System.arraycopy(evaluate(expr, first, count, 0), 0, values, first, count);
    }
    return values;
  }

  private double[] evaluate(Expr expr, int first, int count, int depth) {
    if (depth == stack.size()) {
      stack.add(new double[count]);
    } else if (stack.get(depth).length < count) {
      stack.set(depth, new double[BLOCK]);
    }
    double[] a = stack.get(depth);
    if (expr instanceof Expr.Num number) {
      Arrays.fill(a, 0, count, number.value());
    } else if (expr instanceof Expr.Var variable) {
      System.arraycopy(columns.apply(variable.name()), first, a, 0, count);
    } else if (expr instanceof Apply apply) {
      evaluate(apply.arg(0), first, count, depth);
      double[] b = apply.op().arity() == 1 ? a : evaluate(apply.arg(1), first, count, depth + 1);
      if (apply.op() == Op.IF) {
        choose(a, b, evaluate(apply.arg(2), first, count, depth + 2), count);
      } else {
        combine(apply.op(), a, b, count);
      }
    }
    return a;
  }

  /** Leaves its result in the test. */
  public static void choose(double[] test, double[] yes, double[] no, int count) {
    for (int i = 0; i < count; i++) {
      test[i] = test[i] != 0 ? yes[i] : no[i];
    }
  }

  /** Leaves its result in the first operand. */
  public static void combine(Op op, double[] a, double[] b, int count) {
    if (op == Op.MULTIPLY) {
      for (int i = 0; i < count; i++) {
        a[i] *= b[i];
      }
    } else if (op == Op.ADD) {
      for (int i = 0; i < count; i++) {
        a[i] += b[i];
      }
    } else if (op == Op.SUBTRACT) {
      for (int i = 0; i < count; i++) {
        a[i] -= b[i];
      }
    } else if (op == Op.EXP) {
      // Most of a habitat is this far from a seed, where Math.exp is at its slowest.
      for (int i = 0; i < count; i++) {
        a[i] = a[i] < UNDERFLOW ? 0 : Math.exp(a[i]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        a[i] = op.apply(a[i], b[i]);
      }
    }
  }
}
