package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.groups.GroupSum;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.Words;

/**
 * A scenario as it was typed, and the same written out for the engine: with a compartment for each
 * group and stage, and with no sums or definitions. One that has none of these is its own
 * expansion.
 */
public final class Expansion {
  /** What a compartment of the engine is to the user. */
  public record Part(String compartment, Selection group) {}

  private final ScenarioSpec typed;
  private final ModelSpec model;
  private final Groups groups;
  private final Resolver resolver;
  private final Stages stages;
  private final Map<String, Part> parts = new LinkedHashMap<>();
  private final ScenarioSpec flat;
  private final List<GroupSum> sums;

  Expansion(ScenarioSpec typed) {
    this.typed = typed;
    model = typed.model();
    groups = model.groups();
    requireSize(model);
    resolver = new Resolver(typed);
    boolean plain = isPlain(typed);
    List<Flow> flows = plain ? List.of() : flows();
    List<ModelSpec.Road> roads = plain ? List.of() : roads();
    stages = new Stages(flows, roads);
    for (String compartment : model.compartments()) {
      for (Selection group : each(compartment)) {
        stages
            .names(groups.name(compartment, group))
            .forEach(name -> parts.put(name, new Part(compartment, group)));
      }
    }
    flat = (plain ? typed : writtenOut(flows, roads)).withSchedulesInStep();
    sums =
        resolver.sums.stream()
            .map(
                sum ->
                    new GroupSum(sum.weights(), sum.terms().stream().map(stages::summed).toList()))
            .toList();
  }

  /** Whether the engine can take a scenario as it stands. */
  public static boolean isPlain(ScenarioSpec scenario) {
    ModelSpec model = scenario.model();
    if (!model.groups().isEmpty()
        || !model.definitions().isEmpty()
        || !scenario.triggers().isEmpty()
        || model.flows().stream().anyMatch(flow -> flow.stages() > 1)) {
      return false;
    }
    List<String> names = new ArrayList<>();
    model.flows().forEach(flow -> names.add(flow.from() + " " + flow.to()));
    model.moves().forEach(move -> names.add(move.compartment()));
    model.roads().forEach(road -> names.add(road.compartment()));
    scenario.seeds().forEach(seed -> names.add(seed.compartment()));
    List<Formula> formulas = Parameters.formulas(scenario);
    formulas.addAll(Parameters.written(scenario.values().values()));
    return names.stream().noneMatch(name -> name.contains("["))
        && formulas.stream()
            .noneMatch(
                formula ->
                    formula.expr().uses(name -> name.contains("[") || name.startsWith(Expr.OVER)));
  }

  /** Refuses a model whose groups and stages would make too many compartments. */
  public static ModelSpec requireSize(ModelSpec model) {
    Map<String, Integer> stages = new HashMap<>();
    model
        .flows()
        .forEach(flow -> stages.merge(IndexedName.baseOf(flow.home()), flow.stages(), Math::max));
    model
        .roads()
        .forEach(
            road ->
                stages.merge(
                    road.onRoad(),
                    stages.getOrDefault(IndexedName.baseOf(road.compartment()), 1),
                    Math::max));
    double each = model.compartments().stream().mapToDouble(c -> stages.getOrDefault(c, 1)).sum();
    double all = each * model.groups().count();
    if (all > ModelSpec.MOST_COMPARTMENTS && all > model.compartments().size()) {
      throw Words.refusal(
          "%s groups with %s compartments, stages and named flows each make %s, and the limit is"
              + " %s. Use fewer groups or stages; places belong in the habitat.",
          model.groups().count(), each, all, ModelSpec.MOST_COMPARTMENTS);
    }
    return model;
  }

  public ScenarioSpec typed() {
    return typed;
  }

  ScenarioSpec flat() {
    return flat;
  }

  public Groups groups() {
    return groups;
  }

  /** Tells what a compartment of the engine is; any other field stands for itself. */
  public Part part(String name) {
    Part part = parts.get(name);
    return part != null ? part : new Part(name, groups.everyone());
  }

  /** Tells how many of the engine's compartments stand for one of the user's, on average. */
  public double multiplicity() {
    return (double) parts.size() / model.compartments().size();
  }

  /** Gives the name of a compartment of the engine with its group, but without its stage. */
  public String typedName(String name) {
    return groups.name(part(name).compartment(), part(name).group());
  }

  public boolean isPart(String name) {
    return parts.containsKey(name);
  }

  /** Lists the user's compartments to which some of the engine's belong. */
  public List<String> compartmentsOf(Collection<String> names) {
    return names.stream().map(name -> part(name).compartment()).distinct().toList();
  }

  /** Lists the engine's compartments that make up one of the user's. */
  public List<String> partsOf(String compartment) {
    return parts.keySet().stream()
        .filter(name -> part(name).compartment().equals(compartment))
        .toList();
  }

  public List<GroupSum> sums() {
    return sums;
  }

  /** Lists the formulas that must lie between 0 and 1. */
  public List<Formula> shares() {
    return resolver.shares.stream().map(stages::summed).toList();
  }

  /** Writes a formula out for one group or, as a result reads it, for several together. */
  public synchronized Formula resolve(Formula formula, Selection group) {
    return stages.summed(resolver.formula(formula, group));
  }

  private List<Selection> each(String name) {
    return groups.each(groups.in(name));
  }

  /** Names a compartment in a group, or in the one that its own brackets make of that. */
  private String in(String name, Selection group) {
    return groups.name(IndexedName.baseOf(name), group.with(groups.in(name)));
  }

  /** A flow happens in each group of its source, and its rate is read there. */
  private List<Flow> flows() {
    List<Flow> flows = new ArrayList<>();
    double terms = 0;
    for (Flow flow : model.flows()) {
      String from = flow.from();
      String to = flow.to();
      String name = flow.name();
      for (Selection group : from == null || to == null ? each(flow.home()) : leaving(from, to)) {
        Formula rate = resolver.formula(flow.rate(), group);
        terms += (double) rate.expr().size() * flow.stages();
        Resolver.requireTerms(terms);
        flows.add(
            new Flow(
                from == null ? null : in(from, group),
                to == null ? null : in(to, group),
                rate,
                flow.infection(),
                name == null ? null : in(name, group),
                flow.stages()));
      }
    }
    return flows;
  }

  /** Lists the groups of a source that are not at the destination already. */
  private List<Selection> leaving(String from, String to) {
    List<Selection> leaving =
        each(from).stream().filter(group -> !in(from, group).equals(in(to, group))).toList();
    if (leaving.isEmpty()) {
      throw Words.refusal(
          "Going from %s to %s changes nothing. Name another compartment or group.", from, to);
    }
    return leaving;
  }

  /** Those who do not take a road have their place on it all the same, which stays empty. */
  private List<ModelSpec.Road> roads() {
    List<ModelSpec.Road> roads = new ArrayList<>();
    for (ModelSpec.Road road : model.roads()) {
      Selection takers = groups.in(road.compartment());
      for (Selection group : groups.each(groups.everyone())) {
        boolean takes = takers.contains(group);
        roads.add(
            new ModelSpec.Road(
                groups.name(IndexedName.baseOf(road.compartment()), group),
                in(road.onRoad(), group),
                takes ? resolver.formula(road.diffusivity(), group) : Formula.parse("0"),
                takes ? resolver.formula(road.boarding(), group) : Formula.parse("0"),
                resolver.formula(road.leaving(), takes ? group : group.with(takers))));
      }
    }
    return roads;
  }

  private ScenarioSpec writtenOut(List<Flow> flows, List<ModelSpec.Road> roads) {
    List<ModelSpec.Move> moves = new ArrayList<>();
    for (ModelSpec.Move move : model.moves()) {
      for (Selection group : each(move.compartment())) {
        Movement own = move.movement().with(formula -> resolve(formula, group));
        stages
            .names(in(move.compartment(), group))
            .forEach(stage -> moves.add(new ModelSpec.Move(stage, own)));
      }
    }
    List<ModelSpec.Road> staged = new ArrayList<>();
    for (ModelSpec.Road road : roads) {
      for (int stage = 0; stage < stages.count(road.onRoad()); stage++) {
        staged.add(
            new ModelSpec.Road(
                stages.name(road.compartment(), stage),
                stages.name(road.onRoad(), stage),
                stages.summed(road.diffusivity()),
                stages.summed(road.boarding()),
                stages.summed(road.leaving())));
      }
    }
    List<ScenarioSpec.Seed> seeds = new ArrayList<>();
    for (ScenarioSpec.Seed seed : typed.seeds()) {
      for (Selection group : each(seed.compartment())) {
        seeds.add(
            new ScenarioSpec.Seed(
                stages.name(in(seed.compartment(), group), 0),
                resolve(seed.amount(), group),
                seed.point(),
                seed.place()));
      }
    }
    Map<String, Value> starts = starts();
    List<Trigger> triggers = typed.triggers().stream().map(this::trigger).toList();
    HabitatSpec habitat =
        typed
            .habitat()
            .withMasks(
                typed.habitat().masks().stream()
                    .map(mask -> resolve(mask, groups.everyone()))
                    .toList());
    resolver.resolveTheRest();
    ModelSpec written =
        new ModelSpec(
            List.copyOf(parts.keySet()),
            flows.stream().flatMap(flow -> stages.split(flow).stream()).toList(),
            moves,
            resolver.maps.stream()
                .map(
                    near ->
                        new ModelSpec.Nearby(
                            near.name(), stages.summed(near.source()), near.mixing()))
                .toList(),
            staged);
    return new ScenarioSpec(
        written,
        habitat,
        new LinkedHashMap<>(resolver.values),
        starts,
        seeds,
        triggers,
        typed.period(),
        typed.origin());
  }

  private Map<String, Value> starts() {
    Map<String, Value> starts = new LinkedHashMap<>();
    groups
        .byBase(typed.starts().keySet())
        .forEach(
            (compartment, given) -> {
              for (Selection group : each(compartment)) {
                String chosen = groups.mostSpecific(given, group);
                Value value = chosen == null ? null : typed.starts().get(chosen);
                if (value != null) {
                  starts.put(
                      stages.name(in(compartment, group), 0),
                      value instanceof Value.Written written
                          ? new Value.Written(resolve(written.formula(), group))
                          : value);
                }
              }
            });
    return starts;
  }

  private Trigger trigger(Trigger trigger) {
    List<Change> changes = new ArrayList<>();
    for (Change change : trigger.changes()) {
      String to = change.to();
      if (to == null) {
        String base = IndexedName.baseOf(change.name());
        for (Selection group :
            resolver.differs(base) ? each(change.name()) : List.of(groups.in(change.name()))) {
          changes.add(
              change.part(groups.name(base, group), null, ofTotals(change.amount(), group)));
        }
        continue;
      }
      for (Selection group : leaving(change.name(), to)) {
        String from = in(change.name(), group);
        Formula amount = resolver.withTotals(change.amount(), group);
        for (int stage = 0; stage < stages.count(from); stage++) {
          Expr share =
              stages.count(from) == 1
                  ? Calculus.ONE
                  : Expr.of(
                      Op.IF,
                      new Expr.Var(from),
                      Calculus.divide(new Expr.Var(stages.name(from, stage)), new Expr.Var(from)),
                      Expr.number(stage == 0 ? 1 : 0));
          changes.add(
              change.part(
                  stages.name(from, stage),
                  stages.entered(from, stage, in(to, group)),
                  stages.summed(
                      new Formula(amount.text(), Calculus.multiply(amount.expr(), share)))));
        }
      }
    }
    return trigger.with(ofTotals(trigger.condition(), groups.everyone()), changes);
  }

  /**
   * Writes out a formula that may see the compartments only as totals, which on a point they are.
   */
  private Formula ofTotals(Formula formula, Selection group) {
    Expr expr =
        resolver
            .withTotals(formula, group)
            .expr()
            .replace(
                part -> part.is(Op.TOTAL) || (part instanceof Expr.Var && resolver.onState(part)),
                part -> {
                  if (part instanceof Expr.Var bare && !typed.habitat().shape().isOnePlace()) {
                    throw Words.refusal(
                        "%s uses %s, which has a value at each place, and an event needs one"
                            + " number. Write total(%2$s).",
                        Words.quote(formula.text()), IndexedName.baseOf(bare.name()));
                  }
                  return part.is(Op.TOTAL) ? part : Resolver.total(part);
                });
    return stages.summed(new Formula(formula.text(), expr));
  }
}
