package org.epifront.internal.theory.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.BlockOperator;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method on a branch: for the steady equations of the unknowns that it has, and one linear
 * condition that picks a point. A point holds every unknown, and last the parameter's position.
 */
final class Corrector {
  /** A steady state, and the direction of its branch, of unit length but either sign. */
  record Found(double[] point, double[] tangent) {}

  private static final int MOST_ITERATIONS = 9;
  private static final double TOLERANCE = 1e-9;
  private static final double NUDGE = 1e-7;

  final SteadyEquations equations;
  final int[] present;
  final int[] absent;
  final Totals totals;
  private final double[] scales;
  private final double[] shares;

  /** With fewer infected than about this, rounding would hide the threshold. */
  private final double fewest;

  /** Takes the usual size of each unknown. */
  Corrector(SteadyEquations equations, BitSet support, double[] scales) {
    this.equations = equations;
    this.scales = scales;
    present = support.stream().toArray();
    absent = IntStream.range(0, scales.length).filter(i -> !support.get(i)).toArray();
    totals = new Totals(equations, support, scales);
    shares = equations.at(0.5).system.volumes();
    Vectors.divide(shares, StatUtils.sum(shares) / Math.min(3, equations.names.size()));
    double stiffness =
        Vectors.largest(equations.at(0.5).transport().near().values()) / equations.pace;
    fewest = Vectors.largest(scales) * (2e-4 + 1e-6 * stiffness);
  }

  static double position(double[] point) {
    return point[point.length - 1];
  }

  static double[] state(double[] point) {
    return Arrays.copyOf(point, point.length - 1);
  }

  /**
   * Gives the vector whose plain product with another is their product in the metric at a point.
   */
  double[] lowered(double[] vector, double[] at) {
    double[] lowered = vector.clone();
    int places = equations.places();
    for (int first = 0; first < scales.length; first += places) {
      double now = Arrays.stream(at, first, first + places).reduce(0, Math::max);
      double usual = scales[first];
      // A few infected are measured against themselves, or a fold at a hospital's size would be
      // lost.
      double scale =
          Math.max(
              now,
              equations.multiplying[first] ? Math.min(usual, Math.max(20 * now, fewest)) : usual);
      for (int i = first; i < first + places; i++) {
        lowered[i] *= shares[i] / (scale * scale);
      }
    }
    return lowered;
  }

  double length(double[] vector, double[] at) {
    return Math.sqrt(Vectors.dot(vector, lowered(vector, at)));
  }

  double distance(double[] from, double[] to) {
    return length(MathArrays.ebeSubtract(to, from), from);
  }

  /** Whether some of a state's values are below zero by more than its grid could explain. */
  boolean isNegative(double[] point) {
    int places = equations.places();
    return IntStream.range(0, equations.names.size())
        .anyMatch(
            c -> {
              var range = Arrays.stream(point, c * places, (c + 1) * places).summaryStatistics();
              return range.getMin()
                  < -1e-3 * Math.max(0, range.getMax()) - 1e-10 * scales[c * places];
            });
  }

  /** Whether the branch has infected, and they are less than a length in its metric. */
  boolean isSpent(double[] point, double least) {
    int[] invaders = Arrays.stream(present).filter(i -> equations.multiplying[i]).toArray();
    return invaders.length > 0
        && length(Vectors.spread(Vectors.pick(point, invaders), invaders, point.length), point)
            < least;
  }

  BlockOperator jacobian(double[] point) {
    return equations.at(position(point)).jacobian(state(point));
  }

  /** Takes a matrix over the unknowns that the branch has. */
  LinearSolver solver(SystemMatrix matrix) {
    return LinearSolver.coupled(matrix, unknown -> present[unknown] % equations.places());
  }

  /** Gives the growth rate, and the shape, of what the branch lacks. */
  Perron.Eigenpair invasion(double[] point) {
    return Perron.rightmost(jacobian(point).restricted(absent), null);
  }

  private double[] residual(double[] u, double position) {
    SteadyEquations.Instance at = equations.at(position);
    double[] rates = Vectors.pick(at.rates(u), present);
    double[] residual = totals.across(rates);
    if (MathArrays.distanceInf(rates, residual)
        > 1e-7 * equations.pace * Math.max(Vectors.largest(u), Vectors.largest(scales))) {
      throw new ArithmeticException("A total that seemed to be conserved is not, in this state.");
    }
    Vectors.addScaled(
        residual,
        equations.pace,
        totals.along(Vectors.pick(MathArrays.ebeSubtract(at.system.pack(at.start()), u), present)));
    return residual;
  }

  /** Solves at the guess's own value of the parameter; null if that fails. */
  @Nullable Found atPosition(double[] guess) {
    double[] normal = new double[guess.length];
    normal[guess.length - 1] = 1;
    return inPlane(guess, normal, MOST_ITERATIONS);
  }

  /** Solves within the plane through a guess that lies across a direction; null if that fails. */
  @Nullable Found across(double[] guess, double[] direction) {
    return inPlane(guess, lowered(direction, guess), MOST_ITERATIONS);
  }

  /** Gives the direction that a branch would have at a point, which need not lie on one. */
  double @Nullable [] tangent(double[] point) {
    Found found = inPlane(point, point, 0);
    return found == null ? null : found.tangent();
  }

  /** The equations linearised at a point, and the tangent there with 1 for the position. */
  private record Linear(SystemMatrix jacobian, UnaryOperator<double[]> solver, double[] tangent) {}

  private Linear linear(double[] point, double[] residual) {
    double nudge = position(point) > 0.5 ? -NUDGE : NUDGE;
    double[] push =
        MathArrays.ebeSubtract(residual(state(point), position(point) + nudge), residual);
    Vectors.divide(push, nudge);
    SystemMatrix jacobian = jacobian(point).restricted(present);
    UnaryOperator<double[]> own =
        present.length == 0
            ? vector -> vector
            : totals.solver(jacobian, equations.pace, this::solver);
    UnaryOperator<double[]> solver =
        vector -> Vectors.spread(own.apply(vector), present, point.length);
    double[] tangent = solver.apply(push);
    tangent[point.length - 1] = 1;
    return new Linear(jacobian, solver, tangent);
  }

  private Found found(double[] point, Linear linear) {
    return new Found(
        point, MathArrays.scale(1 / length(linear.tangent(), point), linear.tangent()));
  }

  private @Nullable Found inPlane(double[] guess, double[] normal, int iterations) {
    double[] point = guess.clone();
    Arrays.stream(absent).forEach(i -> point[i] = 0);

    double previous = Double.POSITIVE_INFINITY;
    try {
      for (int iteration = 0; iteration <= iterations; iteration++) {
        Progress.checkStop();
        double[] residual = residual(state(point), position(point));
        Linear linear = linear(point, residual);
        // Where another branch crosses, the Jacobian is singular and would make a step out of
        // rounding.
        if (iterations == 0 || (iteration > 0 && isRounding(residual, linear.jacobian(), point))) {
          return found(point, linear);
        }
        double[] change = linear.solver().apply(residual);
        Vectors.addScaled(
            change,
            -Vectors.dot(normal, change) / Vectors.dot(normal, linear.tangent()),
            linear.tangent());
        double size = length(change, point);

        if (!(size < Math.min(2, 2 * previous + 100 * TOLERANCE))) {
          return null;
        }
        Vectors.addScaled(point, 1, change);
        // A small change that no longer shrinks is rounding too.
        if (size < TOLERANCE || (size < 100 * TOLERANCE && size > previous / 2)) {
          return found(point, linear);
        }
        previous = size;
      }
    } catch (ArithmeticException singular) {

      return null;
    } catch (IllegalArgumentException invalid) {
      // Beyond its range a parameter need not make sense.
      if (Range.holds(position(point))) {
        throw invalid;
      }
    }
    return null;
  }

  private boolean isRounding(double[] residual, SystemMatrix jacobian, double[] point) {
    double[] sizes = jacobian.approximation().magnitudes(Vectors.pick(point, present));
    return IntStream.range(0, sizes.length)
        .allMatch(i -> Math.abs(residual[i]) <= 100 * Vectors.EPSILON * sizes[i]);
  }

  /** Solves a share of the way between two nearby points of the branch. */
  Found between(double[] from, double[] to, double share) {
    double[] chord = MathArrays.ebeSubtract(to, from);
    double[] guess = Vectors.moved(from, share, chord);
    Found found = across(guess, chord);
    // At the very point that is sought, the Jacobian is singular.
    for (double aside = 1e-6; found == null && aside < 0.1; aside *= 20) {
      Vectors.addScaled(guess, aside, chord);
      found = across(guess, chord);
    }
    if (found == null) {
      throw lost(from);
    }
    return new Found(found.point(), along(found.tangent(), chord, from));
  }

  /** Turns a tangent the way of a direction. */
  double[] along(double[] tangent, double[] direction, double[] at) {
    return MathArrays.scale(
        Math.copySign(1, Vectors.dot(tangent, lowered(direction, at))), tangent);
  }

  /** Finds where a test changes sign between two nearby points; it is given its values there. */
  Found root(double[] from, double first, double[] to, double last, ToDoubleFunction<Found> test) {
    UnivariateFunction along =
        share ->
            share == 0 ? first : share == 1 ? last : test.applyAsDouble(between(from, to, share));
    return between(from, to, new BrentSolver(1e-8).solve(200, along, 0, 1));
  }

  ArithmeticException lost(double[] point) {
    return new ArithmeticException(
        "A branch could not be followed beyond %s = %s: a rate may jump there, or the steady states may not be isolated. Leave that value out of the range, or smooth the rate."
            .formatted(
                equations.range.name(), Words.number(equations.range.value(position(point)), 4)));
  }
}
