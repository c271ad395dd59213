package org.epifront.internal.formula;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Expr.Apply;
import org.jspecify.annotations.Nullable;

/** What {@link Interval#bound} gives, for many boxes at once and one operation at a time. */
public final class IntervalColumn {
  private double[] low = new double[0];
  private double[] high = new double[0];
  private boolean[] jumps = new boolean[0];

  /** Holds the operand that follows this one. */
  private @Nullable IntervalColumn next;

  public boolean jumps(int box) {
    return jumps[box];
  }

  public double width(int box) {
    return low[box] == high[box] ? 0 : high[box] - low[box];
  }

  Interval get(int box) {
    return new Interval(low[box], high[box], jumps[box]);
  }

  public void set(int box, Interval bounds) {
    low[box] = bounds.low();
    high[box] = bounds.high();
    jumps[box] = bounds.jumps();
  }

  /** Bounds a formula on so many boxes; {@code names} sets a name's bounds on them in a column. */
  public void bound(Expr expr, int count, BiConsumer<String, IntervalColumn> names) {
    if (low.length < count) {
      low = new double[2 * count];
      high = new double[2 * count];
      jumps = new boolean[2 * count];
    }
    if (expr instanceof Expr.Num number) {
      Interval point = Interval.of(number.value(), number.value());
      Arrays.fill(low, 0, count, point.low());
      Arrays.fill(high, 0, count, point.high());
      Arrays.fill(jumps, 0, count, false);
    } else if (expr instanceof Expr.Var variable) {
      names.accept(variable.name(), this);
    } else if (expr instanceof Apply apply) {
      bound(apply.arg(0), count, names);
      IntervalColumn second = apply.op().arity() == 1 ? this : then(apply.arg(1), count, names);
      switch (apply.op()) {
        case IF -> choose(second, second.then(apply.arg(2), count, names), count);
        case ADD, SUBTRACT -> add(second, apply.op() == Op.ADD, count);
        case MULTIPLY -> multiply(second, count);
        case LESS, AT_MOST -> compare(this, second, apply.op() == Op.AT_MOST, count);
        case GREATER, AT_LEAST -> compare(second, this, apply.op() == Op.AT_LEAST, count);
        default -> {
          for (int k = 0; k < count; k++) {
            set(k, Interval.apply(apply.op(), get(k), second.get(k)));
          }
        }
      }
    }
  }

  private IntervalColumn then(Expr operand, int count, BiConsumer<String, IntervalColumn> names) {
    IntervalColumn column = next == null ? new IntervalColumn() : next;
    next = column;
    column.bound(operand, count, names);
    return column;
  }

  private void choose(IntervalColumn yes, IntervalColumn no, int count) {
    for (int k = 0; k < count; k++) {
      boolean holds = low[k] > 0 || high[k] < 0;
      boolean fails = low[k] == 0 && high[k] == 0;
      IntervalColumn one = fails ? no : yes;
      IntervalColumn other = holds ? yes : no;
      low[k] = Math.min(one.low[k], other.low[k]);
      high[k] = Math.max(one.high[k], other.high[k]);
      jumps[k] = one.jumps[k] || !(holds || fails);
    }
  }

  private void add(IntervalColumn b, boolean plus, int count) {
    for (int k = 0; k < count; k++) {
      double least = plus ? low[k] + b.low[k] : low[k] - b.high[k];
      double most = plus ? high[k] + b.high[k] : high[k] - b.low[k];
      put(k, least, most, jumps[k] || b.jumps[k]);
    }
  }

  private void multiply(IntervalColumn b, int count) {
    for (int k = 0; k < count; k++) {
      double p = low[k] * b.low[k];
      double q = low[k] * b.high[k];
      double r = high[k] * b.low[k];
      double s = high[k] * b.high[k];
      double least = Math.min(Math.min(p, q), Math.min(r, s));
      put(k, least, Math.max(Math.max(p, q), Math.max(r, s)), jumps[k] || b.jumps[k]);
    }
  }

  private void compare(IntervalColumn less, IntervalColumn more, boolean orEqual, int count) {
    for (int k = 0; k < count; k++) {
      boolean surely = orEqual ? less.high[k] <= more.low[k] : less.high[k] < more.low[k];
      boolean maybe = orEqual ? less.low[k] <= more.high[k] : less.low[k] < more.high[k];
      low[k] = surely ? 1 : 0;
      high[k] = maybe ? 1 : 0;
      jumps[k] = surely != maybe;
    }
  }

  private void put(int box, double least, double most, boolean mayJump) {
    boolean defined = least <= most;
    low[box] = defined ? least : Double.NEGATIVE_INFINITY;
    high[box] = defined ? most : Double.POSITIVE_INFINITY;
    jumps[box] = mayJump && least != most;
  }
}
