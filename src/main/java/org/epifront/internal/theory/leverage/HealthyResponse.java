package org.epifront.internal.theory.leverage;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.epifront.internal.theory.threshold.DriftTilt;
import org.epifront.internal.theory.threshold.HealthyCycle;

/**
 * What a parameter does to R0 by moving the disease-free state, as a rate of vaccination does. One
 * solve with the transposed Jacobian of the healthy serves all places.
 */
final class HealthyResponse {
  private static final double NUDGE = 1e-3;

  private final MarkedParameter marked;

  /** The healthy compartments that the parameter can move and a rate reads; most often none. */
  final List<String> names;

  HealthyResponse(MarkedParameter marked) {
    this.marked = marked;
    TheoryDomain open = marked.open();
    Bindings bindings = open.bindings();
    Set<String> read = bindings.readByRates();
    List<String> healthy =
        open.healthy().stream().filter(c -> read.contains(c) || open.usesRoads(c)).toList();
    boolean moved =
        !marked.movedBy(marked.factors()::containsKey, healthy).isEmpty()
            || bindings.scenario().seeds().stream()
                .anyMatch(
                    seed ->
                        healthy.contains(seed.compartment())
                            && marked.isIn(bindings.expand(seed.amount())))
            || healthy.stream()
                .anyMatch(
                    c ->
                        marked.isIn(bindings.start(c))
                            || marked.isIn(
                                bindings.unmixed(open.withoutInfection(bindings.reaction(c)))));
    if (moved && HealthyCycle.existsIn(marked.domain())) {
      throw marked.refusal("changes the healthy, who have seasons of their own");
    }
    names = moved ? healthy : List.of();
  }

  /**
   * Turns the gradient by the healthy into one by the factors, and returns the total that it adds.
   */
  double addTo(Gradient gradient, double[][] state) {
    TheoryDomain still = marked.domain().frozenAt(0);
    Discretisation problem = gradient.problem.with(still.bindings());
    Subsystem healthy = new Subsystem(problem, names);
    BlockOperator jacobian = healthy.jacobian(healthy.transport(Tilt.NONE), state).transposed();
    // As the shift vanishes, shift × the inverse keeps what the healthy conserve, which their start
    // sets, and the inverse of the rest answers to their rates. A second solve removes its first
    // order.
    double shift =
        1e-8 * still.pace(problem, state) + 1e-11 * Vectors.largest(jacobian.near().values());
    LinearSolver solver = new LinearSolver(jacobian.exact().shifted(shift, -1));
    UnaryOperator<double[]> kept = vector -> MathArrays.scale(shift, solver.solve(vector));
    double[] wanted = byHealthy(gradient);
    double[] conserved = kept.apply(kept.apply(wanted));
    double[] answer = solver.solve(MathArrays.ebeSubtract(wanted, conserved));
    answer = MathArrays.ebeSubtract(answer, kept.apply(kept.apply(answer)));
    Vectors.addScaled(answer, 1, kept.apply(answer));

    double before = Leverage.total(gradient.byFactor.values(), problem.mesh());
    gradient.at(problem.named(state, 0), 0);
    Bindings open = marked.open().bindings();
    for (String name : names) {
      gradient.add(
          marked.open().withoutInfection(open.reaction(name)), healthy.part(answer, name), name);
      gradient.add(open.start(name), healthy.part(conserved, name), name);
    }
    gradient.addMovement(healthy, answer, healthy.pack(state), DriftTilt.NONE);
    return Leverage.total(gradient.byFactor.values(), problem.mesh()) - before;
  }

  double[] byHealthy(Gradient gradient) {
    return names.stream()
        .flatMapToDouble(
            name -> Arrays.stream(Objects.requireNonNull(gradient.byHealthy.get(name))))
        .toArray();
  }

  /**
   * Refuses unless the disease-free state, found anew, moves as the Jacobian said. It does not
   * where it depends on the way there, as when two flows compete for people who never come back.
   */
  void confirm(Discretisation problem, double[] byHealthy, double total, double size) {
    double found = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      TheoryDomain moved = marked.scaled(marked.factors().keySet(), 1 + sign * NUDGE);
      Discretisation there = problem.with(moved.bindings());
      found +=
          sign
              * Vectors.dot(
                  byHealthy,
                  new Subsystem(there, names)
                      .pack(DiseaseFree.from(moved, there, moved.healthyStart(there))))
              / (2 * NUDGE);
    }
    if (!(Math.abs(found - total) <= 1e-3 * Math.abs(total) + 1e-4 * size)) {
      throw marked.refusal(
          "moves the disease-free state in a way that depends on how the healthy get there");
    }
  }
}
