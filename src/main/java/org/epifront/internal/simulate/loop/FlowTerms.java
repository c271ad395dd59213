package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * Rewrites the flows for the compiler. Whatever does not depend on the state is computed outside
 * the loop and passed in.
 *
 * <p>Wide stencils leave tiny negative values in a tail. Products keep their sign, since clipping
 * would add mass there; denominators and functions see absolute values.
 */
public final class FlowTerms {
  private static final int HIGHEST_PRODUCT = 4;

  private record Timed(Expr expr, double[] cell) {}

  private final Discretisation problem;
  private final Bindings bindings;
  private final List<String> multiplying;
  private final double fastestDrain;
  private final Map<String, double[]> convolved;
  private final Map<List<Object>, double[]> fields = new HashMap<>();
  private final List<Timed> timed = new ArrayList<>();

  public FlowTerms(
      Discretisation problem,
      Bindings bindings,
      Map<String, double[]> convolved,
      Accuracy accuracy) {
    fastestDrain = fastestDrain(accuracy);
    this.problem = problem;
    this.convolved = convolved;
    this.bindings = bindings;
    multiplying = bindings.infected().multiplying();
  }

  /** Gives the net flows into some compartments that share a mesh. */
  List<Expr> reactions(int[] compartments, Layout layout, Operands operands) {
    ModelSpec model = bindings.model();
    List<String> names = Arrays.stream(compartments).mapToObj(model.compartments()::get).toList();
    Lowering lowering = new Lowering(problem.samplerOf(names.get(0)), layout, operands);
    List<Expr> flows = new ArrayList<>();
    for (int k = 0; k < bindings.rates().size(); k++) {
      Flow flow = model.flows().get(k);
      boolean involved = names.stream().anyMatch(c -> c.equals(flow.from()) || c.equals(flow.to()));
      flows.add(involved ? lowering.flow(flow, bindings.rates().get(k)) : Calculus.ZERO);
    }
    return names.stream().map(name -> model.net(name, flows)).toList();
  }

  boolean readNearby() {
    return !convolved.isEmpty();
  }

  /** Whether the least trace of a compartment may multiply, so that a trough's depth matters. */
  boolean mayReturn(int compartment) {
    return multiplying.contains(bindings.model().compartments().get(compartment));
  }

  public void setTime(double time) {
    for (int k = 0; k < timed.size(); k++) {
      timed.get(k).cell()[0] = bindings.valueAt(timed.get(k).expr(), time);
    }
  }

  /**
   * Gives the rate per head that no such flow exceeds. Switching it off at zero instead would make
   * it flicker for ever in a compartment that births refill.
   */
  public static double fastestDrain(Accuracy accuracy) {
    return 1e4 * accuracy.growth();
  }

  private Expr shareOfAbrupt(String from, Expr rate) {
    Expr all = Calculus.ZERO;
    for (int k = 0; k < bindings.rates().size(); k++) {
      Flow flow = bindings.model().flows().get(k);
      if (from.equals(flow.from()) && flow.stopsAbruptly(bindings.rates().get(k))) {
        all = Calculus.add(all, bindings.rates().get(k));
      }
    }
    return all.equals(rate) ? Calculus.ONE : Calculus.divide(rate, all);
  }

  private final class Lowering {
    final Sampler sampler;
    final Layout layout;
    final Operands operands;
    final Map<Expr, Expr> inputs = new HashMap<>();
    final Map<Expr, Expr> scalars = new HashMap<>();
    boolean polynomial;

    Lowering(Sampler sampler, Layout layout, Operands operands) {
      this.sampler = sampler;
      this.layout = layout;
      this.operands = operands;
    }

    Expr flow(Flow flow, Expr rate) {
      polynomial = true;
      Expr lowered = lower(rate, true);
      String from = flow.from();
      if (from == null) {
        return layout.isMasked() ? only(field(Calculus.ONE), lowered) : lowered;
      }
      Expr source = lower(new Expr.Var(from), true);
      if (flow.stopsAbruptly(rate)) {
        Expr most = Calculus.multiply(scalar(Expr.number(fastestDrain)), source);
        Expr own = Calculus.multiply(most, lower(shareOfAbrupt(from, rate), true));
        return only(source, Expr.of(Op.MIN, lowered, own));
      }
      return polynomial ? lowered : only(source, lowered);
    }

    Expr only(Expr test, Expr value) {
      return Expr.of(Op.IF, test, value, Calculus.ZERO);
    }

    Expr lower(Expr expr, boolean signed) {
      if (!bindings.onState(expr) && !(bindings.onPlace(expr) && bindings.onTime(expr))) {
        return bindings.onPlace(expr) ? field(expr) : scalar(expr);
      }
      if (expr instanceof Expr.Var variable) {
        double[] smoothed = convolved.get(variable.name());
        Expr state =
            smoothed == null
                ? operands.compartment(bindings.model().indexOf(variable.name()))
                : inputs.computeIfAbsent(expr, added -> operands.field(smoothed));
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
      boolean linear = List.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE).contains(op);
      polynomial &= linear;
      // A step that overshoots a threshold, and zero too, must not seem to be above it again.
      boolean threshold = op.isTest() && !apply.arg(0).is(0) && !last.is(0);
      Expr[] args = new Expr[apply.args().size()];
      for (int k = 0; k < args.length; k++) {
        args[k] = lower(apply.arg(k), threshold || (signed && (linear || (op == Op.IF && k > 0))));
      }
      return Expr.of(op, args);
    }

    Expr quotient(Expr above, Expr below, boolean signed) {
      if (!bindings.onState(below) && !bindings.onTime(below)) {
        return Calculus.multiply(
            lower(above, signed), lower(Expr.of(Op.DIVIDE, Calculus.ONE, below), true));
      }
      polynomial = false;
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
    boolean isPartOf(Expr part, Expr whole) {
      return bindings.onState(part)
          && !whole.anyNode(n -> n instanceof Apply sum ? sum.op() != Op.ADD : !bindings.onState(n))
          && Calculus.atZero(part, whole.names()::contains).is(0);
    }

    Expr field(Expr expr) {
      double[] values =
          fields.computeIfAbsent(List.of(layout, expr), key -> layout.spread(sampler.factor(expr)));
      return inputs.computeIfAbsent(expr, added -> operands.field(values));
    }

    /** Equal numbers share a slot, so that the terms in which they stand are equal too. */
    Expr scalar(Expr expr) {
      return scalars.computeIfAbsent(
          expr,
          key -> {
            double[] cell = {bindings.valueAt(expr, 0)};
            if (bindings.onTime(expr)) {
              timed.add(new Timed(expr, cell));
            }
            return operands.scalar(cell);
          });
    }
  }
}
