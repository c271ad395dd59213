package org.epifront.internal.theory.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epifront.internal.spec.RatesPerHead;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;

/** Says why a population does not settle when nobody is infected. */
final class NoDiseaseFreeState {
  private NoDiseaseFreeState() {}

  static String why(TheoryDomain domain, Discretisation problem, double[][] start) {
    Optional<String> slip =
        RatesPerHead.doubt(
            domain.bindings(), flow -> flow.infection() || domain.infected().contains(flow.from()));
    if (slip.isPresent()) {
      return "There is no disease-free state: a flow runs on with nobody infected. " + slip.get();
    }
    List<String> growing = growing(domain, DiseaseFree.withoutInfection(domain, problem), start);
    if (growing.isEmpty()) {
      return "No disease-free state was found: the search for where the population settles without"
          + " infection did not converge. It may oscillate, blow up or sit at a threshold of"
          + " its own; simulate it without a seed to see.";
    }
    return "There is no disease-free state: without infection there is no end to the growth of %s. Add deaths per head that balance the births, such as outflow(\"%s\", \"mu * %<s\"), or simulate.%s"
        .formatted(
            Words.list(growing),
            growing.get(0),
            RatesPerHead.doubt(
                    domain.bindings(), flow -> flow.to() == null && growing.contains(flow.from()))
                .map(doubt -> " " + doubt)
                .orElse(""));
  }

  /** Lists the compartments whose totals, long after the start, still rise as fast as ever. */
  private static List<String> growing(
      TheoryDomain domain, Discretisation healthy, double[][] start) {
    double pace = domain.pace(healthy, start);
    double[][][] states = {start, start, start, start};
    try {
      for (int k = 1; k < states.length; k++) {
        states[k] = TimeMarching.advance(healthy, states[k - 1], 150 / pace, pace);
      }
    } catch (ArithmeticException blowUp) {
      return List.of();
    }
    List<String> growing = new ArrayList<>();
    for (String name : domain.healthy()) {
      double[] totals =
          Arrays.stream(states)
              .mapToDouble(state -> healthy.meshOf(name).total(state[domain.model().indexOf(name)]))
              .toArray();
      double rise = totals[2] - totals[1];
      if (rise > 1e-9 * totals[2] && totals[3] - totals[2] > 0.999 * rise) {
        growing.add(name);
      }
    }
    return growing;
  }
}
