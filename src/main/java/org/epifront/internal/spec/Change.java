package org.epifront.internal.spec;

import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Moves an amount from one compartment to another or, without a {@code to}, sets a parameter.
 *
 * @param label the user's name for it; empty if there is none
 */
public record Change(String name, @Nullable String to, Formula amount, String label) {
  /** Gives it for one group or stage, still under the words that it was typed with. */
  Change part(String otherName, @Nullable String otherTo, Formula otherAmount) {
    return new Change(otherName, otherTo, otherAmount, toString());
  }

  public Change with(Formula otherAmount) {
    return new Change(name, to, otherAmount, label);
  }

  /** Checks its names against a model. */
  public Change checked(ModelSpec model) {
    if (to == null) {
      return new Change(
          Parameters.checkName(model, name, "Change it with Event.move(from, to, amount)."),
          null,
          amount,
          label);
    }
    String from = model.readable(model.holdingPeople(name));
    String target = model.readable(model.holdingPeople(to));
    if (from.equals(target) || model.isOnRoad(from) != model.isOnRoad(target)) {
      throw Words.refusal(
          "An event cannot move people from %s to %s. Name two compartments, both in the field or"
              + " both on the roads.",
          from, target);
    }
    return new Change(from, target, amount, label);
  }

  public boolean sets() {
    return to == null;
  }

  @Override
  public String toString() {
    return !label.isEmpty()
        ? label
        : sets() ? name + " = " + amount : "move " + amount + " from " + name + " to " + to;
  }
}
