package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.space.habitat.WellMixed;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Value;
import org.jspecify.annotations.Nullable;

/** A scenario. Its maps keep the order in which the user gave the values. */
public record ScenarioSpec(
    ModelSpec model,
    HabitatSpec habitat,
    Map<String, Value> values,
    Map<String, Value> starts,
    List<Seed> seeds) {

  /** An amount added at a named place or at a point, in the habitat's own x and y. */
  public record Seed(String compartment, Formula amount, double[] point, @Nullable String place) {}

  public ScenarioSpec with(String name, Value value) {
    return new ScenarioSpec(model, habitat, put(values, name, value), starts, seeds);
  }

  public ScenarioSpec with(String name, double value) {
    return with(name, new Value.Written(Formula.of(value, name)));
  }

  public ScenarioSpec start(String compartment, Value value) {
    return new ScenarioSpec(model, habitat, values, put(starts, compartment, value), seeds);
  }

  public ScenarioSpec seed(Seed seed) {
    return new ScenarioSpec(model, habitat, values, starts, appended(seeds, seed));
  }

  public ScenarioSpec withoutSeeds() {
    return new ScenarioSpec(model, habitat, values, starts, List.of()).withoutValuesIdleSince(this);
  }

  /** Drops what a change has left unused. A parameter that was never used stays, to be reported. */
  public ScenarioSpec withoutValuesIdleSince(ScenarioSpec before) {
    Set<String> idle = new HashSet<>(Bindings.parametersOf(before));
    idle.removeAll(Bindings.parametersOf(this));
    Map<String, Value> kept = new LinkedHashMap<>(values);
    kept.keySet().removeAll(idle);
    return new ScenarioSpec(model, habitat, Collections.unmodifiableMap(kept), starts, seeds);
  }

  public ScenarioSpec on(HabitatSpec other) {
    Projection from = habitat.projection();
    if (!from.isGeographic()
        || !other.projection().isGeographic()
        || from.equals(other.projection())) {
      return new ScenarioSpec(model, other, values, starts, seeds);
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
    return new ScenarioSpec(model, other, values, starts, List.copyOf(moved));
  }

  /** Takes another model, and keeps the parameters that it still uses. */
  public ScenarioSpec using(ModelSpec other) {
    return new ScenarioSpec(other, habitat, values, starts, seeds).withoutUnusedValues();
  }

  /** Takes a model to a point, where it has no movement or roads, with other starts. */
  public ScenarioSpec wellMixed(ModelSpec other, Map<String, Double> amounts) {
    Map<String, Value> written = new LinkedHashMap<>();
    amounts.forEach(
        (c, amount) -> written.put(c, new Value.Written(Formula.of(amount, "the start of " + c))));
    return new ScenarioSpec(model, HabitatSpec.of(new WellMixed()), values, written, List.of())
        .using(
            new ModelSpec(
                other.compartments(), other.flows(), List.of(), other.nearby(), List.of()));
  }

  /** Drops the parameters that no formula needs any more. */
  public ScenarioSpec withoutUnusedValues() {
    Map<String, Value> kept = new LinkedHashMap<>(values);
    kept.keySet().retainAll(Bindings.parametersOf(this));
    return new ScenarioSpec(model, habitat, Collections.unmodifiableMap(kept), starts, seeds);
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
