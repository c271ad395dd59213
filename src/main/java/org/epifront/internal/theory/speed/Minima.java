package org.epifront.internal.theory.speed;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** Minimises functions of one variable that fall and then rise. */
public final class Minima {
  /** A place and the function's value there. */
  public record Lowest(double at, double value) {}

  private static final double VAST = 1e150;
  private static final int MOST_DOUBLINGS = 200;

  private Minima() {}

  public static Lowest between(
      DoubleUnaryOperator function, double low, double high, double start, double tolerance) {
    var found =
        new BrentOptimizer(tolerance, 1e-3 * tolerance * (high - low))
            .optimize(
                new MaxEval(1000),
                GoalType.MINIMIZE,
                new SearchInterval(low, high, start),
                new UnivariateObjectiveFunction(x -> Math.min(VAST, function.applyAsDouble(x))));
    return new Lowest(found.getPoint(), found.getValue());
  }

  /** Searches all positive values below a limit, outward from a guess. */
  public static Lowest overPositive(
      DoubleUnaryOperator function, double guess, double limit, double tolerance) {
    double top = limit * (1 - 1e-13);
    double at = Math.min(guess, top / 2);
    double value = function.applyAsDouble(at);
    for (double factor : new double[] {0.5, 2}) {
      for (int k = 0; k < MOST_DOUBLINGS && factor * at < top; k++) {
        double next = function.applyAsDouble(factor * at);
        if (!(next < value || (factor < 1 && value >= VAST))) {
          break;
        }
        at *= factor;
        value = next;
      }
    }
    return between(function, at / 2, Math.min(2 * at, top), at, tolerance);
  }

  /** Searches all values, outward from 0 in steps that start at a scale. */
  static Lowest overAll(DoubleUnaryOperator function, double scale, double tolerance) {
    double centre = function.applyAsDouble(0);
    double reach = scale;
    for (int k = 0;
        k < 40 && Math.min(function.applyAsDouble(reach), function.applyAsDouble(-reach)) < centre;
        k++) {
      reach *= 2;
    }
    return between(function, -reach, reach, 0, tolerance);
  }
}
