package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Parser;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Which parameters a scenario needs, lacks or has in vain. A name here is without its groups. */
public final class Parameters {
  private static final Set<String> BUILT_IN = Set.of("x", "y", "t", "pi");

  private Parameters() {}

  /** Lists every formula of a scenario but the values of its parameters. */
  public static List<Formula> formulas(ScenarioSpec scenario) {
    List<Formula> all = new ArrayList<>();
    ModelSpec model = scenario.model();
    model.flows().forEach(flow -> all.add(flow.rate()));
    all.addAll(model.coefficients());
    model.nearby().forEach(near -> all.add(near.source()));
    model.definitions().forEach(definition -> all.addAll(definition.formulas()));
    all.addAll(scenario.habitat().masks());
    scenario.seeds().forEach(seed -> all.add(seed.amount()));
    all.addAll(written(scenario.starts().values()));
    for (Trigger trigger : scenario.triggers()) {
      all.add(trigger.condition());
      trigger.changes().forEach(change -> all.add(change.amount()));
    }
    return all;
  }

  public static List<Formula> written(Collection<Value> values) {
    List<Formula> formulas = new ArrayList<>();
    for (Value value : values) {
      if (value instanceof Value.Written written) {
        formulas.add(written.formula());
      }
    }
    return formulas;
  }

  /** Lists the parameters that a scenario's formulas need, directly or through one another. */
  public static Set<String> needed(ScenarioSpec scenario) {
    return needed(scenario, List.of());
  }

  /** The same with some more formulas. */
  public static Set<String> needed(ScenarioSpec scenario, List<Formula> more) {
    Map<String, List<Value>> given = new HashMap<>();
    scenario
        .values()
        .forEach(
            (name, value) ->
                given
                    .computeIfAbsent(IndexedName.baseOf(name), base -> new ArrayList<>())
                    .add(value));
    List<Formula> pending = formulas(scenario);
    pending.addAll(more);
    Set<String> needed = new LinkedHashSet<>();
    for (int i = 0; i < pending.size(); i++) {
      for (String used : pending.get(i).expr().names()) {
        String name = IndexedName.baseOf(used);
        if (!BUILT_IN.contains(name) && !scenario.model().isState(name) && needed.add(name)) {
          pending.addAll(written(given.getOrDefault(name, List.of())));
        }
      }
    }
    return needed;
  }

  /** Lists those that have no value in any group. */
  public static List<String> missing(ScenarioSpec scenario) {
    Set<String> missing = needed(scenario);
    scenario.values().keySet().forEach(name -> missing.remove(IndexedName.baseOf(name)));
    return List.copyOf(missing);
  }

  /** Checks a name that a user gives a value to; {@code remedy} is for a compartment's. */
  public static String checkName(ModelSpec model, String name, String remedy) {
    String base = Parser.checkName(name == null ? name : IndexedName.baseOf(name), "parameter");
    if (model.isState(base)) {
      throw model.compartments().contains(base)
          ? Words.refusal("%s is a compartment, not a parameter. %s", base, remedy)
          : Words.refusal(
              "The model defines %s, so it is no parameter. Change the model, or use another name.",
              base);
    }
    return model.groups().canonical(name);
  }

  /** Whether a scenario uses a parameter, and has the groups that its name has. */
  public static boolean has(ScenarioSpec scenario, String name) {
    String base = IndexedName.baseOf(name);
    return needed(scenario).contains(base)
        && (base.equals(name) || !scenario.model().groups().isEmpty());
  }

  /** Gives the value that applies to all the groups of a name; null if there is none. */
  public static @Nullable Value given(ScenarioSpec scenario, String name) {
    Groups groups = scenario.model().groups();
    Map<String, Selection> names =
        groups.byBase(scenario.values().keySet()).getOrDefault(IndexedName.baseOf(name), Map.of());
    String chosen = groups.mostSpecific(names, groups.in(name));
    return chosen == null ? null : scenario.values().get(chosen);
  }

  /** Refuses to vary a value that more specific ones hide in every group. */
  public static void requireEffect(ScenarioSpec scenario, String name) {
    Groups groups = scenario.model().groups();
    String own = groups.canonical(name);
    Map<String, Selection> rivals =
        groups
            .byBase(scenario.with(own, 0).values().keySet())
            .getOrDefault(IndexedName.baseOf(own), Map.of());
    if (groups.each(groups.in(own)).stream()
        .noneMatch(group -> own.equals(groups.mostSpecific(rivals, group)))) {
      throw Words.refusal(
          "Varying %s would change nothing, as each of its groups has a value of its own. Vary one"
              + " of those, or multiply them by a new parameter in the rates.",
          own);
    }
  }

  /** Says which name is missing or unused. */
  static void check(ScenarioSpec scenario) {
    for (Trigger trigger : scenario.triggers()) {
      if (trigger.date().isDated() && !scenario.origin().isDated()) {
        throw Words.refusal(
            "The event %s is %s, but the scenario has no calendar. Say which day is t = 0 with"
                + " startingOn(date).",
            Words.quote(trigger.label()), trigger.when());
      }
    }
    Set<String> needed = needed(scenario);
    Set<String> given = new LinkedHashSet<>();
    scenario.values().keySet().forEach(name -> given.add(IndexedName.baseOf(name)));
    List<String> changed = new ArrayList<>(given);
    scenario.triggers().stream()
        .flatMap(trigger -> trigger.changes().stream())
        .filter(Change::sets)
        .forEach(change -> changed.add(IndexedName.baseOf(change.name())));
    for (String name : changed) {
      if (!needed.contains(name)) {
        throw Words.refusal(
            "No formula uses the parameter '%s': correct its name or leave it out. %s",
            name, Words.suggestion(name, needed));
      }
    }
    List<String> missing = needed.stream().filter(name -> !given.contains(name)).toList();
    if (!missing.isEmpty()) {
      String name = missing.get(0);
      List<String> known = new ArrayList<>(given);
      known.addAll(scenario.model().compartments());
      throw Words.refusal(
          "No value is given for %s. Add .with(\"%s\", ...), or correct the name if it is a typo."
              + " %s",
          Words.list(missing), name, Words.suggestion(name, known));
    }
  }
}
