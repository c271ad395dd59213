package org.epifront.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.fitting.Reports.DECAY;
import static org.epifront.fitting.Reports.STEADY;
import static org.epifront.fitting.Reports.daily;
import static org.epifront.fitting.Reports.steady;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.support.Facades;
import org.epifront.study.Fit;
import org.epifront.study.FitResult;
import org.epifront.study.Posterior;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class PosteriorTest {
  private static final Table COUNTS = daily(3, 1, 0, 2);

  private static void assertIs(Posterior posterior, String name, RealDistribution exact) {
    double sd = Math.sqrt(exact.getNumericalVariance());
    assertThat(posterior.mean(name)).isCloseTo(exact.getNumericalMean(), within(0.06 * sd));
    near(posterior.sd(name), sd, 0.06);
    for (double share : new double[] {0.05, 0.5, 0.95}) {
      assertThat(exact.cumulativeProbability(posterior.quantile(name, share)))
          .isCloseTo(share, within(0.06 * Math.sqrt(share * (1 - share))));
    }
  }

  @Test
  void poissonCountsGiveTheGammaPosterior() {
    UnaryOperator<Fit> observed = fit -> fit.toIncidence(COUNTS, "day", "cases", "n").poisson();
    Posterior flat = observed.apply(Fit.of(STEADY).free("b", 0, 100)).run().posterior(12_000);
    assertIs(flat, "b", new GammaDistribution(7, 1 / 4.0));
    assertIs(flat, "4 * b", new GammaDistribution(7, 1));
    assertThat(flat.warnings()).isEmpty();
    // This prior is far narrower than the likelihood, and lies elsewhere.
    Posterior led =
        observed
            .apply(Fit.of(STEADY).free("b", 0.01, 100, new GammaDistribution(4000, 1 / 400.0)))
            .run()
            .posterior(12_000);
    assertIs(led, "b", new GammaDistribution(4006, 1 / 404.0));
    assertIs(
        observed
            .apply(Fit.of(STEADY).free("b", new GammaDistribution(2, 1)))
            .run()
            .posterior(12_000),
        "b",
        new GammaDistribution(8, 1 / 5.0));
  }

  @Test
  void leastSquaresGivesStudentsPosterior() {
    double[] values = {50, 53, 47, 52, 49, 51, 44, 55, 50, 49, 48, 52};
    Posterior posterior = steady(values).run().posterior(12_000);
    assertIs(
        posterior,
        "(b - 50) / " + Math.sqrt(StatUtils.variance(values) / 12),
        new TDistribution(11));
  }

  /** Only b × rho is known, to 0.2%. Uniform priors then make the logarithm of rho uniform. */
  @Test
  void aRidgeIsCoveredUntuned() {
    Posterior posterior =
        Fit.of(STEADY)
            .free("b", 1e4, 1e7)
            .free("rho", 0.02, 1)
            .toIncidence(daily(1e5, 1e5), "day", "rho * cases", "n")
            .poisson()
            .run()
            .posterior(12_000);
    assertIs(posterior, "log(rho)", new UniformRealDistribution(Math.log(0.02), 0));
    near(posterior.sd("b * rho"), Math.sqrt(1e5 / 2), 0.06);
    assertThat(posterior.table().doubleColumn("R-hat").max()).isLessThan(1.01);
  }

  /** The data put (a, c) on a thin circle, around which the angle is uniform. */
  @Test
  void aRingIsCoveredUntuned() {
    Posterior posterior =
        Fit.of(STEADY.with("b", "100 * (a^2 + c^2)"))
            .free("a", -2, 2)
            .free("c", -2, 2)
            .toIncidence(daily(100, 100), "day", "cases", "n")
            .poisson()
            .run()
            .posterior(12_000);
    assertIs(posterior, "a^2 / (a^2 + c^2)", new BetaDistribution(0.5, 0.5));
    assertThat(posterior.mean("a > 0")).isCloseTo(0.5, within(0.04));
  }

  @Test
  void twoModesGetTheirWeights() {
    Posterior posterior =
        Fit.of(STEADY.with("b", "if(a > 0, 100 * a, -300 * a)"))
            .free("a", -2, 2)
            .toIncidence(daily(100, 100), "day", "cases", "n")
            .poisson()
            .starts(20)
            .run()
            .posterior(12_000);
    assertThat(posterior.mean("a > 0")).isCloseTo(0.75, within(0.04));
  }

  @Test
  void poorChainsAndBoundsThatCutAreWarnedOf() {
    FitResult result = steady(3, 1, 0, 2).poisson().run();
    assertThat(result.posterior(100).warnings())
        .anyMatch(warning -> warning.contains("effective size") && warning.contains("more draws"));
    FitResult cut =
        Fit.of(STEADY).free("b", 0, 2).toIncidence(COUNTS, "day", "cases", "n").poisson().run();
    assertThat(cut.posterior(4000).warnings())
        .singleElement()
        .asString()
        .contains("cut off at its bound 2");
    FitResult failing =
        Fit.of(DECAY.with("g", 1).start("X", "a - 1"))
            .free("a", 0, 9)
            .toIncidence(daily(0, 0), "day", "cases", "n")
            .poisson()
            .run();
    assertThat(failing.posterior(2000).warnings())
        .anyMatch(warning -> warning.contains("failed at") && warning.contains("negative"));
    assertThat(steady(10, 11, 9, 10).negativeBinomial().run().posterior(4000).warnings())
        .anyMatch(warning -> warning.contains("dispersion has so long a tail"));
    refuses(() -> Fit.of(STEADY).free("b", 2, 3, new BetaDistribution(1, 1)), "no weight");
    refuses(() -> result.posterior(100).mean("c"), "'c'", "b");
  }

  @Test
  void theDrawsDependOnTheSeedAndNotOnTheThreads() {
    FitResult result = steady(3, 1, 0, 2).negativeBinomial().run();
    String draws = result.posterior(200).draws().printAll();
    assertThat(Workers.alone(() -> result.posterior(200)).draws().printAll()).isEqualTo(draws);
    assertThat(result.posterior(200, 2).draws().printAll()).isNotEqualTo(draws);
  }

  @Test
  void thePairsPlotHasEachPairAndEachHistogram() {
    Posterior posterior = steady(3, 9, 0, 2).negativeBinomial().run().posterior(400);
    List<Plot> plots = Facades.open(posterior.plot()).plots();
    assertThat(plots)
        .extracting(plot -> plot.x().label() + "|" + plot.y().label())
        .containsExactly(
            "b|share of the draws",
            "dispersion|b",
            "b|dispersion",
            "dispersion|share of the draws");
    assertThat(plots.get(2).series().get(0).y())
        .containsExactly(posterior.draws().doubleColumn("dispersion").asDoubleArray());
    near(StatUtils.sum(plots.get(0).series().get(1).y()), 2, 1e-9);
    assertThat(Facades.open(posterior.plotChains()).plots().get(0).series()).hasSize(8);
  }
}
