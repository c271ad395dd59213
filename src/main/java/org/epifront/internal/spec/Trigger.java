package org.epifront.internal.spec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;

/**
 * An event, and when it happens.
 *
 * @param condition its time, or else a test that fires it each time that it turns true
 * @param changes one as typed, and one for each group and stage once those are written out
 * @param date from which its time follows, if it was given one
 */
public record Trigger(boolean timed, Formula condition, List<Change> changes, TimeOrigin date) {
  public Trigger with(Formula otherCondition, List<Change> otherChanges) {
    return new Trigger(timed, otherCondition, otherChanges, date);
  }

  /** Gives an event on a date its time since an origin. */
  Trigger from(TimeOrigin origin) {
    if (!date.isDated() || !origin.isDated()) {
      return this;
    }
    if (origin.timeOf(date) < 0) {
      throw Words.refusal(
          "The event %s is on %s, before the start on %s. Start earlier, or put its effect into the"
              + " scenario's values.",
          Words.quote(label()), date, origin);
    }
    return with(Formula.of(origin.timeOf(date), "the time of an event"), changes);
  }

  public boolean sets() {
    return changes.stream().anyMatch(Change::sets);
  }

  /** Lists the totals that its new values take from the state. */
  public List<Expr> totalsInValues() {
    return changes.stream()
        .filter(Change::sets)
        .flatMap(change -> change.amount().expr().parts(part -> part.is(Op.TOTAL)).stream())
        .distinct()
        .toList();
  }

  /**
   * Gives the values after it has set its own; it takes the time, and its totals, as they are then.
   */
  public Bindings applyTo(Bindings before, double time, double[] totals) {
    List<Expr> parts = totalsInValues();
    Map<String, Value> values = new LinkedHashMap<>(before.scenario().values());
    for (Change change : changes) {
      Expr value =
          change
              .amount()
              .expr()
              .replace(
                  part -> parts.contains(part) || part.equals(new Expr.Var("t")),
                  part -> Expr.number(parts.contains(part) ? totals[parts.indexOf(part)] : time));
      String text = change.amount().text();
      values.put(
          change.name(),
          new Value.Written(new Formula(text, before.expand(new Formula(text, value)))));
    }
    return before.with(before.scenario().withValues(values));
  }

  public String label() {
    return changes.get(0).toString();
  }

  public String when() {
    return date.isDated() ? "on " + date : (timed ? "at t = " : "when ") + condition;
  }
}
