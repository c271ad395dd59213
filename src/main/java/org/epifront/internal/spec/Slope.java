package org.epifront.internal.spec;

import java.util.List;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Mixing;

/**
 * One term of a derivative: a small change u of the compartment changes the expression by outer ×
 * mixing(inner × u), with a further mixing inside for each further link.
 *
 * @param links none where the compartment counts at its own place
 */
public record Slope(String compartment, Expr outer, List<Link> links) {
  /** A map over the places, and the factor on what it maps. */
  public record Link(Mixing mixing, Expr inner) {}

  /** Rewrites each factor. */
  public Slope with(UnaryOperator<Expr> rewrite) {
    return new Slope(
        compartment,
        rewrite.apply(outer),
        links.stream().map(link -> new Link(link.mixing(), rewrite.apply(link.inner()))).toList());
  }

  /** Gives the derivative for a change that is the same everywhere. */
  public Expr whole() {
    Expr whole = outer;
    for (Link link : links) {
      whole = Calculus.multiply(whole, link.inner());
    }
    return whole;
  }
}
