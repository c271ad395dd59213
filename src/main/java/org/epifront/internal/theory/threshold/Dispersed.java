package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;

/** Finds where compartments that only move come to rest. */
final class Dispersed {
  private final TheoryDomain domain;
  private final Discretisation problem;
  private final double[][] start;

  /** By way of moving: the rest of a total of 1, where that does not depend on the start. */
  private final Map<List<Movement>, double[]> stationary = new HashMap<>();

  Dispersed(TheoryDomain domain, Discretisation problem, double[][] start) {
    this.domain = domain;
    this.problem = problem;
    this.start = start;
  }

  double[] of(String compartment) {
    double[] values = start[domain.model().indexOf(compartment)];
    if (domain.habitat().shape().isEndless()) {
      // It evens out to what lies far away.
      return Subsystem.filled(values.length, values[values.length - 1]);
    }
    if (isDiffusing(compartment)) {
      return domain.habitat().isAbsorbing()
          ? new double[values.length]
          : meansOfPatches(compartment, values);
    }
    return Vectors.largest(values) > 0 ? followed(compartment, values) : values;
  }

  /** Groups that travel alike share one search, if everyone ends up in the same places. */
  private double[] followed(String compartment, double[] values) {
    double total = problem.mesh().total(values);
    List<Movement> movements =
        problem.movements(compartment).stream().map(problem.bindings()::bound).toList();
    double[] shape = stationary.get(movements);
    if (shape != null) {
      return Arrays.stream(shape).map(share -> share * total).toArray();
    }
    Subsystem system = new Subsystem(problem, List.of(compartment));
    SparseMatrix moves = system.transport(Tilt.NONE).near();
    double pace = Vectors.largest(moves.values());
    if (pace == 0) {
      return values;
    }
    double[] rest = system.steadyState(start, pace)[domain.model().indexOf(compartment)];
    if (!domain.habitat().isAbsorbing() && hasOneEnd(moves, rest)) {
      stationary.put(movements, Arrays.stream(rest).map(value -> value / total).toArray());
    }
    return rest;
  }

  /** Whether every place leads to the fullest. */
  private static boolean hasOneEnd(SparseMatrix moves, double[] rest) {
    double most = Vectors.largest(rest);
    double[] fullest = new double[rest.length];
    fullest[
            IntStream.range(0, rest.length)
                .filter(place -> rest[place] == most)
                .findFirst()
                .orElse(0)] =
        1;
    boolean[] leading = BlockOperator.of(moves.transpose()).reachable(fullest);
    return IntStream.range(0, rest.length).allMatch(place -> leading[place]);
  }

  private boolean isDiffusing(String compartment) {
    return problem.movements(compartment).stream()
        .allMatch(
            move ->
                move.isSymmetric()
                    && !move.diffusivity().isEmpty()
                    && !problem.bindings().expand(move.rate()).is(0));
  }

  /** Averages over each set of cells that diffusion joins. */
  private double[] meansOfPatches(String compartment, double[] values) {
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
