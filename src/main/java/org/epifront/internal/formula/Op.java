package org.epifront.internal.formula;

import java.util.function.DoubleBinaryOperator;

/** What a node of a formula does. A test gives 1 or 0, and any value but 0 counts as true. */
public enum Op {
  ADD("+", 2, (a, b) -> a + b),
  SUBTRACT("-", 2, (a, b) -> a - b),
  MULTIPLY("*", 2, (a, b) -> a * b),
  /** Zero over anything is zero: an empty place holds no share of anything. */
  DIVIDE("/", 2, (a, b) -> a == 0 ? 0 : a / b),
  POWER("^", 2, (a, b) -> b == 2 ? a * a : Math.pow(a, b)),
  LESS("<", 2, (a, b) -> a < b ? 1 : 0),
  AT_MOST("<=", 2, (a, b) -> a <= b ? 1 : 0),
  GREATER(">", 2, (a, b) -> a > b ? 1 : 0),
  AT_LEAST(">=", 2, (a, b) -> a >= b ? 1 : 0),
  EQUAL("==", 2, (a, b) -> a == b ? 1 : 0),
  UNEQUAL("!=", 2, (a, b) -> a != b ? 1 : 0),
  AND("&&", 2, (a, b) -> a != 0 && b != 0 ? 1 : 0),
  OR("||", 2, (a, b) -> a != 0 || b != 0 ? 1 : 0),
  NEGATE("-", 1, (a, b) -> -a),
  EXP("exp", 1, (a, b) -> Math.exp(a)),
  LOG("log", 1, (a, b) -> Math.log(a)),
  SQRT("sqrt", 1, (a, b) -> Math.sqrt(a)),
  SIN("sin", 1, (a, b) -> Math.sin(a)),
  COS("cos", 1, (a, b) -> Math.cos(a)),
  TANH("tanh", 1, (a, b) -> Math.tanh(a)),
  ABS("abs", 1, (a, b) -> Math.abs(a)),
  FLOOR("floor", 1, (a, b) -> Math.floor(a)),
  MIN("min", 2, Math::min),
  MAX("max", 2, Math::max),
  /** Has three arguments, so whoever walks a tree treats it apart. */
  IF("if", 3, (a, b) -> Double.NaN),
  /** Over groups. It is written out before anything is computed; see {@link Expr#over}. */
  SUM("sum", 2, (a, b) -> Double.NaN),
  /** Over the habitat, for events, which put a number in its place. */
  TOTAL("total", 2, (a, b) -> Double.NaN);

  private final String symbol;
  private final int arity;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final DoubleBinaryOperator function;

  Op(String symbol, int arity, DoubleBinaryOperator function) {
    this.symbol = symbol;
    this.arity = arity;
    this.function = function;
  }

  public String symbol() {
    return symbol;
  }

  public int arity() {
    return arity;
  }

  /** Applies an operation of one or two arguments; one of one ignores {@code b}. */
  public double apply(double a, double b) {
    return function.applyAsDouble(a, b);
  }

  public boolean isFunction() {
    return Character.isLetter(symbol.charAt(0));
  }

  /** Whether it adds its first argument up, over what its second names. */
  public boolean gathers() {
    return this == SUM || this == TOTAL;
  }

  public boolean isTest() {
    return compareTo(LESS) >= 0 && compareTo(OR) <= 0;
  }

  /** Whether the result can jump while the arguments move smoothly. */
  public boolean jumps() {
    return isTest() || this == FLOOR;
  }
}
