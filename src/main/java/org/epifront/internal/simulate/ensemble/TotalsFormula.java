package org.epifront.internal.simulate.ensemble;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Op;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * A user's formula in which each name stands for its total, such as the test "R > 500" or the share
 * "R / N".
 */
public final class TotalsFormula {
  private final Formula formula;

  TotalsFormula(Bindings bindings, Formula typed) {
    // Here a name is its total already, so the total(I) of an event's test means the same as I.
    Expr bare =
        typed
            .expr()
            .replace(
                part -> part.is(Op.TOTAL) && ((Expr.Apply) part).arg(0).isSumOf(name -> true),
                total -> ((Expr.Apply) total).arg(0));
    for (String name : bare.names()) {
      if (!List.of("t", "pi").contains(name)
          && !Parameters.has(bindings.typed(), IndexedName.baseOf(name))) {
        bindings.typed().model().readable(name);
      }
    }
    formula =
        bindings
            .expansion()
            .resolve(new Formula(typed.text(), bare), bindings.expansion().groups().everyone());
    on(bindings, 0);
  }

  public static Formula test(String text) {
    Formula test = Formula.parse(Require.value(text, "test"));
    if (!(test.expr() instanceof Expr.Apply apply && apply.op().isTest())) {
      throw Words.refusal(
          "%s is no test. Compare two things, as in \"R > 500\".", Words.quote(text));
    }
    return test;
  }

  /**
   * Whether it may differ between replicates that have the same totals, since events set
   * parameters.
   */
  boolean needsHistory(Bindings bindings) {
    return bindings.scenario().triggers().stream().anyMatch(Trigger::sets)
        && formula.expr().uses(bindings.parameters()::contains);
  }

  /**
   * Gives it as a function of the totals of the engine's compartments, with the values that hold.
   */
  Evaluator on(Bindings values, double time) {
    List<String> names = values.model().compartments();
    Expr expr = values.at(formula, time);
    if (expr.uses(name -> !names.contains(name))) {
      throw Words.refusal(
          "%s uses something that varies from place to place, and a formula here sees only totals."
              + " Define it in the model and ask for that name, or use arrivalTimes(c, level).",
          Words.quote(formula.text()));
    }
    return Evaluator.of(expr, names);
  }

  double read(StateReader state, double time) {
    Bindings values = state.problem().bindings();
    return on(values, time)
        .at(
            IntStream.range(0, values.model().compartments().size())
                .mapToDouble(state::total)
                .toArray());
  }
}
