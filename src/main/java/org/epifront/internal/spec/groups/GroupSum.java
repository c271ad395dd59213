package org.epifront.internal.spec.groups;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;

/**
 * A weighted sum over groups, such as a row of a contact matrix gives. Theory reads it term by
 * term, and a run computes it as a dense product.
 */
public record GroupSum(double[] weights, List<Expr> terms) {
  public Expr whole() {
    return Calculus.sum(
        IntStream.range(0, weights.length)
            .mapToObj(k -> Calculus.multiply(Expr.number(weights[k]), terms.get(k)))
            .toList());
  }
}
