package org.epifront.internal.spec.discrete;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;

/** Makes the well-mixed scenario whose parameters and start are a habitat's means. */
public final class Averaging {
  private final Bindings bindings;
  private final Discretisation fine;
  private final Sampler sampler;
  private final ScenarioSpec typed;
  private final Groups groups;
  private final Map<String, Value> means = new LinkedHashMap<>();
  private int invented;

  private Averaging(ScenarioSpec scenario) {
    typed = scenario;
    groups = scenario.model().groups();
    bindings = Bindings.of(scenario);
    HabitatSpec habitat = scenario.habitat();
    double h = habitat.spacingFor(habitat.isPlane() ? 400 * 400 : 20_000);
    fine =
        new Discretisation(
            bindings,
            habitat.spacing().isFixed()
                ? Resolution.fixed(habitat)
                : Resolution.of(habitat, h, h, false));
    sampler = new Sampler(bindings, fine.mesh());
  }

  public static ScenarioSpec of(ScenarioSpec scenario) {
    return new Averaging(scenario).averaged();
  }

  private ScenarioSpec averaged() {
    ModelSpec model = typed.model();
    List<Flow> flows =
        model.flows().stream()
            .filter(flow -> !model.isOnRoad(flow.home()))
            .map(flow -> flow.at(explicit(flow.rate())))
            .toList();
    List<Definition> definitions =
        model.definitions().stream().map(definition -> definition.with(this::explicit)).toList();
    typed.values().forEach((name, value) -> means.put(name, averaged(name, value)));
    ScenarioSpec point =
        typed.wellMixed(model.atRest(model.inField(), flows, definitions), starts());
    for (Trigger trigger : typed.triggers()) {
      if (trigger.changes().stream().noneMatch(change -> model.isOnRoad(change.name()))) {
        point = point.with(averaged(trigger));
      }
    }
    return point.withValues(means).withoutUnusedValues();
  }

  private Map<String, Double> starts() {
    Map<String, Double> starts = new LinkedHashMap<>();
    double[][] state = fine.start();
    for (String name : bindings.model().population()) {
      if (!bindings.model().isOnRoad(name)) {
        starts.merge(
            bindings.expansion().typedName(name),
            fine.mesh().mean(state[bindings.model().indexOf(name)]),
            Double::sum);
      }
    }
    return starts;
  }

  private Value averaged(String name, Value value) {
    if (value instanceof Value.ByPlace field) {
      return new Value.Written(
          Formula.of(fine.mesh().mean(fine.mesh().layer(field.layer(), name)), name));
    }
    return value instanceof Value.Written written
        ? new Value.Written(averaged(written.formula(), part -> true))
        : value;
  }

  /** A total on the point is the mean, so the habitat's size keeps thresholds where they were. */
  private Trigger averaged(Trigger trigger) {
    Expr size = Expr.number(fine.mesh().total(Vectors.ones(fine.mesh().size())));
    UnaryOperator<Formula> scaled =
        formula ->
            Formula.of(
                explicit(formula)
                    .expr()
                    .replace(part -> part.is(Op.TOTAL), total -> Calculus.multiply(size, total)));
    return trigger.with(
        scaled.apply(trigger.condition()),
        trigger.changes().stream()
            .map(change -> change.with(scaled.apply(change.amount())))
            .toList());
  }

  /** Averages the parts that name x or y themselves; parameters are averaged on their own. */
  private Formula explicit(Formula formula) {
    return averaged(formula, part -> part.uses(Box.AXES::contains));
  }

  private Formula averaged(Formula formula, Predicate<Expr> chosen) {
    Expr mean = averaged(formula.expr(), chosen);
    return mean.equals(formula.expr()) ? formula : Formula.of(mean);
  }

  /** A test of the place becomes the share where it holds, which then weighs its branches. */
  private Expr averaged(Expr expr, Predicate<Expr> chosen) {
    if (chosen.test(expr) && isPlaced(expr)) {
      return mean(expr);
    }
    if (!(expr instanceof Expr.Apply apply)) {
      return expr;
    }
    if (apply.op() == Op.IF && asksThePlace(apply.arg(0))) {
      Expr share = share(apply.arg(0), chosen);
      return Calculus.add(
          Calculus.multiply(share, averaged(apply.arg(1), chosen)),
          Calculus.multiply(
              Calculus.subtract(Calculus.ONE, share), averaged(apply.arg(2), chosen)));
    }
    return (apply.op() == Op.AND || apply.op() == Op.OR) && asksThePlace(apply)
        ? share(apply, chosen)
        : new Expr.Apply(
            apply.op(), apply.args().stream().map(arg -> averaged(arg, chosen)).toList());
  }

  private boolean asksThePlace(Expr test) {
    return isPlaced(test)
        || ((test.is(Op.AND) || test.is(Op.OR))
            && ((Expr.Apply) test).args().stream().anyMatch(this::asksThePlace));
  }

  private Expr share(Expr test, Predicate<Expr> chosen) {
    if (isPlaced(test) || !asksThePlace(test)) {
      Expr truth = Expr.of(Op.UNEQUAL, test, Calculus.ZERO);
      return isPlaced(test) ? mean(truth) : averaged(truth, chosen);
    }
    Expr first = share(((Expr.Apply) test).arg(0), chosen);
    Expr second = share(((Expr.Apply) test).arg(1), chosen);
    Expr both = Calculus.multiply(first, second);
    return test.is(Op.AND) ? both : Calculus.subtract(Calculus.add(first, second), both);
  }

  /** Gives a part's meaning in each group that has values for it. */
  private Map<Selection, Expr> byGroup(Expr part) {
    Map<Selection, Expr> meanings = new LinkedHashMap<>();
    Map<String, Map<String, Selection>> given = groups.byBase(typed.values().keySet());
    for (Selection group : groups.each(groups.everyone())) {
      if (part.names().stream()
          .allMatch(
              name ->
                  !given.containsKey(name)
                      || groups.mostSpecific(given.get(name), group) != null)) {
        meanings.put(
            group,
            bindings.expand(bindings.expansion().resolve(new Formula("a rate", part), group)));
      }
    }
    return meanings;
  }

  private boolean isPlaced(Expr part) {
    if (part.anyNode(node -> node.is(Op.TOTAL))) {
      return false;
    }
    Collection<Expr> meanings = byGroup(part).values();
    return meanings.stream().anyMatch(bindings::onPlace)
        && meanings.stream().noneMatch(expr -> bindings.onTime(expr) || bindings.onState(expr));
  }

  /** A mean that differs from group to group becomes a parameter. */
  private Expr mean(Expr part) {
    Map<Selection, Double> values = new LinkedHashMap<>();
    byGroup(part)
        .forEach((group, expr) -> values.put(group, fine.mesh().mean(sampler.factor(expr))));
    if (values.values().stream().distinct().count() == 1) {
      return Expr.number(values.values().iterator().next());
    }
    String name = "mean_" + ++invented;
    values.forEach(
        (group, value) ->
            means.put(groups.name(name, group), new Value.Written(Formula.of(value, name))));
    return new Expr.Var(name);
  }
}
