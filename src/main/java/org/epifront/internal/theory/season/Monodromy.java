package org.epifront.internal.theory.season;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.Complex_F64;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Arnoldi;
import org.epifront.internal.algebra.solve.Exponential;
import org.epifront.internal.support.Progress;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Generator;
import org.epifront.internal.theory.system.Mode;

/**
 * What one period does to a solution of u′ = (F / λ − V) u. Each step is two exponentials of the
 * rates at its Gauss points (Blanes and Moan, 2006): of fourth order, however stiff the movement,
 * and exact where the rates hold still. It serves one thread.
 */
public final class Monodromy {
  private static final double NEAR = 0.25 + Math.sqrt(3) / 6;
  private static final double FAR = 0.25 - Math.sqrt(3) / 6;
  private static final int MOST_VECTORS = 80;
  private static final int MOST_RESTARTS = 12;

  /** An entry is judged relative to itself down to this share of the largest. */
  private static final double FLOOR = 1e-6;

  private final List<Exponential> factors = new ArrayList<>();

  /** Takes the generator at each node, in the order of time, and the length of each step. */
  Monodromy(List<Generator> nodes, IntToDoubleFunction lengths, double divisor) {
    for (int step = 0; step < nodes.size() / 2; step++) {
      Generator first = nodes.get(2 * step);
      Generator second = nodes.get(2 * step + 1);
      BlockOperator early = first.progression().combine(1, first.infections(), 1 / divisor);
      BlockOperator late = second.progression().combine(1, second.infections(), 1 / divisor);
      double length = lengths.applyAsDouble(step);
      for (double weight : new double[] {NEAR * length, FAR * length}) {
        double rest = length / 2 - weight;
        List<Exponential.Term> terms = new ArrayList<>();
        terms.add(new Exponential.Term(1, early.combine(weight, late, rest).exact()));
        if (!first.transport().equals(second.transport())) {
          terms.add(
              new Exponential.Term(
                  1, first.transport().combine(weight, second.transport(), rest).exact()));
        } else if (!isZero(first.transport())) {
          terms.add(new Exponential.Term(length / 2, first.transport().exact()));
        }
        factors.add(new Exponential(terms));
      }
    }
  }

  private static boolean isZero(BlockOperator operator) {
    return operator.near().isDiagonal() && Vectors.largest(operator.near().values()) == 0;
  }

  /** Takes a vector through one step, up to a factor, and returns the logarithm of that. */
  public double step(int step, double[] vector) {
    return factors.get(2 * step).applyTo(vector) + factors.get(2 * step + 1).applyTo(vector);
  }

  private double advance(double[] vector) {
    Progress.checkStop();
    double logarithm = 0;
    for (Exponential factor : factors) {
      logarithm += factor.applyTo(vector);
    }
    return logarithm;
  }

  /** Gives the logarithm of the largest multiplier to within a tolerance, and its vector. */
  Mode dominant(double[] guess, double tolerance) {
    double[] vector = Vectors.positive(guess, 1e-9);
    advance(vector);
    for (int restart = 0; restart < MOST_RESTARTS; restart++) {
      // Scaled by the vector itself, compartments in any units count alike.
      double[] scales = Vectors.positive(vector, FLOOR);
      double[] unit = {Double.NaN};
      Arnoldi search =
          new Arnoldi(
              scaled -> {
                double[] image = MathArrays.ebeMultiply(scaled, scales);
                double logarithm = advance(image);
                unit[0] = Double.isNaN(unit[0]) ? logarithm : unit[0];
                double factor = Math.exp(logarithm - unit[0]);
                Arrays.setAll(image, i -> factor * image[i] / scales[i]);
                return image;
              },
              MathArrays.ebeDivide(vector, scales));
      while (true) {
        search.extend();
        boolean last = search.isComplete() || search.size() == MOST_VECTORS;
        if (!last && search.size() > 10 && search.size() % 5 != 0) {
          continue;
        }
        Complex_F64 value = Arnoldi.eigenvalues(search.projection()).get(0);
        double[] coordinates = search.coordinates(value.real);
        boolean found = value.isReal() && search.residual(coordinates) <= tolerance * value.real;
        if (found || last) {
          double[] ritz = MathArrays.ebeMultiply(search.vector(coordinates), scales);
          boolean positive =
              Math.min(StatUtils.max(ritz), -StatUtils.min(ritz)) <= 1e-3 * Vectors.largest(ritz);
          vector = Double.isFinite(Vectors.largest(ritz)) ? Vectors.positive(ritz, 0) : vector;
          if (found && positive) {
            return new Mode(unit[0] + Math.log(value.real), 0, vector);
          }
          advance(vector);
          break;
        }
      }
    }
    throw new ArithmeticException(
        "The growth over one period did not converge. Make the habitat smaller, or simulate.");
  }
}
