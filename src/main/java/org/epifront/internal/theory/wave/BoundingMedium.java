package org.epifront.internal.theory.wave;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.theory.speed.DispersionRelation;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * The linear medium in which each rate per infected head is the highest that it gets in well-mixed
 * outbreaks, from small, middling and overwhelming seeds. No front outruns that medium's. Where the
 * rates are highest among the healthy, as they are in most models, it is the medium ahead itself,
 * and the front is pulled (the condition of Kolmogorov, Petrovsky and Piskunov).
 */
final class BoundingMedium {
  private static final double[] SEEDS = {1e-3, 0.1, 0.99};
  private static final int MOST_STEPS = 300;
  private static final double STAYS = 40;
  private static final int DILUTED_EVERY = 12;

  private BoundingMedium() {}

  static DispersionRelation of(TheoryDomain domain, UniformState ahead) {
    Bindings bindings = domain.bindings();
    List<DispersionRelation.Entry> entries =
        merged(DispersionRelation.entries(domain, new Slopes(bindings)::perHead));
    List<double[][]> states = new ArrayList<>(List.<double[][]>of(ahead.state()));
    double horizon = STAYS / slowestLoss(entries, ahead);
    for (double seed : SEEDS) {
      follow(ahead, ahead.point().seeded(ahead.state(), seed), horizon, states);
    }
    addDiluted(states);
    Map<String, double[]> columns = new HashMap<>();
    for (String name : domain.model().compartments()) {
      int index = domain.model().indexOf(name);
      columns.put(
          name, states.stream().mapToDouble(state -> Math.max(0, state[index][0])).toArray());
    }
    List<DispersionRelation.Entry> highest = new ArrayList<>();
    for (DispersionRelation.Entry entry : entries) {
      double[] rates =
          new Columnwise(columns::get)
              .into(new double[states.size()], bindings.unmixed(entry.rate()));
      highest.add(
          entry.at(Expr.number(Arrays.stream(rates).filter(Double::isFinite).max().orElse(0))));
    }
    return new DispersionRelation(domain, highest, ahead.sampler(), 0, bindings);
  }

  /**
   * A front also passes between each state and the one ahead, where no well-mixed outbreak need go.
   */
  private static void addDiluted(List<double[][]> states) {
    double[][] ahead = states.get(0);
    for (int k = 1, count = states.size(); k < count; k += DILUTED_EVERY) {
      double[][] state = states.get(k);
      for (double share = 0.98; share > 1e-6; share = Math.max(share - 0.05, share / 2)) {
        double[][] between = new double[ahead.length][1];
        for (int c = 0; c < ahead.length; c++) {
          between[c][0] = ahead[c][0] + share * (state[c][0] - ahead[c][0]);
        }
        states.add(between);
      }
    }
  }

  /** A gain may rise where a loss rises more, so those at one place count together. */
  private static List<DispersionRelation.Entry> merged(List<DispersionRelation.Entry> entries) {
    Map<List<Object>, DispersionRelation.Entry> merged = new LinkedHashMap<>();
    for (DispersionRelation.Entry entry : entries) {
      merged.merge(
          List.of(entry.row(), entry.column(), entry.excess()),
          entry,
          (first, second) -> first.at(Calculus.add(first.rate(), second.rate())));
    }
    return List.copyOf(merged.values());
  }

  private static double slowestLoss(List<DispersionRelation.Entry> entries, UniformState ahead) {
    StateSampler sampler = ahead.sampler();
    return entries.stream()
        .filter(entry -> entry.row() == entry.column())
        .mapToDouble(entry -> Math.abs(sampler.sample(entry.rate())[0]))
        .filter(rate -> rate > 1e-4 * ahead.pace())
        .reduce(ahead.pace() / 10, Math::min);
  }

  private static void follow(
      UniformState ahead, double[][] start, double horizon, List<double[][]> states) {
    states.add(start);
    try (Integrator integrator =
        new Integrator(ahead.one(), start, 0, horizon, new Accuracy(1e-7, ahead.pace()), 1)) {
      for (int step = 0; step < MOST_STEPS && integrator.time() < horizon; step++) {
        integrator.stepTowards(horizon, horizon);
        states.add(integrator.state());
      }
    }
  }
}
