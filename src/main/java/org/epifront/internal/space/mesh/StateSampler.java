package org.epifront.internal.space.mesh;

import java.util.LinkedHashMap;
import java.util.Map;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;

/**
 * Samples many expressions at one state, and remembers their parts. The slopes of a sum over groups
 * are as many as the pairs of groups, and nearly all that they hold is shared. Nobody may write to
 * the arrays that it gives.
 */
public final class StateSampler {
  private static final int MOST_VALUES = 4_000_000;

  /** On more places too few parts could be kept, and whole arrays would leave the cache. */
  private static final int MOST_PLACES = 2000;

  private final Sampler sampler;
  private final Map<String, double[]> state;
  private final LinkedHashMap<Expr, double[]> known = new LinkedHashMap<>(16, 0.75f, true);

  public StateSampler(Sampler sampler, Map<String, double[]> state) {
    this.sampler = sampler;
    this.state = state;
  }

  public double[] sample(Expr expr) {
    int places = sampler.mesh().size();
    double[] values = known.get(expr);
    if (values == null) {
      values =
          places <= MOST_PLACES
                  && expr instanceof Expr.Apply apply
                  && sampler.medium().onState(expr)
              ? combined(apply)
              : sampler.sample(expr, state);
      known.put(expr, values);
      if (known.size() > (places <= MOST_PLACES ? MOST_VALUES / (places + 20) : 1)) {
        known.remove(known.keySet().iterator().next());
      }
    }
    return values;
  }

  private double[] combined(Expr.Apply apply) {
    double[] a = sample(apply.arg(0));
    double[] last = sample(apply.arg(apply.args().size() - 1));
    double[] values = a.clone();
    if (apply.op() == Op.IF) {
      Columnwise.choose(values, sample(apply.arg(1)), last, values.length);
    } else {
      Columnwise.combine(apply.op(), values, last, values.length);
    }
    return values;
  }
}
