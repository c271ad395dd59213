package org.epifront.internal.theory.leverage;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.threshold.DriftTilt;

/**
 * Adds up, on one mesh, how products such as wᵀA u change with the parameter's factor at each place
 * and with the healthy there. Rates are differentiated backwards, so that one pass serves all
 * places.
 */
final class Gradient {
  /** The movement's matrix is differenced over this change of the factor. */
  private static final double NUDGE = 1e-4;

  /** By factor: the change for each unit of the field's length or area. */
  final Map<String, double[]> byFactor = new LinkedHashMap<>();

  /** By healthy compartment: the change for a unit more at each place. */
  final Map<String, double[]> byHealthy = new HashMap<>();

  final Discretisation problem;
  private final MarkedParameter marked;
  private final Bindings open;
  private final Set<String> healthy;
  private final Map<Expr, Map<String, Expr>> gradients = new HashMap<>();
  private final Map<Expr, List<Slope>> slopes = new HashMap<>();
  private final Map<String, List<Discretisation>> nudged = new HashMap<>();
  private Function<String, StateSampler> samplers;
  private double time;

  /** Takes the healthy compartments whose effect is wanted too. */
  Gradient(MarkedParameter marked, Discretisation problem, Collection<String> healthy) {
    this.marked = marked;
    this.problem = problem;
    this.healthy = Set.copyOf(healthy);
    open = marked.open().bindings();
    samplers = problem.at(Map.of());
    marked
        .factors()
        .keySet()
        .forEach(factor -> byFactor.put(factor, new double[problem.mesh().size()]));
    healthy.forEach(name -> byHealthy.put(name, new double[problem.meshOf(name).size()]));
  }

  /** Sets the disease-free state, by name, and the time at which the rates are read. */
  void at(Map<String, double[]> state, double now) {
    samplers = problem.at(state);
    time = now;
  }

  private double[] times(double[] weights, Expr factor, String compartment) {
    return MathArrays.ebeMultiply(
        weights,
        new Slopes(problem.bindings())
            .sample(marked.closed(factor, time), samplers.apply(compartment)));
  }

  /** Adds the gradient of the sum of weights × a formula, over a compartment's places. */
  void add(Expr formula, double[] weights, String compartment) {
    Predicate<String> wanted =
        name -> byFactor.containsKey(name) || healthy.contains(name) || open.nearby(name) != null;
    gradients
        .computeIfAbsent(formula, key -> Calculus.gradient(formula, wanted))
        .forEach(
            (name, slope) -> {
              double[] change = times(weights, slope, compartment);
              ModelSpec.Nearby near = open.nearby(name);
              if (near != null) {
                add(
                    near.source().expr(),
                    problem.coupling(near.mixing()).transposed().times(change),
                    compartment);
              } else if (healthy.contains(name)) {
                Vectors.addScaled(Objects.requireNonNull(byHealthy.get(name)), 1, change);
              } else {
                credit(name, compartment, change);
              }
            });
  }

  private void credit(String factor, String compartment, double[] amounts) {
    Mesh mesh = problem.meshOf(compartment);
    double[] densities =
        IntStream.range(0, amounts.length)
            .mapToDouble(place -> amounts[place] / mesh.volume(place))
            .toArray();
    Vectors.addScaled(Objects.requireNonNull(byFactor.get(factor)), 1, mesh.inField(densities));
  }

  /**
   * Adds the gradient of wᵀA u, where A linearises some flows of the infected; returns the product.
   */
  double addLinearised(
      Function<String, Expr> flows, Subsystem infected, double[] left, double[] right) {
    double product = 0;
    for (String name : infected.names) {
      for (Slope slope :
          slopes.computeIfAbsent(
              flows.apply(name), rate -> open.slopes(rate, marked.open()::isInfected))) {
        List<Slope.Link> links = slope.links();
        // What each factor multiplies, from the outermost in.
        double[][] inputs = new double[links.size() + 1][];
        inputs[links.size()] = infected.part(right, slope.compartment());
        for (int k = links.size() - 1; k >= 0; k--) {
          inputs[k] =
              problem
                  .coupling(links.get(k).mixing())
                  .times(times(inputs[k + 1], links.get(k).inner(), name));
        }
        double[] weights = infected.part(left, name);
        for (int k = 0; k <= links.size(); k++) {
          Expr factor = k == 0 ? slope.outer() : links.get(k - 1).inner();
          add(factor, MathArrays.ebeMultiply(weights, inputs[k]), name);
          weights = times(weights, factor, name);
          product += k == 0 ? Vectors.dot(weights, inputs[0]) : 0;
          weights =
              k == links.size()
                  ? weights
                  : problem.coupling(links.get(k).mixing()).transposed().times(weights);
        }
      }
    }
    return product;
  }

  /**
   * Adds the gradient of wᵀL u, where L is all the movement of some compartments. A journey counts
   * for its origin, whose rate it has; a flux between two cells counts half for each.
   */
  void addMovement(Subsystem system, double[] left, double[] right, DriftTilt tilt) {
    for (String factor : byFactor.keySet()) {
      List<String> names = marked.movedBy(factor::equals, system.names);
      if (names.isEmpty()) {
        continue;
      }
      List<Discretisation> pair =
          nudged.computeIfAbsent(
              factor,
              key ->
                  DoubleStream.of(1 + NUDGE, 1 - NUDGE)
                      .mapToObj(
                          value -> problem.with(marked.scaled(List.of(factor), value).bindings()))
                      .toList());
      Subsystem up = new Subsystem(pair.get(0), names, time);
      BlockOperator change =
          up.transport(Tilt.NONE)
              .combine(
                  0.5 / NUDGE,
                  new Subsystem(pair.get(1), names, time).transport(Tilt.NONE),
                  -0.5 / NUDGE);
      int[] unknowns =
          names.stream()
              .flatMapToInt(
                  name ->
                      IntStream.range(0, problem.meshOf(name).size())
                          .map(place -> system.offset(name) + place))
              .toArray();
      DriftTilt own = tilt.restricted(unknowns);
      double[] w = Vectors.pick(left, unknowns);
      double[] u = Vectors.pick(right, unknowns);
      double[] amounts = MathArrays.ebeMultiply(own.removedFrom(change).transposed().times(w), u);
      for (String name : names) {
        if (problem.mesh().habitat().isContinuous()) {
          SparseMatrix fluxes =
              pair.get(0)
                  .local(name, time)
                  .combine(0.5 / NUDGE, pair.get(1).local(name, time), -0.5 / NUDGE);
          Mesh mesh = problem.meshOf(name);
          int first = up.offset(name);
          fluxes.forEach(
              (to, from, value) -> {
                int i = first + to;
                int j = first + from;
                double half =
                    value
                        * u[j]
                        * (w[i] * own.ratio(i, j) - w[j] * mesh.volume(to) / mesh.volume(from))
                        / 2;
                amounts[i] += half;
                amounts[j] -= half;
              });
        }
        credit(factor, name, up.part(amounts, name));
      }
    }
  }
}
