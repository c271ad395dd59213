package org.epifront.internal.stepper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Value;
import org.epifront.internal.text.Words;

/**
 * What a step must not jump over.
 *
 * @param times when a coefficient jumps, ascending
 * @param longestStep short enough to notice the quickest smooth change
 * @param slack how well the times are known
 */
public record Switches(double from, double to, double[] times, double longestStep, double slack) {
  private static final int MOST = 200_000;

  public static Switches of(Bindings bindings, double from, double to) {
    double slack = 1e-12 * Math.max(Math.abs(to), to - from);
    List<Expr> parts = Clock.timeParts(bindings, bindings.dynamics());
    DoubleStream.Builder tabled = DoubleStream.builder().add(from).add(to);
    for (Value value : bindings.problem().values().values()) {
      if (value instanceof Value.ByTime schedule) {
        Arrays.stream(schedule.steps().times()).filter(t -> t > from && t < to).forEach(tabled);
      }
    }
    double[] ends = tabled.build().sorted().distinct().toArray();
    Search search = new Search(slack);
    double longest = Double.POSITIVE_INFINITY;
    for (int k = 1; k < ends.length; k++) {
      search.found.add(ends[k]);
      double middle = (ends[k - 1] + ends[k]) / 2;
      for (Expr part : parts) {
        // Boxes are in x, so time takes that name here.
        Expr inX =
            bindings.at(part.substitute(v -> v.name().equals("t") ? new Expr.Var("x") : v), middle);
        Box span = new Box(ends[k - 1], ends[k], 0, 0);
        search.bisect(inX, span.x0(), span.x1());
        longest = Math.min(longest, Math.max(Features.of(inX, span).length(), 1e-5 * (to - from)));
      }
    }
    double[] all = search.found.build().sorted().toArray();
    DoubleStream.Builder apart = DoubleStream.builder();
    double previous = from;
    for (double time : all) {
      if (time > previous + 2 * slack && time < to - 2 * slack) {
        apart.add(time);
        previous = time;
      }
    }
    return new Switches(from, to, apart.build().toArray(), longest, slack);
  }

  private static final class Search {
    final DoubleStream.Builder found = DoubleStream.builder();
    final double slack;
    int count;

    Search(double slack) {
      this.slack = slack;
    }

    void bisect(Expr expr, double from, double to) {
      Interval span = Interval.of(from, to);
      if (!Interval.bound(expr, name -> span).jumps()) {
        return;
      }
      double middle = (from + to) / 2;
      if (to - from > slack / 4) {
        bisect(expr, from, middle);
        bisect(expr, middle, to);
      } else if (++count > MOST) {
        throw new IllegalArgumentException(
            "A rate switches more than %d times by t = %s. Use its mean, or a smooth formula."
                .formatted(MOST, Words.number(to)));
      } else {
        found.add(middle);
      }
    }
  }
}
