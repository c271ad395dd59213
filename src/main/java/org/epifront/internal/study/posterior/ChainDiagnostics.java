package org.epifront.internal.study.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.ensemble.Statistics;

/**
 * Whether chains agree on one quantity, and how many independent draws they are worth: the split,
 * rank-normalised R-hat and effective sizes of Vehtari, Gelman, Simpson, Carpenter and Bürkner
 * (2021). Chains that never move are worth one draw.
 *
 * @param effectiveSize for the bulk of the distribution
 * @param tailSize for its 5% and 95% quantiles
 */
record ChainDiagnostics(double rHat, double effectiveSize, double tailSize) {
  double leastSize() {
    return Math.min(effectiveSize, tailSize);
  }

  /** Picks one coordinate, by chain and then by draw. */
  static double[][] column(List<List<double[]>> chains, int index) {
    return chains.stream()
        .map(chain -> chain.stream().mapToDouble(draw -> draw[index]).toArray())
        .toArray(double[][]::new);
  }

  static ChainDiagnostics of(double[][] chains) {
    int half = chains[0].length / 2;
    double[] all =
        Arrays.stream(chains)
            .flatMapToDouble(
                chain ->
                    DoubleStream.concat(
                        Arrays.stream(chain, 0, half),
                        Arrays.stream(chain, chain.length - half, chain.length)))
            .toArray();
    double[] levels =
        Statistics.quantiles(
            Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray(), 0.05, 0.5, 0.95);
    double[][] bulk = split(normalScores(all), half);
    double[][] folded =
        split(
            normalScores(Arrays.stream(all).map(value -> Math.abs(value - levels[1])).toArray()),
            half);
    DoubleUnaryOperator below =
        level ->
            size(split(Arrays.stream(all).map(value -> value <= level ? 1 : 0).toArray(), half));
    double rHat = Math.max(rHat(bulk), rHat(folded));
    return new ChainDiagnostics(
        Double.isNaN(rHat) ? Double.POSITIVE_INFINITY : rHat,
        size(bulk),
        Math.min(below.applyAsDouble(levels[0]), below.applyAsDouble(levels[2])));
  }

  private static double[][] split(double[] all, int length) {
    return IntStream.range(0, all.length / length)
        .mapToObj(k -> Arrays.copyOfRange(all, k * length, (k + 1) * length))
        .toArray(double[][]::new);
  }

  private static double[] normalScores(double[] values) {
    return Arrays.stream(new NaturalRanking().rank(values))
        .map(rank -> Math.sqrt(2) * Erf.erfInv(2 * (rank - 0.375) / (values.length + 0.25) - 1))
        .toArray();
  }

  private static double within(double[][] chains) {
    return Arrays.stream(chains).mapToDouble(StatUtils::variance).average().orElseThrow();
  }

  /** Estimates the posterior's variance, too high if the chains disagree. */
  private static double pooled(double[][] chains) {
    double length = chains[0].length;
    return within(chains) * (length - 1) / length
        + StatUtils.variance(Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray());
  }

  private static double rHat(double[][] chains) {
    return Math.sqrt(pooled(chains) / within(chains));
  }

  /**
   * Adds the autocorrelations up in pairs while those stay positive, and lets none rise (Geyer).
   */
  private static double size(double[][] chains) {
    int length = chains[0].length;
    double within = within(chains);
    double pooled = pooled(chains);
    if (!(within > 0)) {
      return 1;
    }
    double[][] centred =
        Arrays.stream(chains)
            .map(chain -> Vectors.moved(chain, -StatUtils.mean(chain), Vectors.ones(length)))
            .toArray(double[][]::new);
    IntToDoubleFunction correlation =
        lag -> lag == 0 ? 1 : 1 - (within - covariance(centred, lag)) / pooled;
    double time = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int lag = 0; lag + 3 < length; lag += 2) {
      double even = correlation.applyAsDouble(lag);
      double pair = even + correlation.applyAsDouble(lag + 1);
      if (pair < 0) {
        time += Math.max(0, even);
        break;
      }
      least = Math.min(least, pair);
      time += 2 * least;
    }
    double count = (double) length * chains.length;
    return count / Math.max(time, 1 / Math.log10(count));
  }

  private static double covariance(double[][] centred, int lag) {
    double sum = 0;
    for (double[] chain : centred) {
      for (int k = lag; k < chain.length; k++) {
        sum += chain[k] * chain[k - lag];
      }
    }
    return sum / centred.length / centred[0].length;
  }
}
