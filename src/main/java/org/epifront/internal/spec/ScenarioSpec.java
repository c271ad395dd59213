package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.space.habitat.WellMixed;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A scenario. Its maps keep the order in which the user gave the values.
 *
 * @param period the time after which the rates repeat; 0 if they are not said to
 * @param origin the day that is t = 0, if the user has named one
 */
public record ScenarioSpec(
    ModelSpec model,
    HabitatSpec habitat,
    Map<String, Value> values,
    Map<String, Value> starts,
    List<Seed> seeds,
    List<Trigger> triggers,
    double period,
    TimeOrigin origin) {
  /** Has no values, and every compartment empty. */
  public ScenarioSpec(ModelSpec model, HabitatSpec habitat) {
    this(model, habitat, Map.of(), Map.of(), List.of(), List.of(), 0, TimeOrigin.NONE);
  }

  /** An amount added at a named place or at a point, in the habitat's own x and y. */
  public record Seed(String compartment, Formula amount, double[] point, @Nullable String place) {}

  public ScenarioSpec with(String name, Value value) {
    return new ScenarioSpec(
        model,
        habitat,
        put(values, model.groups().canonical(name), value),
        starts,
        seeds,
        triggers,
        period,
        origin);
  }

  public ScenarioSpec with(String name, double value) {
    return with(name, new Value.Written(Formula.of(value, name)));
  }

  /** Defines a parameter by a formula whose names no user could type. */
  public ScenarioSpec with(String name, Expr formula) {
    return with(name, new Value.Written(new Formula(name, formula)));
  }

  public ScenarioSpec start(String compartment, Value value) {
    return new ScenarioSpec(
        model,
        habitat,
        values,
        put(starts, model.readable(model.holdingPeople(compartment)), value),
        seeds,
        triggers,
        period,
        origin);
  }

  public ScenarioSpec seed(Seed typed) {
    Seed seed =
        new Seed(
            model.readable(model.holdingPeople(typed.compartment())),
            typed.amount(),
            typed.point(),
            typed.place());
    return new ScenarioSpec(
        model, habitat, values, starts, appended(seeds, seed), triggers, period, origin);
  }

  public ScenarioSpec with(Trigger trigger) {
    return new ScenarioSpec(
        model, habitat, values, starts, seeds, appended(triggers, trigger), period, origin);
  }

  /** Adds an event as a user gives it. */
  public ScenarioSpec with(boolean timed, Formula condition, Change change) {
    if (timed && condition.expr() instanceof Expr.Num time && time.value() < 0) {
      throw Words.refusal(
          "An event cannot happen at t = %s, since a run starts at 0. Give a later time.",
          time.value());
    }
    if (!timed && !(condition.expr() instanceof Expr.Apply test && test.op().isTest())) {
      throw Words.refusal(
          "%s is no test. Compare two things, as in \"total(I) > 200\"; for a time use at(...).",
          Words.quote(condition.text()));
    }
    return with(new Trigger(timed, condition, List.of(change.checked(model)), TimeOrigin.NONE));
  }

  public ScenarioSpec withValues(Map<String, Value> others) {
    return new ScenarioSpec(
        model,
        habitat,
        Collections.unmodifiableMap(others),
        starts,
        seeds,
        triggers,
        period,
        origin);
  }

  /** Takes from another scenario those of some parameters that this one has no value for. */
  public ScenarioSpec withMissingValuesOf(ScenarioSpec other, Set<String> wanted) {
    Set<String> given = model.groups().byBase(values.keySet()).keySet();
    Map<String, Value> all = new LinkedHashMap<>(values);
    other.values.forEach(
        (name, value) -> {
          if (wanted.contains(IndexedName.baseOf(name))
              && !given.contains(IndexedName.baseOf(name))) {
            all.put(name, value);
          }
        });
    return withValues(all);
  }

  public ScenarioSpec withModel(ModelSpec other) {
    return new ScenarioSpec(other, habitat, values, starts, seeds, triggers, period, origin);
  }

  public ScenarioSpec repeating(double length) {
    return new ScenarioSpec(model, habitat, values, starts, seeds, triggers, length, origin);
  }

  /** Takes a day for t = 0. Events that were given by date keep their dates. */
  public ScenarioSpec startingOn(TimeOrigin day) {
    List<Trigger> timed = triggers.stream().map(trigger -> trigger.from(day)).toList();
    return new ScenarioSpec(model, habitat, values, starts, seeds, timed, period, day);
  }

  /** Adds an event on a date. It gets its time when the scenario has a calendar. */
  public ScenarioSpec with(TimeOrigin date, Change change) {
    return with(
        new Trigger(true, Formula.parse("0"), List.of(change.checked(model)), date).from(origin));
  }

  /** Gives, by what they belong to, the origins of schedules that count from their own dates. */
  public Map<String, TimeOrigin> ownOrigins() {
    Map<String, TimeOrigin> origins = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          if (value instanceof Value.ByTime schedule && !origin.isDated()) {
            origins.put("the schedule of " + name, schedule.steps().origin());
          }
        });
    return origins;
  }

  /** Makes the schedules' times bare numbers, as they are in effect without a calendar. */
  public ScenarioSpec withoutIdleDates() {
    return origin.isDated()
        ? this
        : withSchedules(
            (name, steps) -> new Value.ByTime(new StepFunction(steps.times(), steps.values())));
  }

  /** Puts its schedules on its calendar, and makes them go round its period. */
  ScenarioSpec withSchedulesInStep() {
    return period == 0 && !origin.isDated()
        ? this
        : withSchedules(
            (name, steps) ->
                new Value.ByTime(
                    period == 0 ? steps.from(origin) : steps.from(origin).repeating(period, name)));
  }

  /** Holds the rates of a scenario that has been written out as they are at one time. */
  public ScenarioSpec frozenAt(double time) {
    return withSchedules((name, steps) -> new Value.Written(Formula.of(steps.at(time), name)))
        .with("t", time);
  }

  private ScenarioSpec withSchedules(BiFunction<String, StepFunction, Value> change) {
    Map<String, Value> changed = new LinkedHashMap<>(values);
    changed.replaceAll(
        (name, value) ->
            value instanceof Value.ByTime schedule ? change.apply(name, schedule.steps()) : value);
    return withValues(changed);
  }

  public ScenarioSpec withoutEvents() {
    return new ScenarioSpec(model, habitat, values, starts, seeds, List.of(), period, origin);
  }

  public ScenarioSpec withoutSeeds() {
    return new ScenarioSpec(model, habitat, values, starts, List.of(), triggers, period, origin)
        .withoutValuesIdleSince(this);
  }

  /** Drops what a change has left unused. A parameter that was never used stays, to be reported. */
  public ScenarioSpec withoutValuesIdleSince(ScenarioSpec before) {
    return withoutIdleValues(Parameters.needed(before));
  }

  /** Drops the values of those among some parameters that no formula needs. */
  public ScenarioSpec withoutIdleValues(Set<String> among) {
    Set<String> idle = new HashSet<>(among);
    idle.removeAll(Parameters.needed(this));
    Map<String, Value> kept = new LinkedHashMap<>(values);
    kept.keySet().removeIf(name -> idle.contains(IndexedName.baseOf(name)));
    return withValues(kept);
  }

  public ScenarioSpec on(HabitatSpec other) {
    Projection from = habitat.projection();
    if (!from.isGeographic()
        || !other.projection().isGeographic()
        || from.equals(other.projection())) {
      return new ScenarioSpec(model, other, values, starts, seeds, triggers, period, origin);
    }
    // Each region has its own centre, and a seed keeps its longitude and latitude.
    List<Seed> moved = new ArrayList<>();
    for (Seed seed : seeds) {
      double[] point = seed.point();
      if (point.length == 2) {
        double[] degrees = from.unproject(point[0], point[1]);
        point = other.locate(degrees[0], degrees[1]);
      }
      moved.add(new Seed(seed.compartment(), seed.amount(), point, seed.place()));
    }
    return new ScenarioSpec(
        model, other, values, starts, List.copyOf(moved), triggers, period, origin);
  }

  /** Takes another model, and keeps the parameters that it still uses. */
  public ScenarioSpec using(ModelSpec other) {
    starts.keySet().forEach(other::holdingPeople);
    seeds.forEach(seed -> other.holdingPeople(seed.compartment()));
    triggers.forEach(trigger -> trigger.changes().forEach(change -> change.checked(other)));
    ScenarioSpec kept = withModel(other).withoutUnusedValues();
    // The other model may order its groupings otherwise, or lack a group.
    UnaryOperator<Map<String, Value>> respelt =
        given -> {
          Map<String, Value> named = new LinkedHashMap<>();
          given.forEach((name, value) -> named.put(other.groups().canonical(name), value));
          return Collections.unmodifiableMap(named);
        };
    return new ScenarioSpec(
        other,
        habitat,
        respelt.apply(kept.values),
        respelt.apply(starts),
        seeds,
        triggers,
        period,
        origin);
  }

  /**
   * Takes a model to a point, where it has no movement or roads, with other starts and no events.
   */
  public ScenarioSpec wellMixed(ModelSpec other, Map<String, Double> amounts) {
    Map<String, Value> written = new LinkedHashMap<>();
    amounts.forEach(
        (c, amount) -> written.put(c, new Value.Written(Formula.of(amount, "the start of " + c))));
    return new ScenarioSpec(
        other.atRest(other.compartments(), other.flows(), other.definitions()),
        HabitatSpec.of(new WellMixed()),
        values,
        written,
        List.of(),
        List.of(),
        period,
        origin);
  }

  /** Drops the parameters that no formula needs any more. */
  public ScenarioSpec withoutUnusedValues() {
    Map<String, Value> kept = new LinkedHashMap<>(values);
    Set<String> needed = Parameters.needed(this);
    kept.keySet().removeIf(name -> !needed.contains(IndexedName.baseOf(name)));
    return withValues(kept);
  }

  public static <T> List<T> appended(List<T> list, T item) {
    List<T> longer = new ArrayList<>(list);
    longer.add(item);
    return List.copyOf(longer);
  }

  private static Map<String, Value> put(Map<String, Value> map, String key, Value value) {
    Map<String, Value> copy = new LinkedHashMap<>(map);
    copy.put(key, value);
    return Collections.unmodifiableMap(copy);
  }
}
