package org.epifront.internal.formula;

import static org.epifront.internal.formula.Calculus.ONE;
import static org.epifront.internal.formula.Calculus.ZERO;
import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.divide;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Expr.Apply;

/**
 * Writes a rate as a sum of some names, each times a rate per head. Unlike a derivative, that holds
 * denominators and other factors as they are: S I / (S + I) is I times S / (S + I).
 *
 * @param heads the names to take out
 * @param isZero whether a formula is zero when they all are
 */
public record PerHead(Predicate<String> heads, Predicate<Expr> isZero) {
  /** Below this a rate per head is taken at its limit, the slope. */
  private static final Expr NOBODY = Expr.number(1e-200);

  /** Gives a rate per head of one name, or zero if no part of the rate vanishes with that. */
  public static Expr of(Expr rate, String name) {
    return by(name).of(rate).getOrDefault(name, ZERO);
  }

  /** Whether a rate is zero when one name is. */
  public static boolean vanishes(Expr rate, String name) {
    return by(name).vanishes(rate);
  }

  private static PerHead by(String name) {
    return new PerHead(name::equals, part -> Calculus.atZero(part, name::equals).is(0));
  }

  /** A cap is not negative, though its value may be unknown. */
  private boolean vanishes(Expr rate) {
    return isZero.test(
        rate.replace(
            part ->
                part instanceof Apply least
                    && least.op() == Op.MIN
                    && least.args().stream().anyMatch(this::vanishes),
            capped -> ZERO));
  }

  /** Gives the rate per head of each name. Terms that do not vanish with the names are left out. */
  public Map<String, Expr> of(Expr rate) {
    Map<String, Expr> rates = new LinkedHashMap<>();
    if (!rate.uses(heads)) {
      return rates;
    }
    if (!(rate instanceof Apply apply)) {
      rates.put(((Expr.Var) rate).name(), ONE);
      return rates;
    }
    Expr a = apply.arg(0);
    Expr b = apply.arg(apply.args().size() - 1);
    return switch (apply.op()) {
      case NEGATE -> each(a, part -> subtract(ZERO, part));
      case DIVIDE -> each(a, part -> divide(part, b));
      case MULTIPLY ->
          a.uses(heads) && (!b.uses(heads) || vanishes(a))
              ? each(a, part -> multiply(part, b))
              : vanishes(b) || !a.uses(heads) ? each(b, part -> multiply(a, part)) : rates;
      case IF ->
          !(vanishes(apply.arg(1)) && vanishes(b)) && vanishes(rate)
              ? secant(rate)
              : joined(of(apply.arg(1)), of(b), (yes, no) -> Expr.of(Op.IF, a, yes, no));
      case ADD, SUBTRACT ->
          !vanishes(a) && vanishes(rate)
              ? secant(rate)
              : joined(of(a), of(b), apply.op() == Op.ADD ? Calculus::add : Calculus::subtract);
      default -> vanishes(rate) ? secant(rate) : rates;
    };
  }

  private Map<String, Expr> each(Expr inner, UnaryOperator<Expr> change) {
    Map<String, Expr> rates = of(inner);
    rates.replaceAll((name, rate) -> change.apply(rate));
    return rates;
  }

  private static Map<String, Expr> joined(
      Map<String, Expr> first, Map<String, Expr> second, BinaryOperator<Expr> join) {
    second.keySet().forEach(name -> first.putIfAbsent(name, ZERO));
    first.replaceAll((name, rate) -> join.apply(rate, second.getOrDefault(name, ZERO)));
    return first;
  }

  /** Scales the slopes of a curve such as 1 − exp(−I), so that they add up to the curve itself. */
  private Map<String, Expr> secant(Expr rate) {
    Map<String, Expr> slopes = Calculus.gradient(rate, heads);
    Expr tangent = ZERO;
    Expr everyone = ZERO;
    for (Map.Entry<String, Expr> slope : slopes.entrySet()) {
      tangent = add(tangent, multiply(slope.getValue(), new Expr.Var(slope.getKey())));
      everyone = add(everyone, new Expr.Var(slope.getKey()));
    }
    Expr weighed = tangent;
    Expr anyone = Expr.of(Op.GREATER, everyone, NOBODY);
    // Where the curve is flat, as a rate at its cap is, all heads count alike.
    Expr alike = divide(rate, everyone);
    slopes.replaceAll(
        (name, slope) ->
            Expr.of(
                Op.IF,
                anyone,
                slopes.size() == 1
                    ? alike
                    : Expr.of(Op.IF, weighed, multiply(divide(slope, weighed), rate), alike),
                slope));
    return slopes;
  }
}
