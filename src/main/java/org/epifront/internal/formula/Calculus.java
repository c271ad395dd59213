package org.epifront.internal.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Expr.Var;

/** Derivatives, and arithmetic that drops zeros and ones. */
public final class Calculus {
  public static final Expr ZERO = Expr.number(0);
  public static final Expr ONE = Expr.number(1);

  private Calculus() {}

  public static Expr add(Expr a, Expr b) {
    return a.is(0) ? b : b.is(0) ? a : Expr.of(Op.ADD, a, b);
  }

  /** Adds in pairs, so that a long sum stays shallow. */
  public static Expr sum(List<Expr> terms) {
    int half = (terms.size() + 1) / 2;
    return terms.size() < 2
        ? (terms.isEmpty() ? ZERO : terms.get(0))
        : add(sum(terms.subList(0, half)), sum(terms.subList(half, terms.size())));
  }

  public static Expr subtract(Expr a, Expr b) {
    return b.is(0) ? a : a.is(0) ? Expr.of(Op.NEGATE, b) : Expr.of(Op.SUBTRACT, a, b);
  }

  public static Expr multiply(Expr a, Expr b) {
    if (a.is(0) || b.is(0)) {
      return ZERO;
    }
    return a.is(1) ? b : b.is(1) ? a : Expr.of(Op.MULTIPLY, a, b);
  }

  public static Expr divide(Expr a, Expr b) {
    return a.is(0) || b.is(1) ? a : Expr.of(Op.DIVIDE, a, b);
  }

  /** Sets the chosen names to zero and simplifies. */
  public static Expr atZero(Expr expr, Predicate<String> zero) {
    if (!(expr instanceof Apply apply)) {
      return expr instanceof Var variable && zero.test(variable.name()) ? ZERO : expr;
    }
    Expr[] args = new Expr[apply.args().size()];
    for (int k = 0; k < args.length; k++) {
      args[k] = atZero(apply.arg(k), zero);
      if (k == 0 && args[0].is(0) && (apply.op() == Op.MULTIPLY || apply.op() == Op.DIVIDE)) {
        return ZERO;
      }
    }
    return switch (apply.op()) {
      case ADD -> add(args[0], args[1]);
      case SUBTRACT -> subtract(args[0], args[1]);
      case MULTIPLY -> multiply(args[0], args[1]);
      case DIVIDE -> divide(args[0], args[1]);
      case IF -> choose(args[0], args[1], args[2]);
      case POWER ->
          args[0].is(0) && !(args[1] instanceof Expr.Num) ? ZERO : Expr.of(Op.POWER, args);
      default -> Expr.of(apply.op(), args);
    };
  }

  /** Differentiates; at a kink it takes the side on which {@code name} grows, and ignores jumps. */
  public static Expr derivative(Expr expr, String name) {
    if (!(expr instanceof Apply apply)) {
      return expr instanceof Var variable && variable.name().equals(name) ? ONE : ZERO;
    }
    return chained(apply, name, k -> derivative(apply.arg(k), name));
  }

  /** Differentiates by each of the wanted names that occur, in one pass over the formula. */
  public static Map<String, Expr> gradient(Expr expr, Predicate<String> wanted) {
    Map<String, Expr> slopes = new LinkedHashMap<>();
    if (expr.size() <= 2 * Expr.LARGE && !expr.uses(wanted)) {
      return slopes;
    }
    if (expr instanceof Var variable && wanted.test(variable.name())) {
      slopes.put(variable.name(), ONE);
    } else if (expr instanceof Apply sum && sum.op() == Op.ADD) {
      Map<String, Expr> both = gradient(sum.arg(0), wanted);
      gradient(sum.arg(1), wanted).forEach((name, slope) -> both.merge(name, slope, Calculus::add));
      return both;
    } else if (expr instanceof Apply apply) {
      List<Map<String, Expr>> inner = new ArrayList<>();
      apply.args().forEach(arg -> inner.add(gradient(arg, wanted)));
      inner.forEach(slopes::putAll);
      slopes.replaceAll(
          (name, any) -> chained(apply, name, k -> inner.get(k).getOrDefault(name, ZERO)));
    }
    return slopes;
  }

  /** Applies the chain rule, given the derivative of each argument. */
  private static Expr chained(Apply expr, String name, IntFunction<Expr> inner) {
    if (expr.op() == Op.IF) {
      return choose(rightSided(expr.arg(0), name), inner.apply(1), inner.apply(2));
    }
    Expr a = expr.arg(0);
    Expr b = expr.arg(expr.args().size() - 1);
    Expr da = inner.apply(0);
    Expr db = expr.op().arity() == 1 ? ZERO : inner.apply(1);
    if (da.is(0) && db.is(0)) {
      return ZERO;
    }
    return switch (expr.op()) {
      case ADD -> add(da, db);
      case SUBTRACT -> subtract(da, db);
      case NEGATE -> subtract(ZERO, da);
      case MULTIPLY -> add(multiply(da, b), multiply(a, db));
      case DIVIDE -> divide(subtract(da, multiply(expr, db)), b);
      case POWER ->
          add(
              multiply(multiply(b, Expr.of(Op.POWER, a, subtract(b, ONE))), da),
              multiply(multiply(expr, finiteLog(a)), db));
      case EXP -> multiply(expr, da);
      case LOG -> divide(da, a);
      case SQRT -> divide(da, multiply(Expr.number(2), expr));
      case SIN -> multiply(Expr.of(Op.COS, a), da);
      case COS -> subtract(ZERO, multiply(Expr.of(Op.SIN, a), da));
      case TANH -> multiply(subtract(ONE, multiply(expr, expr)), da);
      case ABS -> kink(a, ZERO, subtract(ZERO, da), da, Expr.of(Op.ABS, da));
      case MIN -> kink(a, b, da, db, Expr.of(Op.MIN, da, db));
      case MAX -> kink(a, b, db, da, Expr.of(Op.MAX, da, db));
      default -> ZERO;
    };
  }

  /** Makes every test in a formula see a name a little above its value. */
  public static Expr justAbove(Expr expr, String name) {
    return !expr.hasJumps()
        ? expr
        : expr.replace(
            part -> part instanceof Apply apply && apply.op().isTest(),
            test -> rightSided(test, name));
  }

  /** Makes {@code if(I > 0, ...)} take its first branch at I = 0. */
  private static Expr rightSided(Expr test, String name) {
    Expr nudged = add(new Var(name), Expr.number(Double.MIN_NORMAL));
    return test.substitute(variable -> variable.name().equals(name) ? nudged : variable);
  }

  /** Keeps the slope of 0^b in b at zero. */
  private static Expr finiteLog(Expr a) {
    return Expr.of(Op.LOG, Expr.of(Op.MAX, a, Expr.number(Double.MIN_NORMAL)));
  }

  private static Expr kink(Expr a, Expr b, Expr below, Expr above, Expr level) {
    return choose(Expr.of(Op.LESS, a, b), below, choose(Expr.of(Op.GREATER, a, b), above, level));
  }

  private static Expr choose(Expr test, Expr yes, Expr no) {
    return yes.equals(no) || (yes.is(0) && no.is(0)) ? yes : Expr.of(Op.IF, test, yes, no);
  }
}
