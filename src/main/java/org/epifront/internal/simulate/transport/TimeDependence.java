package org.epifront.internal.simulate.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.spec.Bindings;

/** Notices when the coefficients that depend on time have changed. */
public final class TimeDependence {
  private final Bindings bindings;
  private final Expr[] parts;
  private final double[] seen;

  TimeDependence(Bindings bindings, List<Formula> watched) {
    this.bindings = bindings;
    parts =
        timeParts(bindings, watched.stream().map(bindings::expand).toList()).toArray(Expr[]::new);
    seen = new double[parts.length];
    Arrays.fill(seen, Double.NaN);
  }

  /** Lists the largest parts of the expressions that depend on time alone. */
  public static List<Expr> timeParts(Bindings bindings, List<Expr> expressions) {
    List<Expr> parts = new ArrayList<>();
    for (Expr expr : expressions) {
      parts.addAll(expr.parts(bindings::onTime, p -> !bindings.onPlace(p) && !bindings.onState(p)));
    }
    return parts.stream().distinct().toList();
  }

  boolean isStill() {
    return parts.length == 0;
  }

  boolean movedTo(double time) {
    boolean changed = false;
    for (int k = 0; k < parts.length; k++) {
      double value = bindings.valueAt(parts[k], time);
      changed |= value != seen[k];
      seen[k] = value;
    }
    return changed;
  }
}
