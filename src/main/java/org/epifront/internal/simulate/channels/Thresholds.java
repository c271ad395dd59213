package org.epifront.internal.simulate.channels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.formula.Op;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.NameList;
import org.epifront.internal.support.Require;

/** The tests of a scenario's events, as functions of the totals that they watch. */
public final class Thresholds {
  /** The summand of each total. */
  public final List<Expr> summands;

  final List<Expr> conditions;

  /** By total: the compartments on which it depends. */
  private final int[][] reads;

  private final Clock clock;
  private final List<String> names;
  private final Expr[] tests;
  private final Evaluator[] evaluators;
  private final double[] values;

  Thresholds(Bindings bindings, Clock clock) {
    this.clock = clock;
    conditions =
        bindings.scenario().triggers().stream()
            .map(trigger -> trigger.timed() ? Calculus.ZERO : bindings.expand(trigger.condition()))
            .toList();
    List<Expr> totals =
        conditions.stream()
            .flatMap(test -> test.parts(part -> part.is(Op.TOTAL)).stream())
            .distinct()
            .toList();
    summands = totals.stream().map(total -> ((Expr.Apply) total).arg(0)).toList();
    Require.that(
        summands.stream().noneMatch(summand -> summand.anyNode(part -> part.is(Op.TOTAL))),
        "With whole people an event's test cannot have one total(...) inside another. Take the"
            + " inner one out, as in total(I) / total(S).");
    ModelSpec model = bindings.model();
    reads =
        summands.stream()
            .map(
                summand ->
                    bindings.unmixed(summand).names().stream()
                        .filter(model.compartments()::contains)
                        .mapToInt(model::indexOf)
                        .toArray())
            .toArray(int[][]::new);
    List<String> all = new ArrayList<>(clock.names());
    IntStream.range(0, totals.size()).forEach(k -> all.add("#" + k));
    names = NameList.of(all);
    tests =
        conditions.stream()
            .map(
                test ->
                    test.replace(
                        totals::contains, total -> new Expr.Var("#" + totals.indexOf(total))))
            .toArray(Expr[]::new);
    evaluators =
        Arrays.stream(tests).map(test -> Evaluator.of(test, names)).toArray(Evaluator[]::new);
    values = new double[names.size()];
  }

  public boolean exist() {
    return conditions.stream().anyMatch(test -> !(test instanceof Expr.Num));
  }

  /** Whether any test now gives another answer than it did. */
  public boolean haveTurned(boolean[] holding, double[] totals, double time) {
    clock.read(time, values);
    System.arraycopy(totals, 0, values, values.length - totals.length, totals.length);
    for (int k = 0; k < evaluators.length; k++) {
      if ((evaluators[k].at(values) != 0) != holding[k]) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a test might turn on the way from some totals to others.
   *
   * @param noise by compartment: the share by which it might stray from that way
   */
  public boolean mayTurn(double[] now, double[] later, double[] noise, double time) {
    clock.read(time, values);
    Interval[] ranges = new Interval[values.length];
    int first = values.length - now.length;
    Arrays.setAll(ranges, k -> Interval.of(values[k], values[k]));
    for (int k = 0; k < now.length; k++) {
      double share = 0;
      for (int compartment : reads[k]) {
        share = Math.max(share, noise[compartment]);
      }
      double margin = share * Math.abs(now[k]);
      double far = now[k] + 1.5 * (later[k] - now[k]);
      ranges[first + k] =
          Interval.of(Math.min(now[k], far) - margin, Math.max(now[k], far) + margin);
    }
    for (Expr test : tests) {
      Interval answer = Interval.bound(test, name -> ranges[names.indexOf(name)]);
      if (!answer.isTrue() && !answer.isFalse()) {
        return true;
      }
    }
    return false;
  }
}
