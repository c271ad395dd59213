package org.epifront.internal.formula;

import java.util.function.Function;
import org.epifront.internal.formula.Expr.Apply;

/**
 * Bounds on a formula over a box. They find what sampling would miss: a short lockdown, a narrow
 * seed, a thin wall.
 *
 * @param jumps whether the formula may jump inside the box
 */
public record Interval(double low, double high, boolean jumps) {
  public static Interval of(double a, double b) {
    // One allocation, which the JIT can then often drop.
    boolean undefined = Double.isNaN(a) || Double.isNaN(b);
    return new Interval(
        undefined ? Double.NEGATIVE_INFINITY : Math.min(a, b),
        undefined ? Double.POSITIVE_INFINITY : Math.max(a, b),
        false);
  }

  public double width() {
    return low == high ? 0 : high - low;
  }

  public boolean isTrue() {
    return low > 0 || high < 0;
  }

  public boolean isFalse() {
    return low == 0 && high == 0;
  }

  public static Interval bound(Expr expr, Function<String, Interval> box) {
    if (expr instanceof Expr.Num number) {
      return of(number.value(), number.value());
    }
    if (expr instanceof Expr.Var variable) {
      return box.apply(variable.name());
    }
    Apply apply = (Apply) expr;
    Op op = apply.op();
    Interval a = bound(apply.arg(0), box);
    if (op == Op.IF) {
      if (a.isTrue() || a.isFalse()) {
        return bound(apply.arg(a.isTrue() ? 1 : 2), box);
      }
      return bound(apply.arg(1), box).hull(bound(apply.arg(2), box)).jumping(true);
    }
    return apply(op, a, op.arity() == 1 ? a : bound(apply.arg(1), box));
  }

  /** Applies an operation of one or two arguments; one of one takes it twice. */
  static Interval apply(Op op, Interval a, Interval b) {
    Interval result = combine(op, a, b);
    return result.jumping(result.width() > 0 && (a.jumps || b.jumps || op.jumps()));
  }

  private static Interval combine(Op op, Interval a, Interval b) {
    return switch (op) {
      case MULTIPLY -> of(a.low * b.low, a.low * b.high).hull(of(a.high * b.low, a.high * b.high));
      case DIVIDE -> b.isTrue() || a.isFalse() ? corners(op, a, b) : of(Double.NaN, 0);
      case POWER -> power(a, b);
      case LOG, SQRT -> corners(op, of(Math.max(a.low, 0), Math.max(a.high, 0)), b);
      case ABS -> a.isTrue() ? corners(op, a, b) : corners(op, a, b).hull(of(0, 0));
      case SIN -> cosine(a.low - Math.PI / 2, a.high - Math.PI / 2);
      case COS -> cosine(a.low, a.high);
      case EQUAL, UNEQUAL ->
          a.high < b.low || b.high < a.low || a.width() + b.width() == 0
              ? corners(op, a, b)
              : of(0, 1);
      case AND, OR -> corners(op, a.truth(), b.truth());
      default -> corners(op, a, b);
    };
  }

  private static Interval corners(Op op, Interval a, Interval b) {
    if (op.arity() == 1 || a.low == a.high || b.low == b.high) {
      return of(op.apply(a.low, b.low), op.apply(a.high, b.high));
    }
    return of(op.apply(a.low, b.low), op.apply(a.low, b.high))
        .hull(of(op.apply(a.high, b.low), op.apply(a.high, b.high)));
  }

  private static Interval power(Interval base, Interval exponent) {
    Interval ends = corners(Op.POWER, base, exponent);
    if (base.isTrue()) {
      return ends;
    }
    return exponent.low > 0 ? ends.hull(of(0, 0)) : of(Double.NaN, 0);
  }

  private static Interval cosine(double from, double to) {
    double first = Math.ceil(from / Math.PI);
    double last = Math.floor(to / Math.PI);
    if (!(last <= first)) {
      return of(-1, 1);
    }
    Interval ends = of(Math.cos(from), Math.cos(to));
    double extreme = first % 2 == 0 ? 1 : -1;
    return last == first ? ends.hull(of(extreme, extreme)) : ends;
  }

  private Interval truth() {
    return of(isTrue() ? 1 : 0, isFalse() ? 0 : 1);
  }

  private Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high), false);
  }

  private Interval jumping(boolean mayJump) {
    return mayJump == jumps ? this : new Interval(low, high, mayJump);
  }
}
