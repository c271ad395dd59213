package org.epifront.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.fitting.Reports.MONDAY;
import static org.epifront.fitting.Reports.STEADY;
import static org.epifront.fitting.Reports.daily;
import static org.epifront.fitting.Reports.steady;

import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.support.Facades;
import org.epifront.model.Event;
import org.epifront.study.Fit;
import org.epifront.study.FitResult;
import org.epifront.study.Forecast;
import org.epifront.study.Posterior;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class ForecastTest {
  private static final Table DAYS = daily(30, 41, 28, 35, 20, 60);
  private static final FitResult RESULT =
      Fit.of(STEADY.startingOn(MONDAY).with("rho", 0.5))
          .free("b", 0, 500)
          .toIncidence(DAYS.first(4), "day", "rho * cases", "n")
          .poisson()
          .run();
  private static final Posterior POSTERIOR = RESULT.posterior(4000);

  /** A gamma posterior of a Poisson mean predicts a negative binomial. */
  private static final PascalDistribution EXACT = new PascalDistribution(135, 4 / 5.0);

  @Test
  void theBandsHoldBothTheDoubtAndTheNoise() {
    Table table = POSTERIOR.forecast(MONDAY.plusDays(6)).table();
    assertThat(table.dateColumn("date").asList()).hasSize(6).endsWith(MONDAY.plusDays(6));
    assertThat(table.doubleColumn("observed").asDoubleArray())
        .containsExactly(30, 41, 28, 35, Double.NaN, Double.NaN);
    near(table.doubleColumn("mean").get(5), 135 / 4.0, 0.015);
    Map.of("2.5%", 0.025, "25%", 0.25, "median", 0.5, "75%", 0.75, "97.5%", 0.975)
        .forEach(
            (name, share) ->
                assertThat(table.doubleColumn(name).mean())
                    .isCloseTo(EXACT.inverseCumulativeProbability(share), within(0.8)));
  }

  @Test
  void heldOutRowsAreScoredAndDrawn() {
    Forecast judged = POSTERIOR.forecast(6).against(DAYS);
    Table scores = judged.scores();
    assertThat(scores.doubleColumn("naive error").asDoubleArray()).containsExactly(15, 25);
    assertThat(scores.doubleColumn("in 95%").asDoubleArray()).containsExactly(0, 0);
    near(
        scores.doubleColumn("CRPS").get(0),
        IntStream.range(0, 200)
            .mapToDouble(k -> Math.pow(EXACT.cumulativeProbability(k) - (k >= 20 ? 1 : 0), 2))
            .sum(),
        0.04);
    Plot plot = Plot.of(Facades.open(judged.plot()));
    assertThat(plot.series()).extracting(Series::name).endsWith("observed", "held out");
    assertThat(plot.series().get(4).y()).endsWith(20, 60);
    assertThat(plot.series().get(4).x()).endsWith((double) MONDAY.plusDays(6).toEpochDay());
    assertThat(POSTERIOR.forecast(6).against(DAYS.last(1)).scores().rowCount()).isEqualTo(1);
    refuses(() -> POSTERIOR.forecast(6).scores(), "against(table)");
    refuses(() -> POSTERIOR.forecast(6).against(DAYS.first(3)), "no row after");
  }

  @Test
  void aChangedScenarioKeepsTheDraws() {
    DoubleColumn usual = POSTERIOR.forecast(6).table().doubleColumn("mean");
    Forecast halved =
        POSTERIOR.forecast(6, RESULT.scenario().at(MONDAY.plusDays(5), Event.set("b", "0.5 * b")));
    near(halved.table().doubleColumn("mean").get(4), usual.get(4), 1e-6);
    near(halved.table().doubleColumn("mean").get(5), usual.get(5) / 2, 1e-6);
    assertThat(halved.warnings()).isEmpty();
    near(
        POSTERIOR.forecast(6, RESULT.scenario().with("rho", 1)).table().doubleColumn("mean").get(5),
        2 * usual.get(5),
        1e-6);

    Forecast fixed = POSTERIOR.forecast(6, RESULT.scenario().with("b", 8));
    near(fixed.table().doubleColumn("mean").get(5), 4, 1e-6);
    assertThat(fixed.warnings()).singleElement().asString().contains("gives b a value of its own");
    refuses(() -> POSTERIOR.forecast(6, RESULT.scenario().startingOn("2022-01-01")), "same day");
  }

  @Test
  void aValueThatIsGivenAgainHoldsEvenIfItWasTheFirstGuess() {
    Scenario guessed = STEADY.with("b", 10);
    FitResult result =
        Fit.of(guessed)
            .free("b", 0, 500)
            .toIncidence(DAYS.first(4), "day", "cases", "n")
            .poisson()
            .run();
    Posterior posterior = result.posterior(1000);
    near(
        posterior.forecast(5, result.scenario().with("b", 10)).table().doubleColumn("mean").get(4),
        10,
        1e-6);
    near(posterior.forecast(5, guessed).table().doubleColumn("mean").get(4), 135 / 4.0, 0.02);
  }

  @Test
  void eachStreamIsJudgedByItsOwnTable() {
    Table halves = daily(15, 20, 14, 18, 10, 30);
    Fit fit = Fit.of(STEADY).free("b", 0, 500).toIncidence(DAYS.first(4), "day", "cases", "n");
    refuses(
        () ->
            fit.toIncidence(halves.first(4), "day", "cases / 2", "n")
                .run()
                .posterior(64)
                .forecast(6)
                .against(DAYS),
        "one name");
    halves.column("n").setName("half");
    Forecast both =
        fit.toIncidence(halves.first(4), "day", "cases / 2", "half")
            .run()
            .posterior(64)
            .forecast(6)
            .against(DAYS)
            .against(halves);
    assertThat(both.scores().doubleColumn("naive error").asDoubleArray())
        .containsExactly(15, 25, 8, 12);
    assertThat(steady(0, 9, 1, 0).run().posterior(64).forecast(5).warnings())
        .anyMatch(warning -> warning.contains("below 0"));
  }

  @Test
  void theNegativeBinomialsNoiseHasItsVariance() {
    FitResult result =
        Fit.of(STEADY)
            .free("b", 999.9, 1000.1)
            .free("dispersion", 3.999, 4.001)
            .toIncidence(daily(900, 1200), "day", "cases", "n")
            .negativeBinomial()
            .run();
    Table table = result.posterior(1000).forecast(20).table();
    PascalDistribution exact = new PascalDistribution(4, 4 / 1004.0);
    near(table.doubleColumn("2.5%").mean(), exact.inverseCumulativeProbability(0.025), 0.03);
    near(table.doubleColumn("97.5%").mean(), exact.inverseCumulativeProbability(0.975), 0.02);
  }

  @Test
  void eachPlaceHasItsPanel() {
    Table table = csv("day,town,n\n1,A,4\n2,A,6\n1,B,5\n2,B,3\n");
    FitResult result =
        Fit.of(STEADY.on(Fixtures.edges("A B 1")))
            .free("b", 0.1, 99)
            .toIncidence(table, "day", "cases", "n")
            .poisson()
            .run();
    Forecast forecast = result.posterior(64).forecast(3);
    assertThat(forecast.table().stringColumn("place").asList())
        .containsExactly("A", "A", "A", "B", "B", "B");
    assertThat(Facades.open(forecast.plot()).plots())
        .extracting(Plot::title)
        .containsExactly("A", "B");
    assertThat(Plot.of(Facades.open(forecast.plot("b"))).series().get(3).y()).containsExactly(5, 3);
    assertThat(Plot.of(Facades.open(result.plot("B"))).series().get(0).y())
        .containsExactly(new double[] {4.5, 4.5}, within(1e-4));
    refuses(() -> forecast.plot("C"), "no series 'C'");
  }
}
