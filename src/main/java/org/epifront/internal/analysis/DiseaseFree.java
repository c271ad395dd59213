package org.epifront.internal.analysis;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.mesh.Mesh;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.spec.HabitatSpec;
import org.epifront.internal.spec.Movement;

/** Finds the state to which the healthy compartments relax when nobody is infected. */
final class DiseaseFree {
  private DiseaseFree() {}

  /** Relaxes a state whose infected compartments are zero. */
  static double[][] from(Subject subject, Discretisation problem, double[][] start) {
    List<String> changing =
        subject.healthy().stream()
            .filter(
                c ->
                    !Calculus.atZero(subject.bindings().reaction(c), subject::isInfected).is(0)
                        || usesRoads(subject, c))
            .toList();
    double[][] state = start.clone();
    try {
      for (String compartment : subject.healthy()) {
        if (!changing.contains(compartment) && !problem.movements(compartment).isEmpty()) {
          state = spreadOut(subject, problem, compartment, state);
        }
      }
      return changing.isEmpty()
          ? state
          : new Subsystem(problem, changing).steadyState(state, subject.pace(problem, state));
    } catch (ArithmeticException e) {
      throw new ArithmeticException(
          "No disease-free state was found: without infection the population does not settle. Check"
              + " that births and deaths balance. "
              + e.getMessage());
    }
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
