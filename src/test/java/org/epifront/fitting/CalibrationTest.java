package org.epifront.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.epifront.study.Fit;
import org.epifront.study.Posterior;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/**
 * Simulation-based calibration (Talts and others, 2018): with the truth drawn from the prior, its
 * rank in the posterior is uniform, and so is that of a later report in the forecast.
 */
@Tag("slow")
class CalibrationTest {
  private static final int TRIALS = 150;
  private static final Scenario TOWN =
      Scenario.of(
              Model.of("S", "I")
                  .infection("S", "I", "beta * S * I / 1e4")
                  .named("cases")
                  .outflow("I", "gamma * I"),
              Habitat.point())
          .start("S", 1e4)
          .start("I", 5);

  @Test
  void theTruthRanksUniformlyAndBandsCoverWhatTheySay() {
    RandomDataGenerator random = new RandomDataGenerator();
    random.reSeed(18);
    List<String> names = List.of("beta", "gamma", "rho", "dispersion");
    double[][] ranges = {{0.35, 0.6}, {0.1, 0.25}, {0.1, 0.9}, {3, 30}};
    double[][] ranks = new double[names.size()][TRIALS];
    double[] inside = new double[2];
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] truth =
          Arrays.stream(ranges)
              .mapToDouble(range -> random.nextUniform(range[0], range[1]))
              .toArray();
      Table reports =
          TOWN.with("beta", truth[0]).with("gamma", truth[1]).simulate(49).incidence("cases", 7);
      reports.replaceColumn(
          "cases",
          reports
              .doubleColumn("cases")
              .map(
                  cases ->
                      (double)
                          random.nextPoisson(
                              random.nextGamma(truth[3], truth[2] * cases / truth[3])))
              .setName("cases"));
      Fit fit =
          Fit.of(TOWN)
              .toIncidence(reports.first(6), "t", "rho * cases", "cases")
              .negativeBinomial()
              .starts(1);
      for (int k = 0; k < names.size(); k++) {
        fit = fit.free(names.get(k), ranges[k][0], ranges[k][1]);
      }
      Posterior posterior = fit.run().posterior(400, trial);
      for (int k = 0; k < names.size(); k++) {
        ranks[k][trial] = posterior.mean(names.get(k) + " < " + truth[k]);
      }
      Table scores = posterior.forecast(49).against(reports).scores();
      inside[0] += scores.doubleColumn("in 50%").get(0) / TRIALS;
      inside[1] += scores.doubleColumn("in 95%").get(0) / TRIALS;
    }
    for (double[] own : ranks) {
      assertThat(
              new KolmogorovSmirnovTest().kolmogorovSmirnovTest(new UniformRealDistribution(), own))
          .isGreaterThan(0.002);
      // A posterior that is too narrow or too wide shows in the ranks' spread, within three errors.
      assertThat(StatUtils.variance(own))
          .isCloseTo(1 / 12.0, within(3 / Math.sqrt(180.0 * TRIALS)));
    }
    assertThat(inside[0]).isBetween(0.38, 0.66);
    assertThat(inside[1]).isBetween(0.9, 0.999);
  }
}
