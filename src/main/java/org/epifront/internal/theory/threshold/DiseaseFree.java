package org.epifront.internal.theory.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Ramps;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.States;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;

/** Finds the state to which the healthy compartments relax when nobody is infected. */
public final class DiseaseFree {
  private static final double EMPTIED = 1e-12;

  private DiseaseFree() {}

  /** Whether the healthy may settle anywhere but where they start. */
  public static boolean mayDifferFromStart(TheoryDomain domain) {
    boolean uneven = !domain.varying().isEmpty() || domain.hasHealthySeeds();
    boolean even =
        !uneven
            && !domain.habitat().isAbsorbing()
            && domain.habitat().shape().isBalanced()
            && domain.movesSymmetrically(domain.healthy());
    return domain.healthy().stream()
        .anyMatch(
            c ->
                runsWithoutInfection(domain, domain.bindings().reaction(c))
                    || domain.usesRoads(c)
                    || (!even && !domain.model().movementsOf(c).isEmpty()));
  }

  /** Whether something has spread among the healthy and stopped, so that its way decided a rest. */
  static boolean hasBurntOut(TheoryDomain domain, Discretisation problem, double[][] rest) {
    List<Flow> contagions =
        domain.atStart() || domain.isSeasonal() ? List.of() : contagions(domain);
    if (contagions.isEmpty()
        || domain.healthy().stream().allMatch(c -> problem.movements(c).isEmpty())) {
      return false;
    }
    Map<String, double[]> named = problem.named(rest, 0);
    double least = 1e-8 * domain.pace(problem, rest) * States.largest(rest);
    return contagions.stream()
        .anyMatch(flow -> Vectors.largest(problem.rate(flow, named, 0)) <= least);
  }

  private static boolean runsWithoutInfection(TheoryDomain domain, Expr rate) {
    return !domain.withoutInfection(rate).is(0);
  }

  /** Relaxes a state whose infected compartments are zero; an endless counter keeps its start. */
  public static double[][] from(TheoryDomain domain, Discretisation problem, double[][] start) {
    return finite(withCounters(domain, problem, start), start);
  }

  /** The same from the healthy start, with careful steps in time however large the mesh. */
  static double[][] precisely(TheoryDomain domain, Discretisation problem) {
    double[][] start = domain.healthyStart(problem);
    return finite(settled(domain, problem, start, true), start);
  }

  private static double[][] finite(double[][] rest, double[][] start) {
    double[][] state = rest.clone();
    Arrays.setAll(state, c -> Double.isInfinite(States.largest(state[c])) ? start[c] : state[c]);
    return state;
  }

  /** Relaxes a state whose infected compartments are zero; an endless counter is infinite. */
  public static double[][] withCounters(
      TheoryDomain domain, Discretisation problem, double[][] start) {
    if (HealthyCycle.existsIn(domain)) {
      return new HealthyCycle(domain, problem, start).settled(start);
    }
    if (domain.isSeasonal() && mayDifferFromStart(domain)) {
      TheoryDomain still = domain.frozenAt(0);
      return withCounters(still, problem.with(still.bindings()), start);
    }
    return domain.atStart() || domain.isSeasonal() ? start : settled(domain, problem, start, false);
  }

  private static double[][] settled(
      TheoryDomain domain, Discretisation problem, double[][] start, boolean precise) {
    try {
      return new Counters(domain, problem, start)
          .settle(
              rate -> runsWithoutInfection(domain, rate),
              (held, on, from) -> rest(held, on, from, precise));
    } catch (ArithmeticException e) {
      throw new ArithmeticException(NoDiseaseFreeState.why(domain, problem, start));
    }
  }

  private static double[][] rest(
      TheoryDomain domain, Discretisation problem, double[][] start, boolean precise) {
    List<String> changing = changing(domain, problem);
    double[][] state = start.clone();
    Dispersed dispersed = new Dispersed(domain, problem, start);
    for (String compartment : domain.healthy()) {
      if (!changing.contains(compartment) && !problem.movements(compartment).isEmpty()) {
        state[domain.model().indexOf(compartment)] = dispersed.of(compartment);
      }
    }
    double[][] rest =
        staysEmpty(domain, changing, state)
            ? state
            : relaxed(domain, problem, changing, state, precise).clone();
    // What the search leaves of a compartment that empties would show as an R0 of 1e-21.
    Arrays.setAll(
        rest,
        c ->
            States.largest(rest[c]) < EMPTIED * States.largest(start[c])
                ? new double[rest[c].length]
                : rest[c]);
    return rest;
  }

  /**
   * Whether nothing fills some compartments that are empty, as a hospital is before an outbreak.
   */
  private static boolean staysEmpty(TheoryDomain domain, List<String> names, double[][] state) {
    Set<String> empty = new HashSet<>(names);
    return names.stream()
        .allMatch(
            name ->
                States.largest(state[domain.model().indexOf(name)]) == 0
                    && domain
                        .bindings()
                        .without(
                            domain.bindings().reaction(name),
                            c -> empty.contains(c) || domain.isInfected(c))
                        .is(0));
  }

  /** Lists the compartments with flows of their own, and the moving ones that drive those flows. */
  private static List<String> changing(TheoryDomain domain, Discretisation problem) {
    Set<String> changing = new HashSet<>();
    // Where an endless habitat is cut off it absorbs, so only Dispersed knows where movers end.
    boolean endless = domain.habitat().shape().isEndless();
    for (String name : domain.healthy()) {
      Expr reaction = domain.withoutInfection(domain.bindings().reaction(name));
      if (!reaction.is(0) || domain.usesRoads(name)) {
        changing.add(name);
      }
      domain.bindings().unmixed(reaction).names().stream()
          .filter(driver -> domain.healthy().contains(driver))
          .filter(driver -> !problem.movements(driver).isEmpty() && !endless)
          .forEach(changing::add);
    }
    return domain.healthy().stream().filter(changing::contains).toList();
  }

  /** Follows the state in time until the rest of the way no longer affects where it ends. */
  private static double[][] relaxed(
      TheoryDomain domain,
      Discretisation problem,
      List<String> changing,
      double[][] start,
      boolean precise) {
    Subsystem system = new Subsystem(problem, changing);
    double pace = domain.pace(problem, start);
    // A search by slopes sees neither a switch nor a fixed flow that stops when its source is
    // empty.
    boolean smooth = isSmooth(domain);
    double[][] rest =
        smooth && contagions(domain).isEmpty() ? system.certainRest(start, pace) : null;
    if (rest != null) {
      return rest;
    }
    TimeMarching marching = new TimeMarching(withoutInfection(domain, problem), start, pace);
    if (precise) {
      marching.bePrecise();
    }
    while (marching.mayGoOn()) {
      double[][] later = system.unpack(system.pack(marching.next()), start);
      if (!smooth && marching.isStill()) {
        return later;
      }
      rest = smooth && marching.isQuiet() ? system.certainRest(later, pace) : null;
      if (rest != null) {
        return rest;
      }
    }
    throw marching.unsettled();
  }

  private static boolean isSmooth(TheoryDomain domain) {
    for (Flow flow : domain.bindings().flows()) {
      Expr rate = domain.withoutInfection(flow.rate().expr());
      String from = flow.from();
      if (Ramps.wouldChange(rate, domain.model()::isState)
          || (from != null && !domain.isInfected(from) && flow.stopsAbruptly(rate))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Lists the flows by which something else spreads among the healthy, as a rumour does. A search
   * for the steady state would have to creep along with its front.
   */
  private static List<Flow> contagions(TheoryDomain domain) {
    List<Flow> contagions = new ArrayList<>();
    for (Flow flow : domain.bindings().flows()) {
      String from = flow.from();
      String to = flow.to();
      if (from != null && to != null && !domain.isInfected(to)) {
        Expr rate = domain.withoutInfection(flow.rate().expr());
        if (domain.bindings().onState(Calculus.derivative(rate, from))) {
          contagions.add(flow);
        }
      }
    }
    return contagions;
  }

  /** Lets nobody into an infected compartment, not even an imported case. */
  public static Discretisation withoutInfection(TheoryDomain domain, Discretisation problem) {
    List<Flow> fromHealthy =
        domain.model().flows().stream()
            .filter(flow -> flow.from() == null || !domain.infected().contains(flow.from()))
            .toList();
    return domain.withoutArrivals(fromHealthy, domain::isInfected).on(problem.resolution());
  }
}
