package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the flows on one mesh for the compiler. Whatever does not depend on the state is
 * computed outside the loop and passed in, and so is each {@code nearby}.
 *
 * <p>Wide stencils leave tiny negative values in a tail. Products keep their sign, since clipping
 * would add mass there; denominators and functions see absolute values.
 */
public final class FlowTerms {
  private static final int HIGHEST_PRODUCT = 4;
  private static final Set<Op> POLYNOMIAL = EnumSet.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE);

  /** Stands for the field that is 1 in a mask and 0 in its holes. */
  private static final Expr INSIDE = new Expr.Var("the mask");

  private record Timed(Expr expr, double[] cell) {}

  /** A map of the field in a slot, which a loop first fills unless it is a compartment. */
  private record Mixed(@Nullable TwinLoop source, int slot, CoupledField field) {}

  private final Bindings bindings;
  private final Sampler sampler;
  private final Layout layout;
  private final Operands operands;
  private final Accuracy accuracy;
  private final List<Timed> timed = new ArrayList<>();
  private final List<Mixed> mixed = new ArrayList<>();
  private final double[] work = Program.workSpace();

  /** Equal inputs share a slot, so that the terms in which they stand are equal too. */
  private final Map<Expr, Expr> inputs = new HashMap<>();

  /** By flow; zero until a compartment needs it. */
  private final Expr[] rates;

  FlowTerms(
      Bindings bindings, Sampler sampler, Layout layout, Operands operands, Accuracy accuracy) {
    this.bindings = bindings;
    this.sampler = sampler;
    this.layout = layout;
    this.operands = operands;
    this.accuracy = accuracy;
    rates = new Expr[bindings.flows().size()];
    Arrays.fill(rates, Calculus.ZERO);
  }

  /** Sums the flows into a compartment, less those out of it. */
  Expr net(String compartment) {
    for (int k = 0; k < rates.length; k++) {
      Flow flow = bindings.flows().get(k);
      if (rates[k].is(0) && flow.change(compartment) != 0) {
        rates[k] = rate(flow);
      }
    }
    return bindings.model().net(compartment, Arrays.asList(rates));
  }

  void setTime(double time) {
    for (int k = 0; k < timed.size(); k++) {
      timed.get(k).cell()[0] = bindings.valueAt(timed.get(k).expr(), time);
    }
  }

  /** Works out each {@code nearby} for a stage. */
  void mix(Operands.Arguments arguments) {
    for (int k = 0; k < mixed.size(); k++) {
      TwinLoop source = mixed.get(k).source();
      for (int run = 0; source != null && run < layout.runCount(); run++) {
        arguments.run(source, work, layout.start(run), layout.end(run));
      }
      mixed.get(k).field().update(arguments.fields()[mixed.get(k).slot()]);
    }
  }

  /** Sums the flows out of a compartment that do not vanish with it. */
  public static Expr abruptOutflow(Bindings bindings, String compartment) {
    return bindings.flows().stream()
        .filter(flow -> compartment.equals(flow.from()) && flow.stopsAbruptly(flow.rate().expr()))
        .map(flow -> flow.rate().expr())
        .reduce(Calculus.ZERO, Calculus::add);
  }

  private Expr rate(Flow flow) {
    String from = flow.from();
    Expr rate = flow.rate().expr();
    Expr lowered = lower(rate, true);
    if (from == null) {
      return layout.isMasked()
          ? only(inputs.computeIfAbsent(INSIDE, key -> field(Calculus.ONE)), lowered)
          : lowered;
    }
    Expr source = lower(new Expr.Var(from), true);
    if (flow.stopsAbruptly(rate)) {
      Expr all = abruptOutflow(bindings, from);
      Expr share = all.equals(rate) ? Calculus.ONE : Calculus.divide(rate, all);
      Expr most = Calculus.multiply(lower(Expr.number(accuracy.fastestDrain()), true), source);
      return only(source, Expr.of(Op.MIN, lowered, Calculus.multiply(most, lower(share, true))));
    }
    return lowered.anyNode(node -> node instanceof Apply apply && !POLYNOMIAL.contains(apply.op()))
        ? only(source, lowered)
        : lowered;
  }

  private static Expr only(Expr test, Expr value) {
    return Expr.of(Op.IF, test, value, Calculus.ZERO);
  }

  private Expr lower(Expr expr, boolean signed) {
    if (!bindings.onState(expr) && !(bindings.onPlace(expr) && bindings.onTime(expr))) {
      return inputs.computeIfAbsent(expr, bindings.onPlace(expr) ? this::field : this::scalar);
    }
    if (expr instanceof Expr.Var variable) {
      return signed ? state(variable) : Expr.of(Op.ABS, state(variable));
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

  private Expr state(Expr.Var variable) {
    for (ModelSpec.Nearby near : bindings.nearby()) {
      if (near.name().equals(variable.name()) && !inputs.containsKey(variable)) {
        inputs.put(variable, nearby(near));
      }
    }
    Expr known = inputs.get(variable);
    return known != null ? known : operands.compartment(bindings.model().indexOf(variable.name()));
  }

  private Expr nearby(ModelSpec.Nearby near) {
    CoupledField field = new CoupledField(near.mixing().on(bindings, layout.mesh), layout);
    Expr source = near.source().expr();
    if (source instanceof Expr.Var bare && bindings.model().compartments().contains(bare.name())) {
      mixed.add(new Mixed(null, operands.slot(bindings.model().indexOf(bare.name())), field));
    } else {
      int slot = operands.slot(new double[layout.length]);
      mixed.add(new Mixed(TwinLoop.of(Program.storing(slot, lower(source, true))), slot, field));
    }
    return operands.field(field.result);
  }

  private Expr field(Expr expr) {
    return operands.field(layout.spread(sampler.factor(expr)));
  }

  private Expr scalar(Expr expr) {
    double[] cell = {bindings.valueAt(expr, 0)};
    if (bindings.onTime(expr)) {
      timed.add(new Timed(expr, cell));
    }
    return operands.scalar(cell);
  }
}
