package org.epifront.internal.formula;

import static org.epifront.internal.formula.Calculus.ONE;
import static org.epifront.internal.formula.Calculus.ZERO;
import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.divide;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.function.Predicate;
import org.epifront.internal.formula.Expr.Apply;

/**
 * Turns a formula's jumps into steep ramps. A state that both sides push towards a switch then
 * rests on the ramp, where the two sides mix as in Filippov's sliding motion.
 *
 * @param moving the names whose jumps are turned; those in place or time alone stay
 * @param width of a ramp, as the share by which those names must change to cross it
 */
public record Ramps(Predicate<String> moving, double width) {
  private static final Expr HALF = Expr.number(0.5);

  /** Whether a formula has a jump that depends on one of the names. */
  public static boolean wouldChange(Expr expr, Predicate<String> moving) {
    return expr.anyNode(
        node -> node instanceof Apply part && part.op().jumps() && node.uses(moving));
  }

  public Expr in(Expr expr) {
    if (!(expr instanceof Apply apply) || !wouldChange(expr, moving)) {
      return expr;
    }
    Expr first = apply.arg(0);
    Expr last = apply.arg(apply.args().size() - 1);
    return switch (apply.op()) {
      case GREATER, AT_LEAST -> above(subtract(in(first), in(last)), expr);
      case LESS, AT_MOST -> above(subtract(in(last), in(first)), expr);
      case AND -> Expr.of(Op.MIN, truth(first), truth(last));
      case OR -> Expr.of(Op.MAX, truth(first), truth(last));
      case FLOOR -> {
        Expr nearest = Expr.of(Op.FLOOR, add(first, HALF));
        yield add(
            subtract(nearest, ONE),
            above(subtract(in(first), nearest), Expr.of(Op.AT_LEAST, first, nearest)));
      }
      case IF ->
          wouldChange(first, moving)
              ? mix(truth(first), in(apply.arg(1)), in(last))
              : Expr.of(Op.IF, first, in(apply.arg(1)), in(last));
      default -> Expr.of(apply.op(), apply.args().stream().map(this::in).toArray(Expr[]::new));
    };
  }

  private Expr truth(Expr test) {
    boolean isTest = test instanceof Apply apply && apply.op().isTest();
    return isTest ? in(test) : Expr.of(Op.UNEQUAL, test, ZERO);
  }

  private Expr above(Expr gap, Expr sharp) {
    Expr span = ZERO;
    for (String name : gap.names()) {
      if (moving.test(name)) {
        Expr change = multiply(new Expr.Var(name), Calculus.derivative(gap, name));
        span = add(span, multiply(Expr.number(width), Expr.of(Op.ABS, change)));
      }
    }
    Expr onRamp = Expr.of(Op.LESS, Expr.of(Op.ABS, gap), multiply(HALF, span));
    return Expr.of(Op.IF, onRamp, add(HALF, divide(gap, span)), sharp);
  }

  private static Expr mix(Expr share, Expr yes, Expr no) {
    return add(weighted(share, yes), weighted(subtract(ONE, share), no));
  }

  private static Expr weighted(Expr share, Expr branch) {
    return Expr.of(Op.IF, share, multiply(share, continued(branch)), ZERO);
  }

  /** A ramp reads each branch a little beyond its own side, where a root may have no value. */
  private static Expr continued(Expr branch) {
    if (!(branch instanceof Apply apply)) {
      return branch;
    }
    Expr[] args = apply.args().stream().map(Ramps::continued).toArray(Expr[]::new);
    boolean root =
        apply.op() == Op.POWER && args[1] instanceof Expr.Num power && power.value() % 1 != 0;
    if (root || apply.op() == Op.SQRT || apply.op() == Op.LOG) {
      args[0] = Expr.of(Op.MAX, args[0], Expr.number(Double.MIN_NORMAL));
    }
    return Expr.of(apply.op(), args);
  }
}
