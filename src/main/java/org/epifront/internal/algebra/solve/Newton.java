package org.epifront.internal.algebra.solve;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Finds u with F(u) = 0, to about 1e-10 of each component's scale or to rounding. A search that
 * does not converge throws an {@link ArithmeticException}.
 */
public final class Newton {

  private static final double TOLERANCE = 1e-10;
  private static final int MOST_TIME_STEPS = 3000;
  private static final int MOST_REFUSALS = 40;

  private final UnaryOperator<double[]> rates;
  private final Function<double[], SystemMatrix> jacobian;
  private final double[] scales;
  private int leastQuietSteps = 3;
  private Function<SystemMatrix, LinearSolver> solvers = LinearSolver::new;

  /**
   * Describes the equations.
   *
   * @param rates returns F(u) in a new array, and leaves u alone
   * @param scales the typical size of each unknown
   */
  public Newton(
      UnaryOperator<double[]> rates, Function<double[], SystemMatrix> jacobian, double[] scales) {
    if (!(StatUtils.min(scales) > 0 && Double.isFinite(Vectors.largest(scales)))) {
      throw new IllegalArgumentException("Every scale must be positive and finite.");
    }
    this.rates = rates;
    this.jacobian = jacobian;
    this.scales = scales.clone();
  }

  /** Makes it stop as soon as the rates are small, for a caller who will polish the result. */
  public Newton roughly(Function<SystemMatrix, LinearSolver> others) {
    leastQuietSteps = 0;
    solvers = others;
    return this;
  }

  /**
   * Follows u′ = F(u) to rest, by linearly implicit Euler steps that grow while F is nearly linear
   * over them. Each keeps every linear total that F conserves. They grow no further than fast
   * convergence needs, since rounding shifts those totals in proportion to the time covered.
   *
   * <p>Long steps damp oscillations, so the state found need not be stable.
   *
   * @param firstStep a time over which the solution changes little
   * @param nonNegative whether to refuse steps that would take a component below zero
   */
  public double[] steadyState(double[] start, double firstStep, boolean nonNegative) {
    if (!(firstStep > 0 && Double.isFinite(firstStep))) {
      throw new IllegalArgumentException("The first time step must be positive and finite.");
    }
    double[] u = start.clone();
    double[] f = rates.apply(u);
    Vectors.requireFinite(f, "The vector of rates at the start");
    SystemMatrix slope = jacobian.apply(u);
    double dt = firstStep;
    double distance = Double.NaN;
    int refusals = 0;
    int quietSteps = 0;
    int step = 0;
    for (; step < MOST_TIME_STEPS && refusals < MOST_REFUSALS; step++) {
      Progress.checkStop();
      if (isRounding(f, slope, u) || (quietSteps >= leastQuietSteps && isSmall(f, slope))) {
        return u;
      }
      Step trial = attempt(u, f, slope, dt, nonNegative);

      if (trial == null) {
        dt /= 4;
        refusals++;
        quietSteps = 0;
        continue;
      }
      distance = trial.distance();
      boolean growing = norm(trial.f()) > norm(f) && trial.nonlinearity() < 0.01;
      // A seed that grows keeps the steps short, and so cannot pass for rounding.
      boolean drift =
          distance > TOLERANCE && dt > 1000 * firstStep && isDrift(u, trial.u(), slope, dt);
      quietSteps = drift || (distance <= TOLERANCE && !growing) ? quietSteps + 1 : 0;
      if (norm(trial.f()) > 0.01 * norm(f) && !drift) {
        double growth = quietSteps > 0 ? 4 : 0.5 / Math.sqrt(trial.nonlinearity());
        dt *= Math.max(0.5, Math.min(refusals > 0 ? 1.5 : 4, growth));
      }
      refusals = 0;
      u = trial.u();
      f = trial.f();
      slope = jacobian.apply(u);
    }
    throw new ArithmeticException(
        "The search for a steady state did not converge after %d steps: the last correction was %s of the solution's scale. There may be no solution near this start."
            .formatted(step, Words.number(distance, 2)));
  }

  /** Nonlinearity is the part of the new rates that the Jacobian missed, over the old rates. */
  private record Step(double[] u, double[] f, double distance, double nonlinearity) {}

  /** Returns null if the step is too long. */
  private @Nullable Step attempt(
      double[] u, double[] f, SystemMatrix slope, double dt, boolean nonNegative) {
    double[] change;
    try {
      change = solvers.apply(slope.shifted(1 / dt, -1)).solve(f);
    } catch (ArithmeticException singular) {
      Vectors.requireFinite(slope.approximation().values(), "The Jacobian");
      return null;
    }
    double[] next = Vectors.moved(u, 1, change);
    double distance = largest(change);
    for (int i = 0; nonNegative && i < next.length; i++) {
      // Errors of the solve are forgiven, but not a step that flips the sign of a growing seed.
      if (next[i] < -scales[i] * (1e-11 * distance + (f[i] > 0 ? 0 : 1e-14))) {
        return null;
      }
      next[i] = Math.max(0, next[i]);
    }
    double[] nextRates = rates.apply(next);
    double nonlinearity = norm(Vectors.moved(nextRates, -1 / dt, change)) / norm(f);
    boolean acceptable = nonlinearity <= 1 || (distance <= TOLERANCE && nonlinearity < 1e6);
    return acceptable ? new Step(next, nextRates, distance, nonlinearity) : null;
  }

  private static boolean isRounding(double[] f, SystemMatrix slope, double[] u) {
    double[] sizes = slope.approximation().magnitudes(u);
    return IntStream.range(0, f.length)
        .allMatch(
            i -> Math.abs(f[i]) <= 2 * Vectors.EPSILON * sizes[i] && Double.isFinite(sizes[i]));
  }

  /**
   * Whether rounding alone could have made a step. It shifts a conserved total at a steady rate, so
   * that long steps never become small.
   */
  private boolean isDrift(double[] u, double[] next, SystemMatrix slope, double dt) {
    double[] sizes = slope.approximation().magnitudes(u);
    double fastest = 0;
    double change = 0;
    for (int i = 0; i < u.length; i++) {
      double scale = Math.max(scales[i], Math.abs(u[i]));
      fastest = Math.max(fastest, sizes[i] / scale);
      change = Math.max(change, Math.abs(next[i] - u[i]) / scale);
    }
    return change <= Vectors.EPSILON * fastest * dt;
  }

  /** Tells rest from steps that are quiet only because they are short. */
  private boolean isSmall(double[] f, SystemMatrix slope) {
    return largest(f) <= 1e-11 * largest(slope.approximation().magnitudes(scales));
  }

  private double norm(double[] x) {
    return Vectors.norm(MathArrays.ebeDivide(x, scales));
  }

  private double largest(double[] x) {
    return Vectors.largest(MathArrays.ebeDivide(x, scales));
  }
}
