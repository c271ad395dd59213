package org.epifront.internal.spec;

import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Mixing;
import org.jspecify.annotations.Nullable;

/**
 * One term of a derivative: a small change u of the compartment changes the expression by outer ×
 * mixing(inner × u).
 *
 * @param mixing none where the compartment counts at its own place, and inner is then 1
 */
public record Slope(String compartment, Expr outer, @Nullable Mixing mixing, Expr inner) {
  /** Gives the derivative for a change that is the same everywhere. */
  public Expr whole() {
    return Calculus.multiply(outer, inner);
  }
}
