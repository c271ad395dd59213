package org.epifront.internal.simulate.loop;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Op;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;

/**
 * Rewrites the flows of one loop for the compiler. Whatever does not depend on the state is
 * computed outside the loop and passed in, and so is each map and each sum over groups.
 *
 * <p>Wide stencils leave tiny negative values in a tail. Products keep their sign, since clipping
 * would add mass there; denominators and functions see absolute values.
 */
public final class FlowTerms {
  private static final int HIGHEST_PRODUCT = 4;
  private static final Set<Op> POLYNOMIAL = EnumSet.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE);

  private final SharedTerms shared;
  private final Bindings bindings;
  private final Operands operands;
  private final boolean early;

  /** Each flow's rate is rewritten once. */
  private final Map<Flow, Expr> rates = new HashMap<>();

  /** Takes whether the loop runs before the stage, as the source of a map does. */
  FlowTerms(SharedTerms shared, Operands operands, boolean early) {
    this.shared = shared;
    this.operands = operands;
    this.early = early;
    bindings = shared.bindings;
  }

  /** Sums the flows into a compartment, less those out of it. */
  Expr net(String compartment) {
    return Flow.net(
        compartment,
        bindings.flowsOf(compartment),
        flow -> rates.computeIfAbsent(flow, this::rate));
  }

  /** Sums the flows out of a compartment that do not vanish with it. */
  public static Expr abruptOutflow(Bindings bindings, String compartment) {
    return bindings.flowsOf(compartment).stream()
        .filter(flow -> compartment.equals(flow.from()) && flow.stopsAbruptly(flow.rate().expr()))
        .map(flow -> flow.rate().expr())
        .reduce(Calculus.ZERO, Calculus::add);
  }

  private Expr rate(Flow flow) {
    String from = flow.from();
    Expr rate = flow.rate().expr();
    Expr lowered = lower(rate, true);
    if (from == null) {
      return shared.layout.isMasked() ? only(operands.field(shared.inside()), lowered) : lowered;
    }
    Expr source = lower(new Expr.Var(from), true);
    if (flow.stopsAbruptly(rate)) {
      Expr all = abruptOutflow(bindings, from);
      Expr share = all.equals(rate) ? Calculus.ONE : Calculus.divide(rate, all);
      Expr most =
          Calculus.multiply(lower(Expr.number(shared.accuracy.fastestDrain()), true), source);
      return only(source, Expr.of(Op.MIN, lowered, Calculus.multiply(most, lower(share, true))));
    }
    return lowered.anyNode(node -> node instanceof Apply apply && !POLYNOMIAL.contains(apply.op()))
        ? only(source, lowered)
        : lowered;
  }

  private static Expr only(Expr test, Expr value) {
    return Expr.of(Op.IF, test, value, Calculus.ZERO);
  }

  Expr lower(Expr expr, boolean signed) {
    if (!bindings.onState(expr) && !(bindings.onPlace(expr) && bindings.onTime(expr))) {
      double[] values = shared.coefficient(expr);
      return bindings.onPlace(expr) ? operands.field(values) : operands.scalar(values);
    }
    if (expr instanceof Expr.Var || shared.has(expr)) {
      Expr state =
          shared.has(expr)
              ? operands.field(shared.field(expr, early))
              : operands.compartment(bindings.model().indexOf(((Expr.Var) expr).name()));
      return signed ? state : Expr.of(Op.ABS, state);
    }
    Apply apply = (Apply) expr;
    Op op = apply.op();
    Expr last = apply.arg(apply.args().size() - 1);
    if (op == Op.DIVIDE) {
      return quotient(apply.arg(0), last, signed);
    }
    for (int power = 1; op == Op.POWER && power <= HIGHEST_PRODUCT; power++) {
      if (last.is(power)) {
        Expr base = lower(apply.arg(0), signed);
        return Collections.nCopies(power, base).stream().reduce(Calculus.ONE, Calculus::multiply);
      }
    }
    // A step that overshoots a threshold, and zero too, must not seem to be above it again.
    boolean threshold = op.isTest() && !apply.arg(0).is(0) && !last.is(0);
    Expr[] args = new Expr[apply.args().size()];
    for (int k = 0; k < args.length; k++) {
      boolean keepsSign = POLYNOMIAL.contains(op) || (op == Op.IF && k > 0);
      args[k] = lower(apply.arg(k), threshold || (signed && keepsSign));
    }
    return Expr.of(op, args);
  }

  private Expr quotient(Expr above, Expr below, boolean signed) {
    if (!bindings.onState(below) && !bindings.onTime(below)) {
      return Calculus.multiply(
          lower(above, signed), lower(Expr.of(Op.DIVIDE, Calculus.ONE, below), true));
    }
    // In c * I / N the prevalence I / N is what other rates have too.
    for (int k = 1; k >= 0; k--) {
      if (above instanceof Apply product
          && product.op() == Op.MULTIPLY
          && isPartOf(product.arg(k), below)) {
        return Calculus.multiply(
            lower(product.arg(1 - k), signed), quotient(product.arg(k), below, signed));
      }
    }
    Expr numerator = lower(above, signed);
    return only(numerator, Expr.of(Op.DIVIDE, numerator, lower(below, false)));
  }

  /** Whether the whole is a sum of compartments, and the part is zero wherever they all are. */
  private boolean isPartOf(Expr part, Expr whole) {
    return bindings.onState(part)
        && !whole.anyNode(n -> n instanceof Apply sum ? sum.op() != Op.ADD : !bindings.onState(n))
        && Calculus.atZero(part, whole.names()::contains).is(0);
  }
}
