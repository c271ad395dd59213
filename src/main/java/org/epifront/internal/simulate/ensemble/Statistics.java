package org.epifront.internal.simulate.ensemble;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/** What is told of one number in many replicates. */
public final class Statistics {
  private Statistics() {}

  /** With its standard error. */
  public static ValueWithError mean(double[] values) {
    return new ValueWithError(StatUtils.mean(values), deviation(values) / Math.sqrt(values.length));
  }

  /** It is NaN for a single value. */
  public static double deviation(double[] values) {
    return values.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(values));
  }

  /** Interpolates between the sorted values, as NumPy and R do by default. */
  public static double[] quantiles(double[] values, double... shares) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return Arrays.stream(shares)
        .map(
            share -> {
              double rank = requireShare(share) * (sorted.length - 1);
              double low = sorted[(int) rank];
              return low + (rank - Math.floor(rank)) * (sorted[(int) Math.ceil(rank)] - low);
            })
        .toArray();
  }

  public static double requireShare(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw Words.refusal("A quantile is at a share from 0 to 1, such as 0.95, not at %s.", share);
    }
    return share;
  }

  /**
   * With its standard error; none or all of a sample is no certainty, so that is at least about one
   * replicate's share.
   */
  static ValueWithError share(long count, int among) {
    double share = (double) count / among;
    return new ValueWithError(
        share,
        count == 0 || count == among ? 1.0 / (among + 1) : Math.sqrt(share * (1 - share) / among));
  }
}
