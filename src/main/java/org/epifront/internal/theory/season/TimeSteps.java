package org.epifront.internal.theory.season;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.time.Switches;
import org.epifront.internal.simulate.transport.TimeDependence;
import org.epifront.internal.spec.Bindings;

/**
 * Steps through one period that land on every jump and kink of the rates.
 *
 * @param ends from 0 to the period
 */
public record TimeSteps(double[] ends) {
  /** Gauss's two points lie this share of a step from its middle. */
  private static final double GAUSS = Math.sqrt(3) / 6;

  /** Over a longer step, in the fastest flow's time, a decay would be lost in rounding. */
  private static final double LONGEST = 8;

  private static final double MOST_FOR_PACE = 256;

  /** Gives the longest steps that notice every change; takes the fastest rate per head. */
  public static TimeSteps of(Bindings bindings, double pace) {
    double period = bindings.scenario().period();
    List<Expr> watched = new ArrayList<>(bindings.dynamics());
    // A kink is a jump of the slope.
    TimeDependence.timeParts(bindings, watched).stream()
        .map(part -> Calculus.derivative(part, "t"))
        .filter(Expr::hasJumps)
        .forEach(watched::add);
    double[] jumps = Switches.of(bindings, watched, 0, period).times();
    double longest =
        Math.min(
            Switches.of(bindings, 0, period).longestStep() / 2,
            Math.max(LONGEST / pace, period / MOST_FOR_PACE));
    DoubleStream.Builder ends = DoubleStream.builder().add(0);
    for (int piece = 0; piece <= jumps.length; piece++) {
      double from = piece == 0 ? 0 : jumps[piece - 1];
      double to = piece == jumps.length ? period : jumps[piece];
      int count = (int) Math.max(1, Math.ceil((to - from) / longest));
      IntStream.rangeClosed(1, count).forEach(k -> ends.add(from + (to - from) * k / count));
    }
    return new TimeSteps(ends.build().toArray());
  }

  public int count() {
    return ends.length - 1;
  }

  public double period() {
    return ends[count()];
  }

  public double length(int step) {
    return ends[step + 1] - ends[step];
  }

  TimeSteps halved() {
    return new TimeSteps(
        IntStream.rangeClosed(0, 2 * count())
            .mapToDouble(k -> (ends[k / 2] + ends[(k + 1) / 2]) / 2)
            .toArray());
  }

  /** Lists the two times in each step at which the rates are read. */
  public double[] nodes() {
    return IntStream.range(0, 2 * count())
        .mapToDouble(k -> ends[k / 2] + length(k / 2) * (k % 2 == 0 ? 0.5 - GAUSS : 0.5 + GAUSS))
        .toArray();
  }
}
