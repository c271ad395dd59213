package org.epifront.internal.theory.speed;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.epifront.internal.theory.threshold.Linearised;
import org.epifront.internal.theory.threshold.SeasonalRates;

/**
 * The disease-free state of a medium that is the same everywhere, found on a point.
 *
 * @param values by compartment and map
 * @param pace the fastest rate per head of any flow
 * @param point the scenario on a point, which {@code one} discretises
 */
public record UniformState(
    Map<String, Double> values,
    double pace,
    TheoryDomain point,
    Discretisation one,
    double[][] state) {
  /** Relaxes uniform starting values, given by compartment. */
  public static UniformState of(TheoryDomain domain, Map<String, Double> starts) {
    TheoryDomain point =
        new TheoryDomain(
            domain.bindings().with(domain.bindings().scenario().wellMixed(domain.model(), starts)),
            domain.infected(),
            domain.healthy(),
            false,
            domain.atStart());
    Discretisation one = point.on(Resolution.GIVEN);
    double[][] state = DiseaseFree.from(point, one, one.start());
    Linearised.checkRates(point, one, state);
    Map<String, Double> values = new LinkedHashMap<>();
    Map<String, double[]> named = one.named(state, 0);
    named.forEach((name, value) -> values.put(name, value[0]));
    return new UniformState(values, point.pace(one, state), point, one, state);
  }

  /** Evaluates expressions there. */
  public StateSampler sampler() {
    return sampler(one.named(state, 0));
  }

  StateSampler sampler(Map<String, double[]> named) {
    return one.at(named).apply(one.model().compartments().get(0));
  }

  /** The same at some rising times of a period. */
  List<StateSampler> at(double[] times) {
    return SeasonalRates.healthyAt(point, one, state, times).stream().map(this::sampler).toList();
  }

  /** Gives the healthy compartments' starts if all are numbers, and otherwise nothing. */
  public static Map<String, Double> constantStarts(TheoryDomain domain) {
    Map<String, Double> starts = new HashMap<>();
    for (String name : domain.healthy()) {
      if (domain.bindings().start(name) instanceof Expr.Num number) {
        starts.put(name, number.value());
      }
    }
    return starts;
  }

  /**
   * Gives the start of each healthy compartment that is flat wherever nobody starts infected. The
   * dent that a seed makes, as in S = 1 − I, is nothing to a front that has left it behind.
   */
  public static Map<String, Double> awayFromTheSeed(TheoryDomain domain, Discretisation problem) {
    double[][] start = problem.start();
    double[] infected = problem.people(start, domain.infected());
    double trace = 1e-10 * Vectors.largest(infected);
    long clear = Arrays.stream(infected).filter(amount -> amount < trace).count();
    return 4 * clear < infected.length
        ? Map.of()
        : flatValues(domain, start, place -> place >= infected.length || infected[place] < trace);
  }

  /** Gives the value of each healthy compartment that is flat, over some places, in a state. */
  public static Map<String, Double> flatValues(
      TheoryDomain domain, double[][] state, IntPredicate places) {
    Map<String, Double> values = new HashMap<>();
    for (String name : domain.healthy()) {
      double[] own = state[domain.model().indexOf(name)];
      var range =
          IntStream.range(0, own.length)
              .filter(places)
              .mapToDouble(place -> own[place])
              .summaryStatistics();
      if (range.getMax() - range.getMin() <= 1e-8 * range.getMax()) {
        values.put(name, range.getAverage());
      }
    }
    return values;
  }
}
