package org.epifront.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.fitting.Reports.STEADY;
import static org.epifront.fitting.Reports.daily;
import static org.epifront.fitting.Reports.steady;

import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.support.Facades;
import org.epifront.study.Fit;
import org.epifront.study.FitResult;
import org.epifront.study.Profile;
import org.junit.jupiter.api.Test;

/** The reference values are from SciPy's nbinom, poisson, norm and t, for counts of one mean. */
class LikelihoodTest {
  private static final Fit COUNTS = steady(3, 0, 12, 7, 25, 1, 9, 4, 16, 2);

  @Test
  void theNegativeBinomialAgreesWithSciPy() {
    FitResult result = COUNTS.negativeBinomial().run();
    near(result.estimate("b").value(), 7.9, 1e-5);
    near(result.estimate("b").error(), Math.sqrt((7.9 + 7.9 * 7.9 / 1.0778216) / 10), 1e-4);
    near(result.estimate("dispersion").value(), 1.0778216, 1e-5);
    near(result.estimate("dispersion").error(), 0.558239, 1e-3);
    near(result.logLikelihood(), -31.26597424, 1e-8);
    near(result.aic(), 4 + 2 * 31.26597424, 1e-8);
    near(result.profile("b").low(), 4.1598726, 1e-4);
    near(result.profile("b").high(), 17.2295298, 1e-4);
    near(result.profile("dispersion").low(), 0.3769911, 1e-4);
    near(result.profile("dispersion").high(), 2.957356, 1e-4);
    assertThat(result.profile("b").warnings()).isEmpty();
  }

  @Test
  void theOthersHaveAllTheirConstants() {
    near(COUNTS.poisson().run().logLikelihood(), -51.37047115, 1e-8);
    FitResult squares = COUNTS.run();
    near(squares.logLikelihood(), -34.32417305, 1e-8);
    near(squares.aic(), 4 + 2 * 34.32417305, 1e-8);
    near(squares.profile("b").low(), 2.252656, 1e-4);
    near(squares.profile("b").high(), 13.547344, 1e-4);
  }

  @Test
  void countsThatScatterTooLittleAreThoseOfPoisson() {
    Fit even = steady(10, 11, 9, 10, 10, 11, 9);
    FitResult result = even.negativeBinomial().run();
    assertThat(result.warnings()).singleElement().asString().contains("no more than Poisson");
    near(result.logLikelihood(), even.poisson().run().logLikelihood(), 1e-7);
    assertThat(result.profile("dispersion").warnings())
        .singleElement()
        .asString()
        .contains("reaches the bound");
    assertThat(result.profile("dispersion").low()).isBetween(3.0, 100.0);
  }

  @Test
  void aProfileSaysWhenItReachesABound() {
    Profile cut =
        Fit.of(STEADY)
            .free("b", 6, 100)
            .toIncidence(daily(3, 0, 12, 7, 25, 1, 9, 4, 16, 2), "day", "cases", "n")
            .negativeBinomial()
            .run()
            .profile("b");
    assertThat(cut.low()).isEqualTo(6);
    near(cut.high(), 17.2295298, 1e-4);
    assertThat(cut.toString()).contains("reaches the bound 6");
  }

  /** The data fix b × rho at 10, so rho is free down to where b meets its own bound. */
  @Test
  void aProfileFollowsARidge() {
    FitResult result =
        Fit.of(STEADY)
            .free("b", 1, 50)
            .free("rho", 0.01, 1)
            .toIncidence(daily(9, 11, 12, 8), "day", "rho * cases", "n")
            .poisson()
            .run();
    Profile rho = result.profile("rho");
    assertThat(rho.high()).isEqualTo(1);
    double mean = 50 * rho.low();
    near(2 * (40 * Math.log(10 / mean) - 4 * (10 - mean)), 3.841459, 1e-3);
    assertThat(rho.table().columnNames()).containsExactly("rho", "log likelihood", "b");
    Plot plot = Plot.of(Facades.open(rho.plot()));
    assertThat(plot.annotations()).extracting(Annotation::x).contains(rho.low(), 1.0);
    near(plot.annotations().get(0).y(), result.logLikelihood() - 3.841459 / 2, 1e-6);
  }
}
