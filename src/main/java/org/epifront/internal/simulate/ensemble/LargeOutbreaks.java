package org.epifront.internal.simulate.ensemble;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.ValueWithError;

/**
 * How many of the replicates have a large outbreak.
 *
 * @param threshold the infections that such a one exceeds
 * @param share with its standard error
 * @param undecided the share that are below the threshold and not over by the end
 * @param borderline the share that ended within a factor of two of it
 */
public record LargeOutbreaks(
    double threshold, ValueWithError share, double undecided, double borderline) {
  /** Few lines that die out get beyond this many cases, unless R0 is close to 1. */
  private static final double CASES_PER_LINE = 100;

  private static final double ATTACK_RATE = 0.1;

  /** Takes each replicate's infections, and its infected at the end. */
  static LargeOutbreaks of(Discretisation problem, double[] infections, double[] infected) {
    if (problem.bindings().infected().names().isEmpty()) {
      throw new IllegalStateException(
          "The model has no infection, so no outbreaks. Declare one with infection(from, to, rate),"
              + " or use probability(test).");
    }
    double threshold = threshold(problem);
    int count = infections.length;
    return new LargeOutbreaks(
        threshold,
        Statistics.share(
            Arrays.stream(infections).filter(cases -> cases > threshold).count(), count),
        IntStream.range(0, count).filter(k -> infected[k] > 0 && infections[k] <= threshold).count()
            / (double) count,
        IntStream.range(0, count)
                .filter(
                    k ->
                        infected[k] == 0
                            && infections[k] > threshold / 2
                            && infections[k] < 2 * threshold)
                .count()
            / (double) count);
  }

  /**
   * Gives the geometric mean of the first cases and the susceptibles, or less where an outbreak
   * could be large and yet stay in its own village.
   */
  private static double threshold(Discretisation problem) {
    double[][] start = problem.start();
    double[] cases = problem.people(start, problem.bindings().infected().names());
    double[] susceptibles =
        problem.people(
            start,
            problem.bindings().flows().stream()
                .filter(Flow::infection)
                .map(Flow::home)
                .distinct()
                .toList());
    double first = Math.max(1, StatUtils.sum(cases));
    double atHome = Vectors.dot(cases, susceptibles) / first;
    return Math.min(
        Math.sqrt(first * StatUtils.sum(susceptibles)),
        Math.max(CASES_PER_LINE * first, ATTACK_RATE * atHome));
  }

  /** Gives the share with an error that also covers the replicates which could count either way. */
  public ValueWithError estimate() {
    return new ValueWithError(share.value(), share.error() + undecided + borderline);
  }
}
