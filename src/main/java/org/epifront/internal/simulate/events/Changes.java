package org.epifront.internal.simulate.events;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Change;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Does what an event says to a state. */
final class Changes {
  /** A shortfall below this share of the amount is rounding. */
  private static final double ROUNDING = 1e-9;

  private Changes() {}

  /**
   * Every amount is read from the state as it was before any of them moved.
   *
   * @param rounding makes people whole; null if they need not be
   */
  static Firing apply(
      Discretisation problem,
      int index,
      double[][] state,
      double time,
      @Nullable DoubleUnaryOperator rounding) {
    Trigger trigger = problem.bindings().scenario().triggers().get(index);
    // A wide stencil leaves tiny negative values in a tail, which are nobody to move.
    double[][] before =
        Arrays.stream(state)
            .map(values -> Arrays.stream(values).map(u -> Math.max(0, u)).toArray())
            .toArray(double[][]::new);
    StateReader reader = new StateReader(problem, c -> before[c], time);
    double asked = 0;
    double shortfall = 0;
    for (Change change : trigger.changes()) {
      String to = change.to();
      if (to == null) {
        continue;
      }
      int from = problem.model().indexOf(change.name());
      int target = problem.model().indexOf(to);
      Mesh mesh = problem.meshOf(change.name());
      double[] amounts = reader.amount(change.amount(), change.name());
      for (int place = 0; place < amounts.length; place++) {
        if (!(amounts[place] >= 0 && Double.isFinite(amounts[place]))) {
          throw Sampler.invalid(
              "The amount of the event " + Words.quote(trigger.label()),
              amounts[place],
              mesh.describe(place) + ", t = " + Words.number(time));
        }
        double taken = Math.min(amounts[place], before[from][place]);
        if (rounding == null) {
          state[from][place] -= taken;
          state[target][place] += taken;
        } else {
          double volume = mesh.volume(place);
          double there = Math.rint(state[from][place] * volume);
          double people = Math.min(there, rounding.applyAsDouble(taken * volume));
          state[from][place] = (there - people) / volume;
          state[target][place] = Math.rint(state[target][place] * volume + people) / volume;
        }
        asked += mesh.volume(place) * amounts[place];
        shortfall += mesh.volume(place) * (amounts[place] - taken);
      }
    }
    double[] totals =
        trigger.totalsInValues().stream()
            .mapToDouble(
                total -> reader.total(problem.bindings().expand(new Formula("a total", total))))
            .toArray();
    return new Firing(time, index, totals, shortfall > ROUNDING * asked ? shortfall : 0);
  }
}
