package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.PerHead;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Splits the source of a flow that takes an Erlang time into a chain of stages (the linear chain
 * trick). The model's groups have been written out already.
 */
final class Stages {
  /**
   * With a trace in each stage, a fixed flow is seen to stop abruptly there, as it does without
   * stages.
   */
  private static final Expr TRACE = Expr.number(1e-100);

  /** The compartments that have more than one. */
  private final Map<String, Integer> counts = new HashMap<>();

  private final Map<Expr, Expr> summed = new ConcurrentHashMap<>();

  Stages(List<Flow> flows, List<ModelSpec.Road> roads) {
    flows.stream()
        .filter(flow -> flow.stages() > 1)
        .forEach(flow -> note(flow.home(), flow.stages()));
    // A traveller keeps the stage that the journey began in.
    for (int before = -1; before < counts.size(); ) {
      before = counts.size();
      for (ModelSpec.Road road : roads) {
        int count = Math.max(count(road.compartment()), count(road.onRoad()));
        if (count > 1) {
          note(road.compartment(), count);
          note(road.onRoad(), count);
        }
      }
    }
  }

  private void note(String compartment, int count) {
    Integer earlier = counts.put(compartment, count);
    if (earlier != null && earlier != count) {
      throw Words.refusal(
          "%s is left in %s stages by one flow and in %s by another. Give both the same number, or"
              + " split it into two compartments.",
          compartment, earlier, count);
    }
  }

  int count(String compartment) {
    return counts.getOrDefault(compartment, 1);
  }

  /** Names a stage, counted from 0. */
  String name(String compartment, int stage) {
    return count(compartment) == 1 ? compartment : compartment + " (stage " + (stage + 1) + ")";
  }

  List<String> names(String compartment) {
    return IntStream.range(0, count(compartment))
        .mapToObj(stage -> name(compartment, stage))
        .toList();
  }

  /** Makes each staged compartment the sum of its stages. */
  Expr summed(Expr expr) {
    return counts.isEmpty()
        ? expr
        : expr.substitute(
            variable ->
                count(variable.name()) == 1
                    ? variable
                    : Calculus.sum(
                        names(variable.name()).stream().<Expr>map(Expr.Var::new).toList()),
            summed);
  }

  Formula summed(Formula formula) {
    return new Formula(formula.text(), summed(formula.expr()));
  }

  /** Arrivals enter the first stage, unless they only change their group, as by ageing. */
  String entered(@Nullable String from, int stage, String to) {
    boolean same = from != null && IndexedName.baseOf(from).equals(IndexedName.baseOf(to));
    return name(to, same ? stage * count(to) / count(Objects.requireNonNull(from)) : 0);
  }

  /** Gives the part of an amount that one stage of its source gives, by its share of the people. */
  Formula share(Formula amount, String from, int stage) {
    if (count(from) == 1) {
      return summed(amount);
    }
    boolean vanishes = PerHead.vanishes(amount.expr(), from);
    Expr own = new Expr.Var(name(from, stage));
    return summed(
        new Formula(
            amount.text(),
            vanishes
                ? Calculus.multiply(PerHead.of(amount.expr(), from), own)
                : Calculus.multiply(
                    amount.expr(),
                    Calculus.divide(
                        Calculus.add(Expr.of(Op.ABS, own), TRACE),
                        Calculus.add(
                            new Expr.Var(from),
                            Calculus.multiply(Expr.number(count(from)), TRACE))))));
  }

  /** A staged flow leads from each stage to the next; any other leaves every stage alike. */
  List<Flow> split(Flow flow) {
    String from = flow.from();
    String to = flow.to();
    if (from == null) {
      return List.of(
          new Flow(null, name(flow.home(), 0), summed(flow.rate()), false).named(flow.name()));
    }
    if (flow.stages() > 1) {
      requireLinear(flow.rate(), from);
    }
    List<Flow> flows = new ArrayList<>();
    for (int stage = 0; stage < count(from); stage++) {
      Formula share = share(flow.rate(), from, stage);
      Formula rate =
          new Formula(share.text(), Calculus.multiply(Expr.number(flow.stages()), share.expr()));
      String target =
          to == null ? null : flow.stages() > 1 ? name(to, 0) : entered(from, stage, to);
      flows.add(
          stage + 1 < flow.stages()
              ? new Flow(name(from, stage), name(from, stage + 1), rate, false)
              : new Flow(name(from, stage), target, rate, flow.infection()).named(flow.name()));
    }
    return flows;
  }

  private static void requireLinear(Formula rate, String from) {
    if (!PerHead.vanishes(rate.expr(), from) || PerHead.of(rate.expr(), from).uses(from::equals)) {
      throw Words.refusal(
          "A flow in stages needs a rate per head times its source, as in \"gamma * %s\", and %s is"
              + " not linear in %1$s. Leave inStages out, or type the stages as compartments.",
          IndexedName.baseOf(from), Words.quote(rate.text()));
    }
  }
}
