package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Ramps;
import org.epifront.internal.space.mesh.Mesh;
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
  public static boolean mayDifferFromStart(TheoryDomain subject) {
    boolean uneven = !subject.varying().isEmpty() || subject.hasHealthySeeds();
    boolean even =
        !uneven
            && !subject.habitat().isAbsorbing()
            && subject.habitat().shape().isBalanced()
            && subject.movesSymmetrically();
    return subject.healthy().stream()
        .anyMatch(
            c ->
                runsWithoutInfection(subject, subject.bindings().reaction(c))
                    || subject.usesRoads(c)
                    || (!even && !subject.model().movementsOf(c).isEmpty()));
  }

  private static boolean runsWithoutInfection(TheoryDomain subject, Expr rate) {
    return !subject.withoutInfection(rate).is(0);
  }

  /** Relaxes a state whose infected compartments are zero; an endless counter keeps its start. */
  public static double[][] from(TheoryDomain subject, Discretisation problem, double[][] start) {
    double[][] state = withCounters(subject, problem, start).clone();
    Arrays.setAll(state, c -> Double.isInfinite(States.largest(state[c])) ? start[c] : state[c]);
    return state;
  }

  /** The same, but such a counter is infinite. */
  public static double[][] withCounters(
      TheoryDomain subject, Discretisation problem, double[][] start) {
    try {
      return subject.atStart()
          ? start
          : new Counters(subject, problem, start)
              .settle(rate -> runsWithoutInfection(subject, rate), DiseaseFree::rest);
    } catch (ArithmeticException e) {
      throw new ArithmeticException(NoDiseaseFreeState.why(subject, problem, start));
    }
  }

  private static double[][] rest(TheoryDomain subject, Discretisation problem, double[][] start) {
    List<String> changing = changing(subject, problem);
    double[][] state = start.clone();
    for (String compartment : subject.healthy()) {
      if (!changing.contains(compartment) && !problem.movements(compartment).isEmpty()) {
        state = spreadOut(subject, problem, compartment, state);
      }
    }
    double[][] rest =
        changing.isEmpty() ? state : relaxed(subject, problem, changing, state).clone();
    // What the search leaves of a compartment that empties would show as an R0 of 1e-21.
    Arrays.setAll(
        rest,
        c ->
            States.largest(rest[c]) < EMPTIED * States.largest(start[c])
                ? new double[rest[c].length]
                : rest[c]);
    return rest;
  }

  /** Lists the compartments with flows of their own, and the moving ones that drive those flows. */
  private static List<String> changing(TheoryDomain subject, Discretisation problem) {
    Set<String> changing = new HashSet<>();
    // Where an endless habitat is cut off it absorbs, so only spreadOut knows where movers end.
    boolean endless = subject.habitat().shape().isEndless();
    for (String name : subject.healthy()) {
      Expr reaction = subject.withoutInfection(subject.bindings().reaction(name));
      if (!reaction.is(0) || subject.usesRoads(name)) {
        changing.add(name);
      }
      subject.bindings().unmixed(reaction).names().stream()
          .filter(driver -> subject.healthy().contains(driver))
          .filter(driver -> !problem.movements(driver).isEmpty() && !endless)
          .forEach(changing::add);
    }
    return subject.healthy().stream().filter(changing::contains).toList();
  }

  /** Follows the state in time until the rest of the way no longer affects where it ends. */
  private static double[][] relaxed(
      TheoryDomain subject, Discretisation problem, List<String> changing, double[][] start) {
    Subsystem system = new Subsystem(problem, changing);
    double pace = subject.pace(problem, start);
    // A search by slopes sees neither a switch nor a fixed flow that stops when its source is
    // empty.
    boolean smooth = isSmooth(subject);
    double[][] rest = !smooth || isContagious(subject) ? null : system.certainRest(start, pace);
    if (rest != null) {
      return rest;
    }
    TimeMarching course = new TimeMarching(withoutInfection(subject, problem), start, pace);
    while (course.mayGoOn()) {
      double[][] later = system.unpack(system.pack(course.next()), start);
      if (!smooth && course.isStill()) {
        return later;
      }
      rest = smooth && course.isQuiet() ? system.certainRest(later, pace) : null;
      if (rest != null) {
        return rest;
      }
    }
    throw course.unsettled();
  }

  private static boolean isSmooth(TheoryDomain subject) {
    for (Flow flow : subject.bindings().flows()) {
      Expr rate = subject.withoutInfection(flow.rate().expr());
      String from = flow.from();
      if (Ramps.wouldChange(rate, subject.model()::isState)
          || (from != null && !subject.isInfected(from) && flow.stopsAbruptly(rate))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether something else spreads among the healthy, as a rumour does. A search for the steady
   * state would have to creep along with its front.
   */
  private static boolean isContagious(TheoryDomain subject) {
    for (Flow flow : subject.bindings().flows()) {
      String from = flow.from();
      String to = flow.to();
      if (from != null && to != null && !subject.isInfected(to)) {
        Expr rate = subject.withoutInfection(flow.rate().expr());
        if (subject.bindings().onState(Calculus.derivative(rate, from))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Lets nobody into an infected compartment, not even an imported case. */
  static Discretisation withoutInfection(TheoryDomain subject, Discretisation problem) {
    List<Flow> fromHealthy =
        subject.model().flows().stream()
            .filter(flow -> flow.from() == null || !subject.infected().contains(flow.from()))
            .toList();
    return subject.withoutArrivals(fromHealthy, subject::isInfected).on(problem.resolution());
  }

  /** Lets a compartment that only moves come to rest. */
  private static double[][] spreadOut(
      TheoryDomain subject, Discretisation problem, String compartment, double[][] state) {
    int index = subject.model().indexOf(compartment);
    double[] values = state[index];
    double[][] rest = state.clone();
    if (subject.habitat().shape().isEndless()) {
      // It evens out to what lies far away.
      rest[index] = Subsystem.filled(values.length, values[values.length - 1]);
    } else if (subject.habitat().isAbsorbing() && isDiffusing(problem, compartment)) {
      rest[index] = new double[values.length];
    } else if (isDiffusing(problem, compartment)) {
      rest[index] = meansOfPatches(problem, compartment, values);
    } else if (Arrays.stream(values).anyMatch(value -> value > 0)) {
      return new Subsystem(problem, List.of(compartment))
          .steadyState(state, subject.pace(problem, state));
    }
    return rest;
  }

  private static boolean isDiffusing(Discretisation problem, String compartment) {
    return problem.movements(compartment).stream()
        .allMatch(
            move ->
                move.isSymmetric()
                    && !move.diffusivity().isEmpty()
                    && !problem.bindings().expand(move.rate()).is(0));
  }

  /** Averages over each set of cells that diffusion joins. */
  private static double[] meansOfPatches(
      Discretisation problem, String compartment, double[] values) {
    if (Arrays.stream(values).allMatch(value -> value == values[0])) {
      return values;
    }
    Mesh mesh = problem.mesh();
    int[] parent = new int[values.length];
    Arrays.setAll(parent, place -> place);
    problem
        .local(compartment, 0)
        .forEach(
            (row, column, value) -> {
              if (value != 0) {
                parent[root(parent, row)] = root(parent, column);
              }
            });
    double[] totals = new double[values.length];
    double[] volumes = new double[values.length];
    for (int place = 0; place < values.length; place++) {
      totals[root(parent, place)] += mesh.volume(place) * values[place];
      volumes[root(parent, place)] += mesh.volume(place);
    }
    double[] means = new double[values.length];
    Arrays.setAll(means, place -> totals[root(parent, place)] / volumes[root(parent, place)]);
    return means;
  }

  private static int root(int[] parent, int place) {
    int at = place;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
