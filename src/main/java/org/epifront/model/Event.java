package org.epifront.model;

import org.epifront.internal.formula.Formula;
import org.epifront.internal.spec.Change;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * Something that happens at once: at a time, by {@code scenario.at}, or on a threshold, by {@code
 * scenario.when}.
 */
public final class Event extends Facade<Change> {
  private Event(Change content) {
    super(content);
  }

  /**
   * Moves people at each place and in each group of the source, as in {@code move("S", "V", "0.6 *
   * S")}. If there are fewer than the amount, it takes what there is, and the run warns.
   *
   * @param amount a formula, as a rate is; it may also use {@code total(c)}, over all places and
   *     groups
   */
  public static Event move(String from, String to, String amount) {
    return moving(from, to, amount);
  }

  /** As {@link #move(String, String, String)}. */
  public static Event move(String from, String to, double amount) {
    if (amount < 0) {
      throw Words.refusal(
          "An event cannot move a negative amount (%s). Swap the two compartments instead.",
          amount);
    }
    return moving(from, to, amount);
  }

  private static Event moving(String from, String to, Object amount) {
    Formula formula = Formula.of(amount, "the amount of an event");
    return new Event(
        new Change(
            Require.value(from, "compartment"), Require.value(to, "compartment"), formula, ""));
  }

  /**
   * Gives a parameter a new value from then on, in all its groups unless the name has some.
   *
   * @param value a formula. Parameters in it mean what they did just before, so {@code "0.5 *
   *     beta"} halves beta; {@code t} and {@code total(c)} are taken at the moment of the event
   */
  public static Event set(String parameter, String value) {
    return setting(parameter, value);
  }

  /** As {@link #set(String, String)}. */
  public static Event set(String parameter, double value) {
    return setting(parameter, value);
  }

  private static Event setting(String parameter, Object value) {
    return new Event(
        new Change(Require.value(parameter, "parameter"), null, Formula.of(value, parameter), ""));
  }

  /** The same under a label, such as "lockdown", for {@code run.events()} and for figures. */
  public Event named(String label) {
    return new Event(
        new Change(
            content.name(), content.to(), content.amount(), Require.value(label, "label").strip()));
  }

  @Override
  public String toString() {
    return content.toString();
  }
}
