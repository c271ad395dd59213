package org.epifront.internal.theory.leverage;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Seasonality;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * A scenario in which a parameter is multiplied, in each group, by a factor of 1 that has a name.
 *
 * @param factors the name of each group's
 * @param domain has those at 1
 * @param open leaves them in its formulas, to be differentiated by
 */
record MarkedParameter(
    String name, Map<String, Selection> factors, TheoryDomain domain, TheoryDomain open) {
  private static final String FACTOR = "the factor";

  static MarkedParameter of(ScenarioSpec typed, String name) {
    Groups groups = typed.model().groups();
    String base = IndexedName.baseOf(name);
    String itself = base + " itself";
    UnaryOperator<String> renamed =
        own -> IndexedName.baseOf(own).equals(base) ? itself + own.substring(base.length()) : own;
    ScenarioSpec marked = typed;
    for (Map.Entry<String, Value> given : typed.values().entrySet()) {
      if (IndexedName.baseOf(given.getKey()).equals(base)) {
        // One group's value may be given by another's, and the factor must not count twice.
        Value value =
            given.getValue() instanceof Value.Written written
                ? new Value.Written(
                    new Formula(
                        written.formula().text(),
                        written
                            .formula()
                            .expr()
                            .substitute(used -> new Expr.Var(renamed.apply(used.name())))))
                : given.getValue();
        marked =
            marked
                .with(renamed.apply(given.getKey()), value)
                .with(
                    given.getKey(), Calculus.multiply(new Expr.Var(itself), new Expr.Var(FACTOR)));
      }
    }
    Map<String, Selection> factors = new LinkedHashMap<>();
    for (Selection group : groups.each(groups.everyone())) {
      marked = marked.with(groups.name(FACTOR, group), 1);
      if (groups.in(name).contains(group)) {
        factors.put(groups.name(FACTOR, group), group);
      }
    }
    TheoryDomain domain = TheoryDomain.withoutCounters(Bindings.of(marked), false);
    Map<String, Value> values = new LinkedHashMap<>(domain.bindings().scenario().values());
    values.keySet().removeAll(factors.keySet());
    return new MarkedParameter(
            name, factors, domain, domain.with(domain.bindings().scenario().withValues(values)))
        .checked();
  }

  private MarkedParameter checked() {
    Bindings bindings = open.bindings();
    if (Stream.concat(
            open.model().kernels().stream().map(KernelSpec::formula),
            open.habitat().masks().stream())
        .anyMatch(formula -> isIn(bindings.expand(formula)))) {
      throw refusal("sets a kernel or the habitat's outline, and so has no value at a place");
    }
    if (Stream.concat(bindings.dynamics().stream(), open.healthy().stream().map(bindings::start))
        .anyMatch(
            expr ->
                expr.anyNode(
                    node -> node instanceof Expr.Apply test && test.op().jumps() && isIn(test)))) {
      throw refusal("is part of a test, so the rates jump with it");
    }
    try {
      Seasonality.check(scaled(factors.keySet(), 1.001).bindings());
    } catch (IllegalArgumentException noLonger) {
      throw refusal("sets the period of the seasons");
    }
    return this;
  }

  IllegalStateException refusal(String reason) {
    return new IllegalStateException(
        "There is no map of the leverage of "
            + name
            + ": it "
            + reason
            + ". Compare r0() at two of its values instead.");
  }

  boolean isIn(Expr expr) {
    return expr.uses(factors::containsKey);
  }

  /** Puts the factors' value, and a time, into one of the open formulas. */
  Expr closed(Expr expr, double time) {
    Expr plain = expr.substitute(name -> factors.containsKey(name.name()) ? Calculus.ONE : name);
    return open.bindings().scenario().period() > 0 ? open.bindings().at(plain, time) : plain;
  }

  /** Gives the scenario with some of the factors at another value. */
  TheoryDomain scaled(Collection<String> some, double value) {
    ScenarioSpec scenario = domain.bindings().scenario();
    Map<String, Value> values = new LinkedHashMap<>(scenario.values());
    some.forEach(factor -> values.put(factor, new Value.Written(Formula.of(value, name))));
    return domain.with(scenario.withValues(values));
  }

  /**
   * Lists the compartments, of some, whose movement has a factor in it; both ends of a road count.
   */
  List<String> movedBy(Predicate<String> factor, List<String> compartments) {
    Bindings bindings = open.bindings();
    Predicate<List<Formula>> uses =
        formulas -> formulas.stream().anyMatch(formula -> bindings.expand(formula).uses(factor));
    Set<String> moved = new HashSet<>();
    open.model().moves().stream()
        .filter(move -> uses.test(move.movement().coefficients()))
        .forEach(move -> moved.add(move.compartment()));
    for (ModelSpec.Road road : open.model().roads()) {
      if (uses.test(road.coefficients())
          || moved.contains(road.compartment())
          || moved.contains(road.onRoad())) {
        moved.addAll(List.of(road.compartment(), road.onRoad()));
      }
    }
    return compartments.stream().filter(moved::contains).toList();
  }
}
