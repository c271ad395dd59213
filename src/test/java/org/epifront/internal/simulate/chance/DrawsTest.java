package org.epifront.internal.simulate.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrawsTest {
  private static final int DRAWS = 400_000;

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 9.9, 10, 47.5, 1e4, 5e8})
  void poissonCountsFollowTheirLaw(double mean) {
    PoissonDistribution law = new PoissonDistribution(mean);
    int[] cuts =
        DoubleStream.of(1e-3, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.999)
            .mapToInt(law::inverseCumulativeProbability)
            .distinct()
            .toArray();
    double[] expected =
        IntStream.rangeClosed(0, cuts.length)
            .mapToDouble(
                k ->
                    (k == cuts.length ? 1 : law.cumulativeProbability(cuts[k]))
                        - (k == 0 ? 0 : law.cumulativeProbability(cuts[k - 1])))
            .toArray();
    long[] seen = new long[expected.length];
    Draws draws = new Draws(1);
    for (int k = 0; k < DRAWS; k++) {
      int found = Arrays.binarySearch(cuts, (int) draws.poisson(mean));
      seen[found >= 0 ? found : ~found]++;
    }
    assertThat(new ChiSquareTest().chiSquareTest(expected, seen)).isGreaterThan(1e-3);
  }

  @Test
  void aHugeMeanKeepsItsVariance() {
    Draws draws = new Draws(2);
    SummaryStatistics counts = new SummaryStatistics();
    IntStream.range(0, DRAWS).forEach(k -> counts.addValue(draws.poisson(1e14) - 1e14));
    assertThat(counts.getMean()).isCloseTo(0, within(4e7 / Math.sqrt(DRAWS)));
    near(counts.getVariance(), 1e14, 0.01);
  }

  @ParameterizedTest
  @ValueSource(doubles = {7, 33, 5000})
  void eventsWithinALeapAreBinomialAndNeverComeUndone(double events) {
    SummaryStatistics counts = new SummaryStatistics();
    for (int key = 0; key < 40_000; key++) {
      counts.addValue(new Draws(key).among(events, 0.3));
    }
    near(counts.getMean(), 0.3 * events, 0.012);
    near(counts.getVariance(), 0.21 * events, 0.05);
    for (int key = 0; key < 300; key++) {
      long own = key;
      assertThat(
              IntStream.rangeClosed(0, 100)
                  .mapToDouble(k -> new Draws(own).among(events, k / 100.0))
                  .toArray())
          .isSorted()
          .startsWith(0)
          .endsWith(events);
    }
  }

  @Test
  void aTreeOfSumsFindsEachWeightByItsShareAndNeverAnEmptyOne() {
    SplittableRandom random = new SplittableRandom(3);
    for (int size = 1; size < 40; size++) {
      SumTree tree = new SumTree(size);
      double[] weights = new double[size];
      for (int change = 0; change < 5 * size; change++) {
        int index = random.nextInt(size);
        weights[index] = random.nextBoolean() ? 0 : random.nextInt(1, 9);
        tree.set(index, weights[index]);
      }
      double[] found = new double[size];
      for (double part = 0.5; part < tree.total(); part++) {
        found[tree.find(part)]++;
      }
      assertThat(found).containsExactly(weights);
      assertThat(tree.total() == 0 || weights[tree.find(tree.total())] > 0).isTrue();
    }
  }
}
