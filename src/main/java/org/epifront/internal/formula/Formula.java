package org.epifront.internal.formula;

import java.math.BigDecimal;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A formula as the user wrote it, with its tree. */
public record Formula(String text, Expr expr) {
  public static Formula parse(String text) {
    return new Formula(text, Parser.parse(text));
  }

  /** Reads a formula or a finite number; {@code what} names it in an error. */
  public static Formula of(Object formulaOrNumber, String what) {
    if (formulaOrNumber instanceof String text) {
      return parse(text);
    }
    if (formulaOrNumber instanceof Number number && Double.isFinite(number.doubleValue())) {
      double value = number.doubleValue();
      String brief = Words.number(value, 15);
      return new Formula(
          Double.parseDouble(brief) == value ? brief : BigDecimal.valueOf(value).toString(),
          Expr.number(value));
    }
    throw new IllegalArgumentException(
        "Cannot use " + formulaOrNumber + " for " + what + ": give a finite number or a formula.");
  }

  /** Writes a tree as text that parses back to it. */
  public static Formula of(Expr expr) {
    return new Formula(Notation.plain(expr), expr);
  }

  /** Spaces and idle brackets make no difference. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Formula formula && expr.equals(formula.expr);
  }

  @Override
  public int hashCode() {
    return expr.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
