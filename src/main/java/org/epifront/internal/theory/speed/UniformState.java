package org.epifront.internal.theory.speed;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** Gives the value of each healthy compartment that is flat in a state. */
  public static Map<String, Double> flatValues(TheoryDomain domain, double[][] state) {
    Map<String, Double> values = new HashMap<>();
    for (String name : domain.healthy()) {
      var range = Arrays.stream(state[domain.model().indexOf(name)]).summaryStatistics();
      if (range.getMax() - range.getMin() <= 1e-8 * range.getMax()) {
        values.put(name, range.getAverage());
      }
    }
    return values;
  }
}
