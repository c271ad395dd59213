package org.epifront.internal.spec;

import static org.epifront.internal.formula.Calculus.ONE;
import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.divide;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.space.movement.Commute;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.spec.groups.GroupSum;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * Writes a formula out for one group: its names become that group's own, and sums and definitions
 * become their terms. For several groups, as in a result, a name becomes the sum over them.
 */
final class Resolver {
  /** The most terms of all rates together, once written out. */
  static final int MOST_TERMS = 5_000_000;

  private static final int LONGEST_CHAIN = 50;

  /** The values of the parameters, by the names that they have once written out. */
  final Map<String, Value> values = new LinkedHashMap<>();

  final List<ModelSpec.Nearby> maps = new ArrayList<>();
  final List<GroupSum> sums = new ArrayList<>();

  /** The parts of the day that commuters are away. */
  final Set<Formula> shares = new LinkedHashSet<>();

  private final ScenarioSpec scenario;
  private final ModelSpec model;
  private final Groups groups;
  private final Map<String, Map<String, Selection>> given;
  private final Map<String, List<Change>> settings = new HashMap<>();
  private final Map<String, Boolean> differing = new HashMap<>();
  private final Map<String, double[][]> matrices = new HashMap<>();
  private final Map<List<Object>, Expr> known = new HashMap<>();
  private final List<String> chain = new ArrayList<>();

  Resolver(ScenarioSpec scenario) {
    this.scenario = scenario;
    model = scenario.model();
    groups = model.groups();
    given = groups.byBase(scenario.values().keySet());
    scenario.triggers().stream()
        .flatMap(trigger -> trigger.changes().stream())
        .filter(Change::sets)
        .forEach(
            change ->
                settings
                    .computeIfAbsent(IndexedName.baseOf(change.name()), base -> new ArrayList<>())
                    .add(change));
  }

  /** Writes out what only a result may come to ask for. */
  void resolveTheRest() {
    for (Selection group : groups.each(groups.everyone())) {
      model.nearby().forEach(near -> name(near.name(), group));
      model.definitions().forEach(definition -> name(definition.name(), group));
      given.forEach(
          (base, names) -> {
            if (names.values().stream().anyMatch(some -> some.contains(group))) {
              name(base, group);
            }
          });
    }
  }

  /** Writes out a formula that may not take totals. */
  Formula formula(Formula formula, Selection group) {
    Formula written = withTotals(formula, group);
    if (written.expr().anyNode(node -> node.is(Op.TOTAL))) {
      throw Words.refusal(
          "%s uses total(...), which only an event may. To add up the groups at one place, use"
              + " sum(...).",
          Words.quote(formula.text()));
    }
    return written;
  }

  Formula withTotals(Formula formula, Selection group) {
    return new Formula(formula.text(), expr(formula.expr(), group));
  }

  private Expr expr(Expr expr, Selection group) {
    if (!(expr instanceof Apply apply)) {
      return expr instanceof Expr.Var variable ? name(variable.name(), group) : expr;
    }
    Expr written =
        switch (apply.op()) {
          case TOTAL -> total(expr(apply.arg(0), groups.everyone()));
          case SUM -> sum(apply, group);
          default ->
              Expr.of(
                  apply.op(),
                  apply.args().stream().map(arg -> expr(arg, group)).toArray(Expr[]::new));
        };
    requireTerms(written.size());
    return written;
  }

  static void requireTerms(double count) {
    if (count > MOST_TERMS) {
      throw Words.refusal(
          "Written out for every group, the formulas have more than %s terms, which is the limit."
              + " Use fewer groups, or fewer sums within sums.",
          MOST_TERMS);
    }
  }

  /** Each term has a total of its own, since some may be on roads. */
  static Expr total(Expr summand) {
    return summand instanceof Apply sum && sum.op() == Op.ADD
        ? add(total(sum.arg(0)), total(sum.arg(1)))
        : Expr.over(Op.TOTAL, summand, "");
  }

  private Expr sum(Apply sum, Selection group) {
    Selection over =
        sum.grouping().isEmpty()
            ? groups.everyone()
            : group.with(groups.indexOf(sum.grouping()), Selection.ANY);
    return remembered(
        List.of(sum, over),
        () -> {
          List<Selection> members =
              sum.grouping().isEmpty()
                  ? groups.each(over)
                  : groups.across(over, groups.indexOf(sum.grouping()));
          return weighted(
              Vectors.ones(members.size()),
              members.stream().map(member -> expr(sum.arg(0), member)).toList());
        });
  }

  private Expr weighted(double[] weights, List<Expr> terms) {
    GroupSum sum = new GroupSum(weights, terms);
    sums.add(sum);
    return sum.whole();
  }

  private Expr remembered(List<Object> key, Supplier<Expr> work) {
    Expr expr = known.get(key);
    if (expr == null) {
      expr = work.get();
      known.put(key, expr);
    }
    return expr;
  }

  /** Gives what a name stands for; one that the scenario does not know stays as it is. */
  Expr name(String name, Selection context) {
    String base = IndexedName.baseOf(name);
    Selection named = base.equals(name) ? context : context.with(groups.in(name));
    if (!model.isState(base) && !given.containsKey(base)) {
      return new Expr.Var(name);
    }
    Selection group = differs(base) ? named : groups.everyone();
    return remembered(
        List.of(base, group),
        () -> {
          String own = groups.name(base, group);
          if (chain.contains(own) || chain.size() > LONGEST_CHAIN) {
            throw Words.refusal(
                "%s are defined through one another, in a circle or more than %s deep. Write one of"
                    + " them without the others.",
                Words.list(chain), LONGEST_CHAIN);
          }
          chain.add(own);
          try {
            return group.firstFree() >= 0 && differs(base)
                ? overGroups(base, group)
                : ofOne(base, group, own);
          } finally {
            chain.remove(chain.size() - 1);
          }
        });
  }

  /** A quantity that all groups share, as sum(I) is, counts once. */
  private Expr overGroups(String base, Selection some) {
    List<Expr> terms =
        groups.across(some, some.firstFree()).stream().map(group -> name(base, group)).toList();
    if (terms.stream().distinct().count() == 1) {
      return terms.get(0);
    }
    if (given.containsKey(base) && !onState(terms.get(0))) {
      throw Words.refusal(
          "%s differs from group to group, and one value is needed here. Name the group, as in %s.",
          base, groups.name(base, groups.each(some).get(0)));
    }
    return Calculus.sum(terms);
  }

  private Expr ofOne(String base, Selection group, String own) {
    if (model.compartments().contains(base)) {
      return new Expr.Var(own);
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      if (near.name().equals(base)) {
        return map(
            own, formula(near.source(), group), near.mixing().with(width -> formula(width, group)));
      }
    }
    for (Definition definition : model.definitions()) {
      if (definition.name().equals(base)) {
        return defined(definition, group, own);
      }
    }
    return parameter(base, group, own);
  }

  private Expr defined(Definition definition, Selection group, String own) {
    if (definition instanceof Definition.Contact contact) {
      int grouping = groups.indexOf(contact.contacts().grouping());
      double[][] matrix =
          matrices.computeIfAbsent(
              contact.name(), name -> contact.contacts().inOrderOf(groups.get(grouping)));
      Expr met = contact.formula().expr();
      return weighted(
          matrix[group.get(grouping)],
          groups.across(group, grouping).stream()
              .map(other -> remembered(List.of(met, other), () -> expr(met, other)))
              .toList());
    }
    if (definition instanceof Definition.Commuting commuting) {
      Formula away = formula(commuting.away(), group);
      shares.add(away);
      Expr prevalence =
          divide(
              present(own + ", infectious", formula(commuting.infectious(), group), away.expr()),
              present(own + ", people", formula(commuting.people(), group), away.expr()));
      Expr elsewhere = map(own, new Formula(commuting.name(), prevalence), new Commute(false));
      return add(
          multiply(subtract(ONE, away.expr()), prevalence), multiply(away.expr(), elsewhere));
    }
    return expr(definition.formulas().get(0).expr(), group);
  }

  /** Counts those at a place: who stays, and who comes. */
  private Expr present(String name, Formula residents, Expr away) {
    Expr coming =
        map(
            name,
            new Formula(residents.text(), multiply(away, residents.expr())),
            new Commute(true));
    return add(multiply(subtract(ONE, away), residents.expr()), coming);
  }

  /** Groups that see the same map share it. Each is listed after those that it reads. */
  private Expr map(String name, Formula source, Mixing mixing) {
    return remembered(
        List.of(source, mixing),
        () -> {
          maps.add(new ModelSpec.Nearby(name, source, mixing));
          return new Expr.Var(name);
        });
  }

  private Expr parameter(String base, Selection group, String own) {
    String chosen = groups.mostSpecific(given.getOrDefault(base, Map.of()), group);
    if (chosen == null) {
      throw Words.refusal(
          "No value is given for %s. Add .with(\"%1$s\", ...), or .with(\"%s\", ...) for all groups"
              + " without their own.",
          own, base);
    }
    Value value = Objects.requireNonNull(scenario.values().get(chosen));
    if (value instanceof Value.Written written) {
      Formula formula = withTotals(written.formula(), group);
      if (onState(formula.expr()) || formula.expr().anyNode(node -> node.is(Op.TOTAL))) {
        Require.that(
            !settings.containsKey(base),
            "An event cannot set "
                + base
                + ", which depends on the compartments. Set a parameter in its formula.");
        return formula.expr();
      }
      value = new Value.Written(formula);
    } else if (settings.containsKey(base)) {
      // The layer or schedule keeps a name of its own, by which a new value can still use it.
      values.put(own + " at first", value);
      value = new Value.Written(new Formula(own, new Expr.Var(own + " at first")));
    }
    values.put(own, value);
    return new Expr.Var(own);
  }

  /** Whether a formula that has been written out depends on the compartments. */
  boolean onState(Expr expr) {
    return expr.uses(name -> model.isState(IndexedName.baseOf(name).replaceFirst(",.*", "")));
  }

  /** Whether a name may mean something else in each group. */
  boolean differs(String base) {
    if (groups.isEmpty() || model.isState(base)) {
      return !groups.isEmpty();
    }
    if (!differing.containsKey(base)) {
      differing.put(base, false);
      List<String> names = new ArrayList<>(given.getOrDefault(base, Map.of()).keySet());
      List<Formula> formulas =
          Parameters.written(names.stream().map(scenario.values()::get).toList());
      for (Change change : settings.getOrDefault(base, List.of())) {
        names.add(change.name());
        formulas.add(change.amount());
      }
      differing.put(
          base,
          names.stream().anyMatch(name -> !name.equals(base))
              || formulas.stream()
                  .anyMatch(
                      formula ->
                          formula
                              .expr()
                              .replace(part -> part.is(Op.TOTAL), total -> ONE)
                              .names()
                              .stream()
                              .anyMatch(name -> differs(IndexedName.baseOf(name)))));
    }
    return differing.getOrDefault(base, false);
  }
}
