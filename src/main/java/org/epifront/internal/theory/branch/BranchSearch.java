package org.epifront.internal.theory.branch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.spec.Expansion;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.theory.system.States;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.jspecify.annotations.Nullable;

/**
 * Finds the branches on one mesh: those through the disease-free state and through where heavy
 * seeds come to rest, and all that meet them at thresholds.
 */
final class BranchSearch {
  /** A branch, within the range and beyond. */
  record Curve(Corrector corrector, List<Node> nodes) {}

  /** Odd ones, since a threshold is often a round number. */
  private static final double[] POSITIONS = {0.5137, 0.9713, 0.0291, 0.7477, 0.2531};

  private static final double[] SEEDS = {0.9, 0.05};
  private static final int FEW_UNKNOWNS = 70;
  private static final int MOST_CURVES = 24;
  private static final double FIRST_STEP = 1e-2;

  private final SteadyEquations equations;
  private final Map<BitSet, Corrector> correctors = new HashMap<>();
  private final List<Curve> curves = new ArrayList<>();

  /** Steady states whose branches are still to be followed, unless they are known by then. */
  private final Deque<double[]> pending = new ArrayDeque<>();

  private final double[] scales;

  BranchSearch(SteadyEquations equations) {
    this.equations = equations;
    SteadyEquations.Instance middle = equations.at(0.5);
    middle.problem.checkRates(middle.start(), 0);
    int tries = middle.system.size() <= FEW_UNKNOWNS ? POSITIONS.length : 3;
    for (int k = 0; k < tries; k++) {
      addRests(POSITIONS[k]);
    }
    if (pending.isEmpty()) {
      // It says why there is no disease-free state.
      DiseaseFree.from(middle.domain, middle.problem, middle.start());
      throw new ArithmeticException(
          "No steady state was found in the range of "
              + equations.range.name()
              + ". Simulate to see what the scenario does.");
    }
    double[][] states = pending.stream().map(Corrector::state).toArray(double[][]::new);
    scales = middle.system.scales(1e-3 * States.largest(states), states);
  }

  private void addRests(double position) {
    SteadyEquations.Instance at = equations.at(position);
    double[][] healthy = at.start();
    try {
      healthy = at.domain.hasImports() ? healthy : DiseaseFree.from(at.domain, at.problem, healthy);
      addRest(at, healthy, position);
    } catch (ArithmeticException none) {
      // The infection may hold a population in check that would grow for ever without it.
      healthy = at.start();
    }
    for (double seed : SEEDS) {
      addRest(at, at.domain.seeded(healthy, seed), position);
    }
    // A strain that another excludes is seen only on its own.
    Expansion expansion = at.domain.bindings().expansion();
    List<String> strains =
        expansion.compartmentsOf(
            at.domain.model().flows().stream().filter(Flow::infection).map(Flow::to).toList());
    for (String strain : strains.size() > 1 ? strains : List.<String>of()) {
      addRest(
          at,
          at.domain.seeded(healthy, SEEDS[0], c -> expansion.part(c).compartment().equals(strain)),
          position);
    }
  }

  private void addRest(SteadyEquations.Instance at, double[][] from, double position) {
    double[] rest;
    try {
      rest =
          at.system.pack(
              at.system.steadyState(
                  from,
                  at.domain.pace(at.problem, from),
                  newton ->
                      newton.roughly(
                          matrix ->
                              LinearSolver.coupled(
                                  matrix, unknown -> unknown % equations.places()))));
    } catch (ArithmeticException notFound) {
      return;
    }
    // What the search leaves of a strain that dies out is no part of the state.
    double[] sizes = at.system.scales(Double.MIN_NORMAL, rest);
    double least = 1e-7 * Math.max(Vectors.largest(rest), States.largest(from));
    double[] point = Arrays.copyOf(rest, rest.length + 1);
    Arrays.setAll(
        point,
        i ->
            i == rest.length
                ? position
                : equations.multiplying[i] && rest[i] < Math.max(least, 1e-7 * sizes[i])
                    ? 0
                    : rest[i]);
    pending.add(point);
  }

  List<Curve> curves() {
    int invaded = 0;
    while (!pending.isEmpty() || invaded < curves.size()) {
      if (invaded < curves.size()) {
        Curve curve = curves.get(invaded++);
        curve.nodes().stream()
            .filter(node -> node.kind().equals(Node.THRESHOLD))
            .forEach(node -> invade(curve.corrector(), node.point()));
      } else {
        followBothWays(pending.remove());
      }
    }
    return curves;
  }

  private Corrector correctorAt(double[] point) {
    return correctors.computeIfAbsent(
        equations.support(Corrector.state(point), Corrector.position(point)),
        support -> new Corrector(equations, support, scales));
  }

  private boolean isKnown(Corrector corrector, double[] point) {
    return curves.stream()
        .filter(curve -> curve.corrector().equals(corrector))
        .map(Curve::nodes)
        .anyMatch(
            nodes ->
                IntStream.range(1, nodes.size())
                    .anyMatch(
                        k ->
                            Continuation.isBetween(
                                corrector, point, nodes.get(k - 1).point(), nodes.get(k).point())));
  }

  private List<Node> follow(Corrector corrector, double[] point, double[] tangent, double step) {
    return new Continuation(
            corrector, new Corrector.Found(point, tangent), step, this::thresholdNear)
        .follow();
  }

  private void add(Corrector corrector, List<Node> nodes) {
    curves.add(new Curve(corrector, nodes));
    if (curves.size() > MOST_CURVES) {
      throw new IllegalStateException(
          "There are more than "
              + MOST_CURVES
              + " branches, as when many places or groups have epidemics of their own. Let the"
              + " infected travel between them, or take one at a time.");
    }
  }

  private void followBothWays(double[] guess) {
    Corrector corrector = correctorAt(guess);
    Corrector.Found found = corrector.atPosition(guess);
    // A seed that has all but died out leads to a branch that lacks it, and that has its own seed.
    if (corrector.isSpent(found == null ? guess : found.point(), found == null ? 0.04 : 1e-4)) {
      return;
    }
    if (found == null) {
      throw corrector.lost(guess);
    }
    if (isKnown(corrector, found.point())) {
      return;
    }
    List<Node> onward = follow(corrector, found.point(), found.tangent(), FIRST_STEP);
    List<Node> nodes = new ArrayList<>();
    if (onward.size() == 1 || !onward.get(onward.size() - 1).equals(onward.get(0))) {
      nodes.addAll(
          follow(corrector, found.point(), MathArrays.scale(-1, found.tangent()), FIRST_STEP));
      Collections.reverse(nodes);
      nodes.remove(nodes.size() - 1);
    }
    nodes.addAll(onward);
    add(corrector, nodes);
  }

  /**
   * Steps off a threshold along the shape of what invades there, if that leads to steady states.
   */
  private void invade(Corrector parent, double[] threshold) {
    if (parent.absent.length == 0) {
      return;
    }
    Perron.Eigenpair invasion = parent.invasion(threshold);
    double[] direction = Vectors.spread(invasion.vector(), parent.absent, threshold.length);
    // The parameter may move far for a small amount, if the range is narrow.
    for (double amount = FIRST_STEP / 2;
        amount > 1e-7 && Math.abs(invasion.value()) < 1e-6 * equations.pace;
        amount /= 30) {
      double[] guess =
          Vectors.moved(threshold, amount / parent.length(direction, threshold), direction);
      Corrector child = correctorAt(guess);
      Corrector.Found found = child.across(guess, direction);
      double step = found == null ? 1 : child.distance(threshold, found.point());
      if (found != null && step < FIRST_STEP) {
        if (!child.isNegative(found.point()) && !isKnown(child, found.point())) {
          List<Node> nodes = new ArrayList<>(List.of(new Node(threshold, Node.THRESHOLD)));
          nodes.addAll(
              follow(
                  child,
                  found.point(),
                  child.along(found.tangent(), direction, threshold),
                  2 * step));
          add(child, nodes);
        }
        return;
      }
    }
  }

  /** Moves along the branch that lacks some of the infected until those neither grow nor decay. */
  private double @Nullable [] thresholdNear(double[] guess, double[] vanishing) {
    Corrector parent = correctorAt(guess);
    int[] gone = Arrays.stream(parent.absent).filter(i -> vanishing[i] > 0).toArray();
    double[] point = guess.clone();
    double before = Double.NaN;
    double change = 1e-5;
    for (int tries = 0; tries < 20 && gone.length > 0 && Math.abs(change) < 0.1; tries++) {
      Corrector.Found found = parent.atPosition(point);
      if (found == null) {
        return null;
      }
      double growth =
          Perron.rightmost(parent.jacobian(found.point()).restricted(gone), null).value();
      change = tries == 0 ? change : change * growth / (before - growth);
      if (Math.abs(change) < 1e-10) {
        pending.add(found.point());
        return found.point();
      }
      before = growth;
      point = found.point().clone();
      point[point.length - 1] += change;
    }
    return null;
  }
}
