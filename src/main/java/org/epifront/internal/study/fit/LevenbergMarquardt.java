package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.study.job.ParameterRange;

/**
 * Levenberg–Marquardt within bounds, with steps in the logarithm of a positive parameter. Commons
 * Math's can only clamp a step, and so stalls on a bound; here a parameter that presses on its
 * bound leaves the step, and a guess that cannot be simulated counts as a bad one.
 *
 * @param step the relative step of differences
 */
record LevenbergMarquardt(
    List<ParameterRange> ranges, UnaryOperator<double[]> residuals, double step) {
  private static final int MOST_ITERATIONS = 100;
  private static final double LEAST_DAMPING = 1e-9;
  private static final double MOST_DAMPING = 1e6;

  /** A guess and its cost. */
  record Point(double[] guess, double cost, boolean converged) {}

  /** Descends until a step lowers the cost, or moves the guess, by less than a relative amount. */
  Point from(double[] start, double tolerance) {
    double[] guess = start;
    double[] misfit = residuals.apply(guess);
    double damping = 1e-2;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double cost = StatUtils.sumSq(misfit);
      double[][] slopes = slopes(guess, misfit);
      double[] next = guess;
      double[] nextMisfit = misfit;
      for (; damping <= MOST_DAMPING; damping *= 10) {
        double[] proposed = stepFrom(guess, misfit, slopes, damping);
        if (distance(ranges, guess, proposed) < tolerance) {
          break;
        }
        double[] found = attempt(proposed);
        if (found.length > 0 && StatUtils.sumSq(found) < cost) {
          next = proposed;
          nextMisfit = found;
          break;
        }
      }
      double nextCost = StatUtils.sumSq(nextMisfit);
      if (cost - nextCost <= tolerance * cost) {
        return new Point(next, nextCost, true);
      }
      guess = next;
      misfit = nextMisfit;
      damping = Math.max(LEAST_DAMPING, damping / 10);
    }
    return new Point(guess, StatUtils.sumSq(misfit), false);
  }

  /** Gives, per parameter, the residuals' derivative by its value; one-sided at a bound. */
  double[][] slopes(double[] guess, double[] here) {
    double[][] slopes = new double[guess.length][here.length];
    for (int k = 0; k < guess.length; k++) {
      double[] at = new double[2];
      double[][] found = new double[2][];
      for (int side = 0; side < 2; side++) {
        double[] moved = guess.clone();
        moved[k] = within(k, guess[k] + (2 * side - 1) * step * scale(ranges.get(k), guess[k]));
        double[] there = moved[k] == guess[k] ? here : attempt(moved);
        at[side] = there.length > 0 ? moved[k] : guess[k];
        found[side] = there.length > 0 ? there : here;
      }
      if (at[1] > at[0]) {
        Arrays.setAll(slopes[k], i -> (found[1][i] - found[0][i]) / (at[1] - at[0]));
      }
    }
    return slopes;
  }

  /** Gives the size against which a change of a parameter is small or large. */
  static double scale(ParameterRange range, double value) {
    return range.log() ? value : Math.max(Math.abs(value), 1e-3 * (range.high() - range.low()));
  }

  static double distance(List<ParameterRange> ranges, double[] from, double[] to) {
    return IntStream.range(0, ranges.size())
        .mapToDouble(k -> Math.abs(to[k] - from[k]) / scale(ranges.get(k), from[k]))
        .max()
        .orElse(0);
  }

  private double[] stepFrom(double[] guess, double[] misfit, double[][] slopes, double damping) {
    int[] moving =
        IntStream.range(0, guess.length)
            .filter(k -> canMove(k, guess, misfit, slopes[k]))
            .toArray();
    double[] next = guess.clone();
    if (moving.length == 0) {
      return next;
    }
    // Damping in shares of each range keeps a parameter with little effect from flying off.
    double[] spans = Arrays.stream(moving).mapToDouble(k -> span(k, guess[k])).toArray();
    RealMatrix system = new Array2DRowRealMatrix(misfit.length + moving.length, moving.length);
    double largest = 0;
    for (int m = 0; m < moving.length; m++) {
      for (int i = 0; i < misfit.length; i++) {
        system.setEntry(i, m, slopes[moving[m]][i] * spans[m]);
      }
      largest = Math.max(largest, system.getColumnVector(m).getNorm());
    }
    for (int m = 0; m < moving.length; m++) {
      double own = system.getColumnVector(m).getNorm();
      system.setEntry(misfit.length + m, m, Math.sqrt(damping) * Math.max(own, 1e-3 * largest));
    }
    double[] change =
        new QRDecomposition(system)
            .getSolver()
            .solve(new ArrayRealVector(Arrays.copyOf(misfit, system.getRowDimension())))
            .toArray();
    for (int m = 0; m < moving.length; m++) {
      ParameterRange range = ranges.get(moving[m]);
      if (Double.isFinite(change[m])) {
        next[moving[m]] = range.at(range.fractionOf(guess[moving[m]]) - change[m]);
      }
    }
    return next;
  }

  /** Gives the derivative of a value by its share of the range. */
  private double span(int parameter, double value) {
    ParameterRange range = ranges.get(parameter);
    return range.log() ? value * Math.log(range.high() / range.low()) : range.high() - range.low();
  }

  private boolean canMove(int parameter, double[] guess, double[] misfit, double[] slope) {
    double gradient = new ArrayRealVector(slope).dotProduct(new ArrayRealVector(misfit));
    ParameterRange range = ranges.get(parameter);
    return StatUtils.sumSq(slope) > 1e-200
        && (gradient > 0 ? guess[parameter] > range.low() : guess[parameter] < range.high());
  }

  private double within(int parameter, double value) {
    return Math.max(ranges.get(parameter).low(), Math.min(ranges.get(parameter).high(), value));
  }

  /** Gives the residuals, or none where the scenario fails. */
  private double[] attempt(double[] guess) {
    try {
      return residuals.apply(guess);
    } catch (CancellationException stop) {
      throw stop;
    } catch (ArithmeticException | IllegalArgumentException | IllegalStateException failure) {
      return new double[0];
    }
  }
}
