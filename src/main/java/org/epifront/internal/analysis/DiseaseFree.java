package org.epifront.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.mesh.Mesh;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.HabitatSpec;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ModelSpec.Transition;
import org.epifront.internal.spec.Movement;
import org.epifront.internal.spec.Problem;
import org.epifront.internal.spec.RatesPerHead;

/** Finds the state to which the healthy compartments relax when nobody is infected. */
final class DiseaseFree {
  private DiseaseFree() {}

  /** Relaxes a state whose infected compartments are zero. */
  static double[][] from(Subject subject, Discretisation problem, double[][] start) {
    List<String> changing = changing(subject, problem);
    try {
      double[][] state = start.clone();
      for (String compartment : subject.healthy()) {
        if (!changing.contains(compartment) && !problem.movements(compartment).isEmpty()) {
          state = spreadOut(subject, problem, compartment, state);
        }
      }
      return changing.isEmpty() ? state : relaxed(subject, problem, changing, state);
    } catch (ArithmeticException e) {
      throw new ArithmeticException(
          "No disease-free state was found: without infection the population does not settle. "
              + RatesPerHead.doubt(subject.bindings(), flow -> true)
                  .orElse("Check that births and deaths balance. " + e.getMessage()));
    }
  }

  /** Lists the compartments with flows of their own, and the moving ones that drive those flows. */
  private static List<String> changing(Subject subject, Discretisation problem) {
    Set<String> changing = new HashSet<>();
    // The far end of a tree absorbs, so only spreadOut knows where its movers end.
    boolean onTree = subject.habitat().kind() == HabitatSpec.Kind.TREE;
    for (String name : subject.healthy()) {
      Expr reaction = Calculus.atZero(subject.bindings().reaction(name), subject::isInfected);
      if (!reaction.is(0) || usesRoads(subject, name)) {
        changing.add(name);
      }
      reaction.names().stream()
          .map(subject.model()::compartmentBehind)
          .filter(driver -> subject.healthy().contains(driver))
          .filter(driver -> !problem.movements(driver).isEmpty() && !onTree)
          .forEach(changing::add);
    }
    return subject.healthy().stream().filter(changing::contains).toList();
  }

  /** Follows the state in time until the rest of the way no longer affects where it ends. */
  private static double[][] relaxed(
      Subject subject, Discretisation problem, List<String> changing, double[][] start) {
    Subsystem system = new Subsystem(problem, changing);
    double pace = subject.pace(problem, start);
    double[][] rest = isContagious(subject) ? null : system.certainRest(start, pace);
    if (rest != null) {
      return rest;
    }
    Course course = new Course(withoutInfection(subject, problem), start, pace);
    while (course.mayGoOn()) {
      double[][] later = system.unpack(system.pack(course.next()), start);
      rest = course.isQuiet() ? system.certainRest(later, pace) : null;
      if (rest != null) {
        return rest;
      }
    }
    throw course.unsettled();
  }

  /**
   * Whether something else spreads among the healthy, as a rumour does. A search for the steady
   * state would have to creep along with its front.
   */
  private static boolean isContagious(Subject subject) {
    List<Transition> flows = subject.model().transitions();
    for (int k = 0; k < flows.size(); k++) {
      String from = flows.get(k).from();
      String to = flows.get(k).to();
      if (from != null && to != null && !subject.isInfected(to)) {
        Expr rate = Calculus.atZero(subject.bindings().rates().get(k), subject::isInfected);
        if (subject.bindings().onState(Calculus.derivative(rate, from))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Lets nobody into an infected compartment, not even an imported case. */
  private static Discretisation withoutInfection(Subject subject, Discretisation problem) {
    ModelSpec model = subject.model();
    List<Transition> flows = new ArrayList<>();
    for (Transition flow : model.transitions()) {
      String from = flow.from();
      String to = flow.to();
      if (from != null && subject.isInfected(from)) {
        continue;
      }
      if (to == null || !subject.isInfected(to)) {
        flows.add(flow);
      } else if (from != null) {
        flows.add(new Transition(from, null, flow.rate(), false));
      }
    }
    Problem whole = subject.bindings().problem();
    Problem healthy =
        new Problem(
            new ModelSpec(
                model.compartments(), flows, model.moves(), model.nearby(), model.roads()),
            whole.habitat(),
            whole.values(),
            whole.starts(),
            whole.seeds());
    return new Discretisation(Bindings.of(healthy.withoutUnusedValues()), problem.resolution());
  }

  private static boolean usesRoads(Subject subject, String compartment) {
    return subject.model().roads().stream()
        .anyMatch(
            road -> road.compartment().equals(compartment) || road.onRoad().equals(compartment));
  }

  /** Lets a compartment that only moves come to rest. */
  private static double[][] spreadOut(
      Subject subject, Discretisation problem, String compartment, double[][] state) {
    int index = subject.model().indexOf(compartment);
    double[] values = state[index];
    double[][] rest = state.clone();
    if (subject.habitat().kind() == HabitatSpec.Kind.TREE) {
      // The infinite tree evens out to what lies far away.
      rest[index] = Subsystem.filled(values.length, values[values.length - 1]);
    } else if (subject.habitat().edge() == HabitatSpec.Edge.ABSORBING
        && isDiffusing(problem, compartment)) {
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
                move instanceof Movement.Diffusion d && !problem.bindings().expand(d.xx()).is(0));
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
