package org.epifront.internal.simulate.ensemble;

import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Op;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** Reads a test on the totals at the end of a replicate. */
public final class FinalTest {
  private FinalTest() {}

  public static Formula parsed(String text) {
    Formula test = Formula.parse(Require.value(text, "test"));
    if (!(test.expr() instanceof Expr.Apply apply && apply.op().isTest())) {
      throw Words.refusal(
          "%s is no test. Compare two things, as in \"R > 500\".", Words.quote(text));
    }
    return test;
  }

  /** Gives it in the engine's compartments alone. */
  static Expr of(Bindings bindings, String text, double time) {
    // Here a name is its total already, so the total(I) of an event's test means the same as I.
    Expr bare =
        parsed(text)
            .expr()
            .replace(
                part ->
                    part instanceof Expr.Apply total
                        && total.op() == Op.TOTAL
                        && !total
                            .arg(0)
                            .anyNode(node -> !(node instanceof Expr.Var || node.is(Op.ADD))),
                total -> ((Expr.Apply) total).arg(0));
    for (String name : bare.names()) {
      String base = IndexedName.baseOf(name);
      if (!List.of("t", "pi").contains(name) && !Parameters.has(bindings.typed(), base)) {
        bindings.typed().model().readable(name);
      }
    }
    Expr test = bindings.at(bindings.asResult(new Formula(text, bare)), time);
    if (test.uses(name -> !bindings.model().compartments().contains(name))) {
      throw Words.refusal(
          "%s uses something that varies from place to place, and a test here sees only totals. Use"
              + " arrivalTimes(c, level) for places.",
          Words.quote(text));
    }
    return test;
  }
}
