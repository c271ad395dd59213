package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.eigen.StrongComponents;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.States;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;

/**
 * Compartments that only fill, and on which nothing depends, such as cumulative cases or deaths.
 * The rest of a scenario can settle while they grow for ever, and they are then infinite.
 */
public final class Counters {
  /** Finds where a start comes to rest. */
  public interface Solver {
    double[][] rest(TheoryDomain domain, Discretisation problem, double[][] start);
  }

  /** A flow at rest below this share of a typical one is the search's own error. */
  private static final double STOPPED = 1e-8;

  private final TheoryDomain domain;
  private final Discretisation problem;
  private final ModelSpec model;
  private final Set<String> read;
  private final boolean circles;
  private final double[][] start;

  public Counters(TheoryDomain domain, Discretisation problem, double[][] start) {
    this.domain = domain;
    this.problem = problem;
    this.start = start;
    model = domain.model();
    read = domain.bindings().readByRates();
    circles = !model.counters().isEmpty() && hasCircles();
  }

  /** Whether people can come back to a compartment, and so pass a named flow again. */
  private boolean hasCircles() {
    SparseMatrix.Builder links = new SparseMatrix.Builder(model.compartments().size());
    for (Flow flow : model.flows()) {
      String to = flow.to();
      if (to != null) {
        links.add(model.indexOf(to), model.indexOf(flow.home()), 1);
      }
    }
    return !model.roads().isEmpty()
        || new StrongComponents(links.build()).count() < model.compartments().size();
  }

  /** Solves for the end; takes which rates may still be running then. */
  public double[][] settle(Predicate<Expr> mayRun, Solver solver) {
    List<String> counters = domain.healthy().stream().filter(c -> mayGrow(c, mayRun)).toList();
    double[][] rest = holding(counters, solver);
    List<String> endless = counters.stream().filter(c -> isGrowing(c, rest)).toList();
    double[][] end = (endless.equals(counters) ? rest : holding(endless, solver)).clone();
    endless.forEach(c -> end[model.indexOf(c)] = limit(c, rest));
    return end;
  }

  private boolean mayGrow(String compartment, Predicate<Expr> mayRun) {
    boolean feedsBack =
        read.contains(compartment)
            || model.flows().stream().anyMatch(flow -> compartment.equals(flow.from()))
            || domain.usesRoads(compartment);
    // A closed population can fill a compartment only so far, but may pass a counter for ever.
    boolean closed =
        model.flows().stream()
            .allMatch(flow -> flow.from() != null && !(circles && compartment.equals(flow.name())));
    return !feedsBack && !closed && mayRun.test(domain.bindings().reaction(compartment));
  }

  private double[][] holding(List<String> counters, Solver solver) {
    if (counters.isEmpty()) {
      return solver.rest(domain, problem, start);
    }
    TheoryDomain held = domain.withoutArrivals(model.flows(), counters::contains);
    return solver.rest(held, held.on(problem.resolution()), start);
  }

  private double[] inflow(String counter, double[][] state) {
    return problem
        .samplerOf(counter)
        .sample(domain.bindings().reaction(counter), problem.named(state, 0));
  }

  /**
   * Sets the flow at rest beside that of a state of the same size, since a counter has any units.
   */
  private boolean isGrowing(String counter, double[][] rest) {
    double least = 1e-3 * Math.max(States.largest(start), States.largest(rest));
    double[][] full = new double[rest.length][];
    Arrays.setAll(
        full,
        c -> Subsystem.filled(rest[c].length, Math.max(least, States.largest(start[c], rest[c]))));
    double typical = States.largest(inflow(counter, full));
    return States.largest(inflow(counter, rest)) > (typical > 0 ? STOPPED * typical : 0);
  }

  /** Gives infinity where the counter runs on, and elsewhere follows it until it has stopped. */
  private double[] limit(String counter, double[][] rest) {
    double[] inflow = inflow(counter, rest);
    boolean[] endless =
        new Subsystem(problem, List.of(counter)).transport(Tilt.NONE).reachable(inflow);
    double[] limit = Subsystem.filled(inflow.length, Double.POSITIVE_INFINITY);
    int[] finite = IntStream.range(0, limit.length).filter(place -> !endless[place]).toArray();
    TimeMarching marching = new TimeMarching(problem, start, domain.pace(problem, start));
    for (boolean moving = finite.length > 0; moving; ) {
      if (!marching.mayGoOn()) {
        throw marching.unsettled();
      }
      double[] later = marching.next()[model.indexOf(counter)];
      moving = false;
      for (int place : finite) {
        moving |= Math.abs(later[place] - limit[place]) > 1e-7 * later[place];
        limit[place] = later[place];
      }
    }
    return limit;
  }
}
