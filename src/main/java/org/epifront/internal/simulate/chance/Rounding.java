package org.epifront.internal.simulate.chance;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.epifront.internal.spec.Bindings;

/**
 * Rounds amounts up or down, one after another, so that each keeps its mean and their sum stays
 * within one person: systematic sampling.
 */
public final class Rounding implements DoubleUnaryOperator {
  private double carried;

  /** Takes a uniform random number. */
  Rounding(double offset) {
    carried = offset;
  }

  /** Gives the part of a person by which an amount exceeds a whole number, apart from rounding. */
  public static double fraction(double people) {
    return Math.abs(people - Math.rint(people)) <= 1e-9 + 1e-14 * people
        ? 0
        : people - Math.floor(people);
  }

  /**
   * Lists the compartments in the order in which a start is rounded. The infected come first, so
   * that theory can follow them alone.
   */
  static List<String> order(Bindings bindings) {
    return Stream.concat(
            bindings.infected().names().stream(), bindings.model().compartments().stream())
        .distinct()
        .toList();
  }

  @Override
  public double applyAsDouble(double people) {
    double fraction = fraction(people);
    carried += fraction;
    double extra = Math.floor(carried);
    carried -= extra;
    return Math.rint(people - fraction) + extra;
  }
}
