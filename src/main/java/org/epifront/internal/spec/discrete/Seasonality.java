package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/** Refuses rates that do not repeat with a scenario's stated period. */
public final class Seasonality {
  private static final int PROBES = 120;
  private static final double FURTHEST_PERIOD = 1000;

  private Seasonality() {}

  public static void check(Bindings bindings) {
    if (bindings.scenario().period() == 0) {
      return;
    }
    // Groups share their parts in t. One that does not repeat may yet cancel within its rate.
    Map<Expr, Optional<String>> byPart = new HashMap<>();
    for (Expr rate : bindings.dynamics()) {
      for (Expr part :
          rate.parts(each -> each.uses("t"::equals), each -> !bindings.onState(each))) {
        Optional<String> fault = byPart.computeIfAbsent(part, key -> fault(bindings, part));
        if (fault.isPresent() && fault(bindings, rate).isPresent()) {
          throw Words.refusal(
              "%s does not repeat with the period %s: %s. Correct the period or the formula, or"
                  + " leave repeating(...) out.",
              Words.quote(Notation.plain(part)), bindings.scenario().period(), fault.get());
        }
      }
    }
  }

  /** Compares probes with the same whole periods earlier; other names take arbitrary values. */
  private static Optional<String> fault(Bindings bindings, Expr expr) {
    double period = bindings.scenario().period();
    List<String> names = List.copyOf(expr.names());
    Evaluator formula = Evaluator.of(expr, names);
    Box box = bindings.habitat().box();
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> probes = new ArrayList<>();
    double size = 0;
    for (double time : times(expr, period, random)) {
      double[] values = random.doubles(names.size(), 0.5, 1.5).toArray();
      set(names, values, "x", box.x0() + box.width() * random.nextDouble());
      set(names, values, "y", box.y0() + box.height() * random.nextDouble());
      set(names, values, "t", time);
      double later = formula.at(values);
      set(names, values, "t", time % period);
      probes.add(new double[] {time, later, formula.at(values)});
      size = Math.max(size, Double.isFinite(formula.at(values)) ? Math.abs(formula.at(values)) : 0);
    }
    for (double[] probe : probes) {
      if (Math.abs(probe[1] - probe[2]) > 1e-7 * size * probe[0] / period) {
        int digits = Words.digitsFor(probe[1], Math.abs(probe[1] - probe[2]), 4);
        return Optional.of(
            "it is %s at t = %s, and %s at t = %s"
                .formatted(
                    Words.number(probe[2], digits),
                    Words.number(probe[0] % period, 4),
                    Words.number(probe[1], digits),
                    Words.number(probe[0], 4)));
      }
    }
    return Optional.empty();
  }

  /** A short window, as in if(t > 300 && t < 310, ...), begins at one of the formula's numbers. */
  private static double[] times(Expr expr, double period, SplittableRandom random) {
    return DoubleStream.concat(
            IntStream.range(0, PROBES)
                .mapToDouble(
                    k ->
                        period
                            * (Math.pow(FURTHEST_PERIOD, Math.pow((double) k / PROBES, 2))
                                + random.nextDouble())),
            expr.parts(part -> part instanceof Expr.Num).stream()
                .mapToDouble(number -> ((Expr.Num) number).value() + 1.2345e-6 * period)
                .filter(time -> time > period && time < 1e6 * period))
        .toArray();
  }

  private static void set(List<String> names, double[] values, String name, double value) {
    if (names.contains(name)) {
      values[names.indexOf(name)] = value;
    }
  }
}
