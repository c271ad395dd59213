package org.epifront.internal.spec;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * People who leave one compartment for another; a birth has no {@code from}, and a death no {@code
 * to}.
 *
 * @param name that of the compartment which counts everyone who has passed, if there is one
 * @param stages of the wait for it, which is then an Erlang time
 */
public record Flow(
    @Nullable String from,
    @Nullable String to,
    Formula rate,
    boolean infection,
    @Nullable String name,
    int stages) {
  public Flow(@Nullable String from, @Nullable String to, Formula rate, boolean infection) {
    this(from, to, rate, infection, null, 1);
  }

  public Flow at(Formula otherRate) {
    return new Flow(from, to, otherRate, infection, name, stages);
  }

  public Flow named(@Nullable String otherName) {
    return new Flow(from, to, rate, infection, otherName, stages);
  }

  public Flow inStages(int count) {
    return new Flow(from, to, rate, infection, name, count);
  }

  /** Names a compartment on whose mesh it happens. */
  public String home() {
    return Objects.requireNonNull(from == null ? to : from);
  }

  /** Gives the stoichiometry: how a compartment changes when one person passes. */
  public int change(String compartment) {
    return compartment.equals(from)
        ? -1
        : compartment.equals(to) || compartment.equals(name) ? 1 : 0;
  }

  /** Sums the rates of some flows into a compartment, less those out of it. */
  public static Expr net(String compartment, List<Flow> flows, Function<Flow, Expr> rate) {
    Expr sum = Calculus.ZERO;
    for (Flow flow : flows) {
      int change = flow.change(compartment);
      if (change != 0) {
        sum =
            change > 0
                ? Calculus.add(sum, rate.apply(flow))
                : Calculus.subtract(sum, rate.apply(flow));
      }
    }
    return sum;
  }

  /** Whether, at this bound rate, it keeps its pace until its source is empty, then stops dead. */
  public boolean stopsAbruptly(Expr bound) {
    String source = from;
    // Tests see the last of it, so that if(S > 0, doses, 0) counts as the doses alone do.
    return source != null
        && !Calculus.atZero(Calculus.justAbove(bound, source), source::equals).is(0);
  }
}
