package org.epifront.internal.study.posterior;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.chance.Draws;

/**
 * What the chains have learnt of the posterior's shape, and the three moves that use it: a fresh
 * draw from a Student t of that shape, a random walk of that shape, and a step by the difference of
 * two earlier draws, which follows a bent ridge and reaches other modes (ter Braak and Vrugt,
 * 2008).
 */
final class Proposals {
  /** The tails of the fresh draws must be heavier than the posterior's. */
  private static final double FREEDOM = 5;

  /** Some fresh draws reach this much further, so that a thin tail is entered and left. */
  private static final double WIDER = 4;

  private static final double SHARE_OF_WIDER = 0.15;
  private static final double SHARE_OF_LEAPS = 0.1;

  private final double[] centre;
  private final RealMatrix covariance;

  /** Lower triangular, with root rootᵀ the covariance. */
  private final double[][] root;

  private final List<double[]> earlier;

  private Proposals(double[] centre, RealMatrix covariance, List<double[]> earlier) {
    this.centre = centre;
    this.covariance = covariance;
    this.earlier = earlier;
    root = root(covariance);
  }

  /** Starts from the curvature at the best fit. */
  static Proposals around(double[] best, double[][] precision) {
    RealMatrix inverse = new Array2DRowRealMatrix(root(new Array2DRowRealMatrix(precision)));
    inverse = new LUDecomposition(inverse, 0).getSolver().getInverse();
    return new Proposals(best, inverse.transpose().multiply(inverse), List.of());
  }

  /** Scaling to a unit diagonal keeps parameters of very different sizes from looking singular. */
  private static double[][] root(RealMatrix matrix) {
    int size = matrix.getRowDimension();
    double[] scales =
        IntStream.range(0, size).mapToDouble(k -> Math.sqrt(matrix.getEntry(k, k))).toArray();
    double[][] unit = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        unit[i][j] =
            i == j
                ? 1 + 1e-11
                : matrix.getEntry(Math.min(i, j), Math.max(i, j)) / (scales[i] * scales[j]);
      }
    }
    double[][] lower =
        new CholeskyDecomposition(new Array2DRowRealMatrix(unit), 0, 0).getL().getData();
    IntStream.range(0, size).forEach(i -> Vectors.divide(lower[i], 1 / scales[i]));
    return lower;
  }

  /**
   * Takes the shape of some draws. A little of the old one stays, in case they are few or stuck.
   */
  Proposals learntFrom(List<double[]> draws) {
    double[] mean = new double[centre.length];
    draws.forEach(draw -> Vectors.addScaled(mean, 1.0 / draws.size(), draw));
    double old = (double) centre.length / (centre.length + draws.size());
    RealMatrix seen = new Covariance(draws.toArray(double[][]::new)).getCovarianceMatrix();
    return new Proposals(
        mean, seen.scalarMultiply(1 - old).add(covariance.scalarMultiply(old)), draws);
  }

  /** Adds a normal step of the posterior's shape, times a factor. */
  double[] scattered(double[] from, double factor, Draws random) {
    double[] to = from.clone();
    for (int j = 0; j < to.length; j++) {
      double normal = factor * random.normal();
      for (int i = j; i < to.length; i++) {
        to[i] += root[i][j] * normal;
      }
    }
    return to;
  }

  double[] fresh(Draws random) {
    double reach = random.getAsDouble() < SHARE_OF_WIDER ? WIDER : 1;
    return scattered(centre, reach * Math.sqrt(FREEDOM / (2 * random.gamma(FREEDOM / 2))), random);
  }

  /** Gives the logarithm of the density of {@link #fresh}, up to a constant. */
  double logDensityOfFresh(double[] point) {
    double[] normal = new double[point.length];
    for (int i = 0; i < normal.length; i++) {
      normal[i] = (point[i] - centre[i] - Vectors.dot(root[i], normal)) / root[i][i];
    }
    double square = Vectors.dot(normal, normal) / FREEDOM;
    double usual = -(FREEDOM + normal.length) / 2 * Math.log1p(square);
    double wide =
        -(FREEDOM + normal.length) / 2 * Math.log1p(square / (WIDER * WIDER))
            - normal.length * Math.log(WIDER);
    return usual + Math.log(1 - SHARE_OF_WIDER + SHARE_OF_WIDER * Math.exp(wide - usual));
  }

  /**
   * Proposes a step that is as likely as the one back. Its length varies, for where it is narrow.
   */
  double[] near(double[] from, Draws random) {
    double length =
        2.38 / Math.sqrt(centre.length) * Math.pow(30, -Math.pow(random.getAsDouble(), 3));
    if (earlier.isEmpty() || random.getAsDouble() < 0.5) {
      return scattered(from, length, random);
    }
    double weight = random.getAsDouble() < SHARE_OF_LEAPS ? 1 : length / Math.sqrt(2);
    double[] to = scattered(from, 1e-4, random);
    Vectors.addScaled(to, weight, earlier.get((int) (random.getAsDouble() * earlier.size())));
    Vectors.addScaled(to, -weight, earlier.get((int) (random.getAsDouble() * earlier.size())));
    return to;
  }
}
