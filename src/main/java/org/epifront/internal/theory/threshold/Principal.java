package org.epifront.internal.theory.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.theory.system.Mode;
import org.epifront.internal.theory.system.States;
import org.jspecify.annotations.Nullable;

/** A principal eigenvalue in the limit of fine grids, with its mode on each grid that was used. */
public record Principal(ValueWithError value, Linearised finest, List<Mode> modes) {
  public static Principal growth(GridSequence grids) {
    double floor = grids.level(0).slowGrowth();
    return of(
        grids,
        "growth rate",
        floor,
        (linear, guess) -> linear.growth(Tilt.NONE, guess, grids.tolerance(floor)));
  }

  public static Principal reproduction(GridSequence grids) {
    return of(grids, "R0", 0, (linear, guess) -> linear.reproduction(guess, grids.tolerance(0)));
  }

  private static Principal of(
      GridSequence grids,
      String what,
      double floor,
      BiFunction<Linearised, double @Nullable [], Mode> solver) {
    List<Mode> modes = new ArrayList<>();
    for (int level = grids.coarsest(); level < 0; level++) {
      modes.add(solver.apply(grids.level(level), grids.guess(level, modes)));
    }
    ValueWithError limit =
        grids.limit(
            what,
            floor,
            level -> {
              modes.add(solver.apply(grids.level(level), grids.guess(level, modes)));
              return modes.get(modes.size() - 1).estimate();
            });
    List<Mode> used = modes.subList(-grids.coarsest(), modes.size());
    return new Principal(limit, grids.level(used.size() - 1), used);
  }

  /** Gives the eigenfunction, by infected compartment. */
  public Frame frame(String title, String featured) {
    Discretisation problem = finest.infected.problem;
    List<String> names = finest.infected.names;
    double[][] state =
        finest.infected.unpack(
            Arrays.stream(finest.untilted(modes.get(modes.size() - 1).vector()))
                .map(value -> Math.max(0, value))
                .toArray(),
            finest.state);
    Frame frame =
        new Frame(
            title,
            problem.bindings(),
            Double.NaN,
            names,
            names.stream().map(problem::meshOf).toList(),
            names.stream()
                .map(name -> state[problem.model().indexOf(name)])
                .toArray(double[][]::new),
            featured);
    // What is shown is the sum over groups and stages, so that has the maximum 1.
    double top = States.largest(frame.holding(frame.shown()).values());
    Arrays.stream(frame.values()).forEach(values -> Vectors.divide(values, top));
    return frame;
  }
}
