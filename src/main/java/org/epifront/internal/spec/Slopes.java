package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.PerHead;
import org.epifront.internal.space.mesh.StateSampler;

/** Linearises a scenario's rates, through its maps. */
public record Slopes(Bindings bindings) {
  List<Slope> derivatives(Expr expr, Predicate<String> wanted) {
    return chained(
        expr,
        part ->
            Calculus.gradient(
                part, name -> isMap(name) || (bindings.isState(name) && wanted.test(name))));
  }

  /** Gives an expression's rate per head of some compartments, in place of its derivative. */
  public List<Slope> perHead(Expr expr, Predicate<String> wanted) {
    Predicate<Expr> isZero = part -> bindings.without(part, wanted).is(0);
    return chained(
        expr,
        new PerHead(
                name -> isMap(name) ? isZero.test(new Expr.Var(name)) : wanted.test(name), isZero)
            ::of);
  }

  private boolean isMap(String name) {
    return bindings.nearby(name) != null;
  }

  private List<Slope> chained(Expr expr, Function<Expr, Map<String, Expr>> gradient) {
    List<Slope> slopes = new ArrayList<>();
    gradient
        .apply(expr)
        .forEach(
            (name, outer) -> {
              ModelSpec.Nearby near = bindings.nearby(name);
              if (near == null) {
                slopes.add(new Slope(name, outer, List.of()));
                return;
              }
              for (Slope inner : chained(near.source().expr(), gradient)) {
                List<Slope.Link> links = new ArrayList<>(inner.links());
                links.add(0, new Slope.Link(near.mixing(), inner.outer()));
                slopes.add(new Slope(inner.compartment(), outer, links));
              }
            });
    return slopes;
  }

  /**
   * Samples a factor of a slope. A share of a population is 0 where that has nobody, as in a run.
   */
  public double[] sample(Expr factor, StateSampler state) {
    double[] values = state.sample(factor);
    return Double.isFinite(Vectors.largest(values)) ? values : state.sample(whereInhabited(factor));
  }

  private Expr whereInhabited(Expr expr) {
    if (!(expr instanceof Expr.Apply apply)) {
      return expr;
    }
    Expr whole =
        Expr.of(apply.op(), apply.args().stream().map(this::whereInhabited).toArray(Expr[]::new));
    return apply.op() == Op.DIVIDE && isPopulation(apply.arg(1))
        ? Expr.of(Op.IF, apply.arg(1), whole, Calculus.ZERO)
        : whole;
  }

  /** Whether it counts some susceptibles; the root of I that a slope may divide by does not. */
  private boolean isPopulation(Expr divisor) {
    return !divisor.anyNode(
            node ->
                node instanceof Expr.Apply part
                    && (part.op().isFunction() || part.op() == Op.POWER))
        && bindings
            .unmixed(divisor)
            .uses(
                name ->
                    bindings.flowsOf(name).stream()
                        .anyMatch(flow -> flow.infection() && name.equals(flow.from())));
  }
}
