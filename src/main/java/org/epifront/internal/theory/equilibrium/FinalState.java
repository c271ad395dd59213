package org.epifront.internal.theory.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Mode;
import org.epifront.internal.theory.system.States;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;
import org.epifront.internal.theory.threshold.Counters;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.epifront.internal.theory.threshold.Linearised;
import org.jspecify.annotations.Nullable;

/** Finds where a scenario ends on one mesh: directly if it can, and otherwise by following it. */
public final class FinalState {
  private static final double GONE = 1e-9;
  private static final int MOST_UNKNOWNS_FOR_DENSE = 120;

  private final TheoryDomain domain;
  private final Discretisation problem;
  private final ModelSpec model;
  private final double[][] start;
  private final double pace;

  private FinalState(TheoryDomain domain, Discretisation problem, double[][] start) {
    this.domain = domain;
    this.problem = problem;
    this.start = start;
    model = domain.model();
    pace = domain.pace(problem, start);
  }

  /** Gives the end; a counter that never stops is infinite. */
  public static double[][] of(TheoryDomain domain, Discretisation problem, double[][] start) {
    problem.checkRates(start, 0);
    return new Counters(domain, problem, start)
        .settle(rate -> !rate.is(0), FinalState::ofThosePresent);
  }

  private static double[][] ofThosePresent(
      TheoryDomain domain, Discretisation problem, double[][] start) {
    TheoryDomain present = domain.withoutAbsent(start);
    return new FinalState(
            present, present.equals(domain) ? problem : present.on(problem.resolution()), start)
        .find();
  }

  private double[][] find() {
    if (domain.infected().isEmpty() || (infection(start) == 0 && !domain.hasImports())) {
      return DiseaseFree.from(domain, problem, start);
    }
    if (CumulativeForm.suits(domain, problem) && recovers() && !isWashedFar()) {
      return DiseaseFree.from(domain, problem, new CumulativeForm(domain, problem, start).solve());
    }
    double[][] endemic = isRenewed() ? endemic(start) : null;
    return endemic != null ? endemic : followed();
  }

  /** Down a long reach, the rounding of a direct solve would grow into an outbreak of its own. */
  private boolean isWashedFar() {
    return domain.drifts()
        && !new Linearised(domain, problem, domain.cured(start)).driftTilt().isNone();
  }

  private boolean recovers() {
    BlockOperator transitions = new Linearised(domain, problem, domain.cured(start)).transitions();
    BlockOperator decay = transitions.combine(-1, transitions, 0);
    // A constant that decays everywhere settles it without an eigenvalue.
    double[] drain = transitions.times(Subsystem.filled(transitions.near().size(), 1));
    return Arrays.stream(drain).allMatch(rate -> rate > 1e-9 * pace)
        || Perron.rightmost(decay.exact(), null).value() < -1e-9 * pace;
  }

  private boolean isRenewed() {
    List<String> susceptible =
        model.flows().stream().filter(Flow::infection).map(Flow::from).toList();
    return domain.bindings().flows().stream()
        .anyMatch(
            flow ->
                !flow.infection()
                    && susceptible.contains(flow.to())
                    && !Calculus.atZero(flow.rate().expr(), name -> false).is(0));
  }

  /** Skips the invasion, by infecting a few wherever it will arrive; null if none stay infected. */
  private double @Nullable [][] endemic(double[][] from) {
    Linearised linear =
        new Linearised(domain, problem, DiseaseFree.from(domain, problem, domain.cured(from)));
    if (linear.growth((double[]) null).value() <= 0) {
      return null;
    }
    boolean[] reached = linear.generator(Tilt.NONE).reachable(linear.infected.pack(start));
    double[][] invaded = Arrays.stream(from).map(double[]::clone).toArray(double[][]::new);
    for (Flow flow : model.flows()) {
      if (flow.infection()) {
        double[] source = invaded[model.indexOf(Objects.requireNonNull(flow.from()))];
        String to = Objects.requireNonNull(flow.to());
        for (int place = 0, row = linear.infected.offset(to); place < source.length; place++) {
          double moved = reached[row + place] ? 0.05 * source[place] : 0;
          source[place] -= moved;
          invaded[model.indexOf(to)][place] += moved;
        }
      }
    }
    double[][] rest = equilibrium(invaded);
    return rest != null && infection(rest) > 1e-7 * infection(invaded) ? stable(rest) : null;
  }

  private double @Nullable [][] equilibrium(double[][] near) {
    try {
      return new Subsystem(problem, model.compartments()).certainRest(near, pace);
    } catch (ArithmeticException notFound) {
      // Following the scenario in time either finds the end or says how far it got.
      return null;
    }
  }

  private double[][] stable(double[][] rest) {
    Subsystem all = new Subsystem(problem, model.compartments());
    boolean grows;
    if (all.size() <= MOST_UNKNOWNS_FOR_DENSE) {
      grows = Perron.rightmost(reachableJacobian(all, rest)) > 1e-7 * pace;
    } else {
      SplittableRandom random = new SplittableRandom(1);
      double[][] nudged = new double[rest.length][];
      Arrays.setAll(
          nudged,
          c ->
              Arrays.stream(rest[c])
                  .map(u -> u * (1 + 1e-4 * (c % 2 + random.nextDouble())))
                  .toArray());
      double[][] later = TimeMarching.advance(problem, nudged, 60 / pace, pace);
      grows =
          distance(TimeMarching.advance(problem, later, 120 / pace, pace), rest)
              > 3 * Math.max(2e-4, distance(later, rest));
    }
    if (grows) {
      throw new IllegalStateException(
          "The endemic equilibrium is unstable, so the scenario has no final state there: expect"
              + " lasting oscillations or patterns. Simulate to see them.");
    }
    return rest;
  }

  /** Leaves out places that the infection cannot reach: it would grow there, but gets no chance. */
  private double[][] reachableJacobian(Subsystem all, double[][] rest) {
    double noise = 1e-9 * infection(rest);
    double[][] clean = rest.clone();
    for (String name : domain.infected()) {
      int c = model.indexOf(name);
      clean[c] = Arrays.stream(rest[c]).map(u -> u > noise ? u : 0).toArray();
    }
    double[] present = all.pack(clean);
    double[] first = all.pack(start);
    Arrays.setAll(present, i -> present[i] + first[i]);
    BlockOperator jacobian = all.jacobian(all.transport(Tilt.NONE), clean);
    boolean[] reached = jacobian.reachable(present);
    double[][] dense = new double[all.size()][all.size()];
    jacobian
        .near()
        .forEach((row, column, value) -> dense[row][column] = reached[column] ? value : 0);
    return dense;
  }

  private double[][] followed() {
    double[][] state = start;
    double peak = infection(start);
    TimeMarching marching = new TimeMarching(problem, start, pace);
    while (marching.mayGoOn()) {
      double[][] next = marching.next();
      peak = Math.max(peak, infection(next));
      if (infection(next) <= GONE * Math.max(peak, States.largest(start) * 1e-3)
          && infection(next) < infection(state)) {
        double[][] relaxed = DiseaseFree.from(domain, problem, domain.cured(next));
        if (infection(next) == 0 || !reignites(relaxed, next)) {
          return relaxed;
        }
      } else if (distance(next, state) < 1e-5
          && Math.abs(infection(next) - infection(state)) < 1e-3 * infection(next)) {
        double[][] rest = equilibrium(next);
        if (rest != null
            && distance(rest, next) < 1e-2
            && infection(rest) > 0.5 * infection(next)) {
          return rest;
        }
        if (domain.bindings().switchesWithState() && distance(next, state) < 1e-7) {
          // It rests on a switch, where the rates on neither side are zero.
          return next;
        }
      }
      state = next;
    }
    throw marching.unsettled();
  }

  /** Whether the last few infected would grow again once the healthy have relaxed. */
  private boolean reignites(double[][] relaxed, double[][] last) {
    Linearised linear = new Linearised(domain, problem, relaxed);
    Mode growth = linear.growth((double[]) null);
    boolean[] reached = linear.generator(Tilt.NONE).reachable(linear.infected.pack(last));
    return growth.value() > 1e-9 * pace
        && IntStream.range(0, reached.length).anyMatch(i -> reached[i] && growth.vector()[i] > 0.5);
  }

  private double infection(double[][] state) {
    return domain.infected().stream()
        .flatMapToDouble(c -> Arrays.stream(state[model.indexOf(c)]))
        .max()
        .orElse(0);
  }

  private static double distance(double[][] first, double[][] second) {
    return States.distance(first, second, 1e-6 * States.largest(second));
  }
}
