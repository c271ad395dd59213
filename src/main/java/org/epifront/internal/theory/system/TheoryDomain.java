package org.epifront.internal.theory.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Periodicity;
import org.epifront.internal.support.NameList;

/**
 * What theory works on: the scenario itself or, in a periodic medium, one cell of it.
 *
 * @param isCell whether it is such a cell, which starts without infection
 * @param atStart whether the healthy are taken as they start, not where they settle
 */
public record TheoryDomain(
    Bindings bindings,
    List<String> infected,
    List<String> healthy,
    boolean isCell,
    boolean atStart) {

  public static TheoryDomain of(Bindings whole, boolean atStart) {
    if (!whole.isSeasonal() && whole.dynamics().stream().anyMatch(whole::onTime)) {
      throw new IllegalStateException(
          "The rates change in time, and theory needs them constant, or repeating. If they repeat,"
              + " say so with repeating(period); otherwise give each such parameter a number, or"
              + " simulate.");
    }
    List<String> infected = whole.infected().names();
    List<String> healthy = others(whole, infected);
    boolean periodic = whole.habitat().periodX() > 0;
    return new TheoryDomain(
        periodic ? cell(whole, infected, healthy) : whole, infected, healthy, periodic, atStart);
  }

  /** Named flows are no part of the theory, unless a rate reads them. */
  public static TheoryDomain withoutCounters(Bindings whole, boolean atStart) {
    Set<String> idle = whole.model().counters();
    idle.removeAll(idle.isEmpty() ? Set.of() : whole.readByRates());
    return of(
        idle.isEmpty()
            ? whole
            : whole.with(whole.scenario().withModel(whole.model().withoutCounters(idle))),
        atStart);
  }

  /** Gives the same compartments, infected as before, in a variant of the written-out scenario. */
  public TheoryDomain with(ScenarioSpec variant) {
    return new TheoryDomain(bindings.with(variant), infected, healthy, isCell, atStart);
  }

  private static List<String> others(Bindings bindings, List<String> infected) {
    return NameList.of(
        bindings.model().compartments().stream().filter(c -> !infected.contains(c)).toList());
  }

  /** Keeps only these flows, and lets those into some compartments leave without arriving. */
  public TheoryDomain withoutArrivals(List<Flow> flows, Predicate<String> closed) {
    List<Flow> kept = new ArrayList<>();
    for (Flow flow : flows) {
      String to = flow.to();
      String name = flow.name();
      Flow counted = name != null && closed.test(name) ? flow.named(null) : flow;
      if (to == null || !closed.test(to)) {
        kept.add(counted);
      } else if (flow.from() != null) {
        kept.add(new Flow(flow.from(), null, flow.rate(), false).named(counted.name()));
      }
    }
    return withFlows(kept);
  }

  /** Gives the same compartments, infected as before, with other flows. */
  private TheoryDomain withFlows(List<Flow> flows) {
    return with(bindings.scenario().withModel(model().withFlows(flows)));
  }

  /**
   * Leaves out the infected compartments that a start lacks and nothing fills, as a rival strain.
   */
  public TheoryDomain withoutAbsent(double[][] start) {
    Set<String> absent = new HashSet<>(infected);
    absent.removeIf(c -> States.largest(start[model().indexOf(c)]) > 0);
    UnaryOperator<Expr> without = rate -> bindings.without(rate, absent::contains);
    for (int before = -1; before != absent.size(); ) {
      before = absent.size();
      absent.removeAll(
          absent.stream().filter(c -> !without.apply(bindings.reaction(c)).is(0)).toList());
      for (ModelSpec.Road road : model().roads()) {
        List<String> ends = List.of(road.compartment(), road.onRoad());
        absent.removeAll(absent.containsAll(ends) ? List.of() : ends);
      }
    }
    if (absent.isEmpty() || absent.size() == infected.size()) {
      return this;
    }
    List<Flow> flows =
        IntStream.range(0, bindings.rates().size())
            .filter(k -> !without.apply(bindings.rates().get(k)).is(0))
            .mapToObj(model().flows()::get)
            .toList();
    List<String> present = NameList.of(infected.stream().filter(c -> !absent.contains(c)).toList());
    Bindings reduced = withFlows(flows).bindings.withRates(without);
    return new TheoryDomain(reduced, present, others(reduced, present), isCell, atStart);
  }

  private static Bindings cell(Bindings whole, List<String> infected, List<String> healthy) {
    HabitatSpec habitat = whole.habitat();
    ScenarioSpec scenario = whole.scenario();
    if (!whole.model().roads().isEmpty()) {
      throw new IllegalStateException(
          "Theory cannot join roads with a period. Leave period(...) out, or simulate.");
    }
    // A simulation may have any outline and start, but one cell can stand only for those that
    // repeat.
    List<Expr> repeating = new ArrayList<>();
    healthy.forEach(c -> repeating.add(whole.start(c)));
    habitat.masks().forEach(mask -> repeating.add(whole.expand(mask)));
    Periodicity.check(whole, repeating);
    HabitatSpec cell = habitat.onePeriod().withPeriod(0, 0).withSpacing(Spacing.CHOSEN);
    Map<String, Value> starts = new HashMap<>(scenario.starts());
    starts.keySet().removeAll(infected);
    return whole.with(
        new ScenarioSpec(
            scenario.model(),
            cell,
            scenario.values(),
            starts,
            List.of(),
            List.of(),
            scenario.period(),
            scenario.origin()));
  }

  public ModelSpec model() {
    return bindings.model();
  }

  public HabitatSpec habitat() {
    return bindings.habitat();
  }

  public boolean isSeasonal() {
    return bindings.isSeasonal();
  }

  /** Refuses, with seasons, a result that needs a state of rest. */
  public TheoryDomain withoutSeasons(String result, String remedy) {
    if (isSeasonal()) {
      throw new IllegalStateException(
          result + " needs rates that are constant in time, and these have seasons. " + remedy);
    }
    return this;
  }

  /** Holds the rates as they are at a time. */
  public TheoryDomain frozenAt(double time) {
    return with(bindings.scenario().frozenAt(time));
  }

  /** Whether the way in which any of some compartments moves changes in time. */
  public boolean movesByTheSeason(List<String> compartments) {
    return Stream.concat(
            compartments.stream()
                .flatMap(c -> bindings.movements(c).stream())
                .flatMap(movement -> movement.coefficients().stream()),
            model().roads().stream()
                .filter(road -> compartments.contains(road.compartment()))
                .flatMap(road -> road.coefficients().stream()))
        .map(bindings::expand)
        .anyMatch(bindings::onTime);
  }

  /** Whether cases arise even when nobody is infected. */
  public boolean hasImports() {
    return infected.stream().anyMatch(c -> !withoutInfection(bindings.reaction(c)).is(0));
  }

  public boolean drifts() {
    return bindings.drifts(infected);
  }

  public void requireInfection() {
    if (infected.isEmpty()) {
      throw new IllegalStateException(
          "The model has no infection, so it has no threshold or speed. Declare the flow of new"
              + " cases with infection(from, to, rate).");
    }
  }

  /** Gives the new infections that enter a compartment. */
  public Expr newInfections(String compartment) {
    return net(compartment, true);
  }

  /** Gives the rest of a compartment's flows. */
  public Expr progression(String compartment) {
    return net(compartment, false);
  }

  private Expr net(String compartment, boolean entering) {
    return bindings.reaction(
        compartment, flow -> (flow.infection() && compartment.equals(flow.to())) == entering);
  }

  public boolean isInfected(String name) {
    return infected.contains(name);
  }

  /** Gives what is left of an expression when nobody is infected. */
  public Expr withoutInfection(Expr expr) {
    return bindings.without(expr, infected::contains);
  }

  /**
   * Gives a state in which each infection has taken a share of its susceptibles, at every place.
   */
  public double[][] seeded(double[][] state, double share) {
    return seeded(state, share, compartment -> true);
  }

  /** The same for the infections that fill some compartments. */
  public double[][] seeded(double[][] state, double share, Predicate<String> filled) {
    double[][] seeded = Arrays.stream(state).map(double[]::clone).toArray(double[][]::new);
    List<Flow> infections =
        model().flows().stream()
            .filter(flow -> flow.infection() && filled.test(flow.to()))
            .toList();
    for (Flow flow : infections) {
      int from = model().indexOf(flow.home());
      double own =
          share / infections.stream().filter(other -> other.home().equals(flow.home())).count();
      Vectors.addScaled(seeded[from], -own, state[from]);
      Vectors.addScaled(
          seeded[model().indexOf(Objects.requireNonNull(flow.to()))], own, state[from]);
    }
    return seeded;
  }

  /** Gives a state with the infected taken out. */
  public double[][] cured(double[][] state) {
    double[][] cured = state.clone();
    for (String name : infected) {
      cured[model().indexOf(name)] = new double[state[model().indexOf(name)].length];
    }
    return cured;
  }

  public boolean movesSymmetrically() {
    return movesSymmetrically(model().compartments());
  }

  public boolean movesSymmetrically(List<String> compartments) {
    return model().moves().stream()
        .filter(move -> compartments.contains(move.compartment()))
        .allMatch(
            move -> move.movement().isSymmetric() || move.movement().isIdle(bindings::expand));
  }

  /** Lists what varies from place to place in the dynamics and in the healthy start. */
  public List<Expr> varying() {
    List<Expr> all = new ArrayList<>(bindings.placedDynamics());
    healthy.forEach(c -> all.add(bindings.start(c)));
    return all.stream().filter(bindings::onPlace).toList();
  }

  public boolean usesRoads(String compartment) {
    return model().roads().stream().anyMatch(road -> road.joins(compartment));
  }

  public boolean hasHealthySeeds() {
    return bindings.scenario().seeds().stream()
        .anyMatch(seed -> healthy.contains(seed.compartment()));
  }

  /** Gives the scenario's start with nobody infected. */
  public double[][] healthyStart(Discretisation problem) {
    return cured(problem.start());
  }

  /** Gives the fastest rate per head of any flow at a state; 1 if there is none. */
  public double pace(Discretisation problem, double[][] state) {
    Function<String, StateSampler> samplers = problem.at(problem.namedUnmixed(state, 0));

    double fastest = 0;
    for (String compartment : model().compartments()) {
      for (Expr part : List.of(newInfections(compartment), progression(compartment))) {
        for (Slope slope : bindings.slopes(part, name -> true)) {
          for (Expr now : bindings.throughThePeriod(slope.whole(), 4)) {
            for (double rate : samplers.apply(compartment).sample(now)) {
              fastest = Double.isFinite(rate) ? Math.max(fastest, Math.abs(rate)) : fastest;
            }
          }
        }
      }
    }
    return fastest > 0 ? fastest : 1;
  }

  /** Gives the factor by which many groups and stages shrink the largest affordable grid. */
  public double crowding() {
    return Math.max(1, bindings.expansion().multiplicity() / 3);
  }

  public Discretisation on(Resolution resolution) {
    return new Discretisation(bindings, resolution);
  }
}
