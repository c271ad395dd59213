package org.epifront.internal.simulate.channels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.epifront.internal.simulate.transport.TimeDependence;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.operator.Hops;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;

/** Every way in which people hop, with its rates at a time. */
public final class Routes {
  /** Tables for so many places and destinations are kept; any further ones are made each time. */
  private static final double MOST_KEPT = 3e6;

  /**
   * Hops from one compartment to itself elsewhere, or on or off a road.
   *
   * @param kind equal for compartments that move alike, which then share a table
   */
  public record Route(int from, int to, Object kind, DoubleFunction<Hops> hops) {}

  public final List<Route> all = new ArrayList<>();
  private final DoubleFunction<double[]> coefficients;
  private final Map<List<Double>, Hops[]> kept = new HashMap<>();
  private double entriesKept;

  Routes(Discretisation problem, Clock clock) {
    Bindings bindings = problem.bindings();
    ModelSpec model = problem.model();
    for (String name : model.compartments()) {
      int c = model.indexOf(name);
      Mesh mesh = problem.meshOf(name);
      List<Movement> local = new ArrayList<>();
      for (Movement movement : problem.movements(name)) {
        if (movement.coefficients().stream().anyMatch(formula -> !bindings.expand(formula).is(0))) {
          Movement bound = bindings.bound(movement);
          movement
              .coupling(problem.samplerOf(name))
              .ifPresentOrElse(
                  coupling ->
                      all.add(
                          new Route(
                              c,
                              c,
                              bound,
                              time -> {
                                coupling.setTime(time);
                                return coupling.hops(mesh);
                              })),
                  () -> local.add(bound));
        }
      }
      if (!local.isEmpty()) {
        all.add(
            new Route(
                c,
                c,
                List.of(local, model.isOnRoad(name)),
                time -> Hops.of(problem.local(name, time), mesh)));
      }
    }
    for (ModelSpec.Road road : model.roads()) {
      int field = model.indexOf(road.compartment());
      int onRoad = model.indexOf(road.onRoad());
      all.add(
          new Route(
              field,
              onRoad,
              List.of(field, onRoad),
              time ->
                  problem
                      .exchange(road, time)
                      .boardingHops(problem.mesh(), problem.meshOf(road.onRoad()))));
      all.add(
          new Route(
              onRoad,
              field,
              List.of(onRoad, field),
              time -> problem.exchange(road, time).leavingHops()));
    }
    coefficients =
        clock.evaluating(
            TimeDependence.timeParts(
                bindings, model.coefficients().stream().map(bindings::expand).toList()));
  }

  /** Gives each route's table: the very same array while no coefficient changes. */
  public Hops[] at(double time) {
    List<Double> key = Arrays.stream(coefficients.apply(time)).boxed().toList();
    Hops[] tables = kept.get(key);
    if (tables == null) {
      Map<Object, Hops> byKind = new HashMap<>();
      tables =
          all.stream()
              .map(route -> byKind.computeIfAbsent(route.kind(), kind -> route.hops().apply(time)))
              .toArray(Hops[]::new);
      if (entriesKept < MOST_KEPT) {
        kept.put(key, tables);
        entriesKept +=
            10
                + byKind.values().stream()
                    .mapToDouble(
                        hops -> hops.columns().weights().length + hops.columns().end().length)
                    .sum();
      }
    }
    return tables;
  }
}
