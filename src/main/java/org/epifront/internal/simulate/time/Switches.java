package org.epifront.internal.simulate.time;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.simulate.transport.TimeDependence;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/**
 * What a step must not jump over.
 *
 * @param times when a coefficient jumps, ascending
 * @param longestStep short enough to notice the quickest smooth change
 * @param slack how well the times are known
 */
public record Switches(double from, double to, double[] times, double longestStep, double slack) {
  private static final int MOST = 200_000;
  private static final int LOOKOUTS = 8;

  public static Switches of(Bindings bindings, double from, double to) {
    return of(bindings, bindings.dynamics(), from, to);
  }

  /** Finds those of some expressions. */
  public static Switches of(Bindings bindings, List<Expr> watched, double from, double to) {
    double slack = 1e-12 * Math.max(Math.abs(to), to - from);
    List<Expr> parts = TimeDependence.timeParts(bindings, watched);
    DoubleStream.Builder tabled = DoubleStream.builder().add(from).add(to);
    for (Value value : bindings.scenario().values().values()) {
      if (value instanceof Value.ByTime schedule) {
        schedule.steps().between(from, to).forEach(tabled);
      }
    }
    double[] ends = tabled.build().sorted().distinct().toArray();
    Search search = new Search(slack);
    double longest = Math.max(passing(bindings, watched, from, to, slack), 1e-5 * (to - from));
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

  /** Gives a step short enough to notice a pattern that moves, as seen from a few places. */
  private static double passing(
      Bindings bindings, List<Expr> watched, double from, double to, double slack) {
    Box box = bindings.habitat().box();
    double longest = Double.POSITIVE_INFINITY;
    for (Expr rate : watched) {
      if (!bindings.onTime(rate)) {
        continue;
      }
      for (Expr part : rate.parts(p -> !p.uses(name -> !List.of("x", "y", "t").contains(name)))) {
        for (int k = 1; k <= LOOKOUTS && bindings.onTime(part) && bindings.onPlace(part); k++) {
          Map<String, Expr> there =
              Map.of(
                  "t",
                  new Expr.Var("x"),
                  "x",
                  Expr.number(box.x0() + box.width() * (k * 0.618034 % 1)),
                  "y",
                  Expr.number(box.y0() + box.height() * (k * 0.754878 % 1)));
          Expr inX = part.substitute(variable -> there.getOrDefault(variable.name(), variable));
          longest = Math.min(longest, Features.of(inX, new Box(from, to, 0, 0)).length());
          Search search = new Search(slack);
          search.bisect(inX, from, to);
          double[] jumps = search.found.build().toArray();
          for (int j = 1; j < jumps.length; j++) {
            double gap = jumps[j] - jumps[j - 1];
            longest = gap > 2 * slack ? Math.min(longest, gap / 2) : longest;
          }
        }
      }
    }
    return longest;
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
