package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.epifront.study.Outbreaks.LINE;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class FitTest {
  /** I = n exp(−gamma t). */
  private static final Scenario DECAY =
      Scenario.of(Model.of("I").outflow("I", "gamma * I"), Habitat.point()).start("I", "n");

  private static Table daily(double... values) {
    return Table.create(
        DoubleColumn.create("day", IntStream.rangeClosed(1, values.length).asDoubleStream()),
        DoubleColumn.create("seen", values));
  }

  private static double[] decayed(int days) {
    return IntStream.rangeClosed(1, days).mapToDouble(t -> 200 * Math.exp(-0.3 * t)).toArray();
  }

  @Test
  void theBoardingSchoolMatchesAnIndependentFit() {
    Scenario flu =
        Scenario.of(
                Model.of("S", "I")
                    .infection("S", "I", "beta * S * I / 763")
                    .outflow("I", "gamma * I"),
                Habitat.point())
            .start("S", 762)
            .start("I", 1);
    Fit fit =
        Fit.of(flu)
            .free("beta", 0.1, 5)
            .free("gamma", 0, 2)
            .toTotals(
                daily(3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4),
                "day",
                "I",
                "seen");
    FitResult result = fit.run();
    assertThat(result.estimate("beta").value()).isCloseTo(1.669226, withinPercentage(0.01));
    assertThat(result.estimate("gamma").value()).isCloseTo(0.443450, withinPercentage(0.01));
    assertThat(result.estimate("beta").error()).isCloseTo(0.025710, withinPercentage(0.5));
    assertThat(result.warnings()).isEmpty();
    assertThat(fit.poisson().starts(1).run().warnings())
        .anyMatch(w -> w.contains("variance of Poisson"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void intervalsCoverTheTruthAndErrorsMatchTheScatter(boolean counts) {
    RandomDataGenerator random = new RandomDataGenerator();
    random.reSeed(11);
    int trials = 60;
    int covered = 0;
    double squares = 0;
    for (int trial = 0; trial < trials; trial++) {
      double[] noisy =
          Arrays.stream(decayed(15))
              .map(
                  mean -> counts ? (double) random.nextPoisson(mean) : random.nextGaussian(mean, 5))
              .toArray();
      Fit fit =
          Fit.of(DECAY)
              .free("gamma", 0.01, 2)
              .free("n", 10, 1000)
              .starts(1)
              .toTotals(daily(noisy), "day", "I", "seen");
      var gamma = (counts ? fit.poisson() : fit).run().table().row(0);
      covered += gamma.getDouble("low") <= 0.3 && 0.3 <= gamma.getDouble("high") ? 1 : 0;
      squares += Math.pow((gamma.getDouble("estimate") - 0.3) / gamma.getDouble("error"), 2);
    }
    // Three standard deviations either way, for 60 trials.
    assertThat(covered).isGreaterThanOrEqualTo(52);
    assertThat(Math.sqrt(squares / trials)).isBetween(0.72, 1.4);
  }

  @Test
  void thePoissonFitOfAScaleHasItsClosedForm() {
    Table table = daily(7, 0, 4, Double.NaN, 1);
    FitResult fit =
        Fit.of(DECAY.with("gamma", 0.5))
            .free("n", 0, 100)
            .toTotals(table, "day", "I", "seen")
            .poisson()
            .run();
    double exposure = IntStream.of(1, 2, 3, 5).mapToDouble(t -> Math.exp(-0.5 * t)).sum();
    assertThat(fit.estimate("n").value()).isCloseTo(12 / exposure, withinPercentage(0.01));
    assertThat(fit.estimate("n").error())
        .isCloseTo(Math.sqrt(12) / exposure, withinPercentage(0.1));
    assertThat(fit.skipped()).isEqualTo(1);
    assertThat(fit.predictions().stringColumn("at").asList()).containsExactly("1", "2", "3", "5");
  }

  @Test
  void datesCountFromTheEarliestInAnyOrder() {
    LocalDate first = LocalDate.of(2020, 2, 27);
    Table table =
        Table.create(
            DateColumn.create("date", first.plusDays(4), first, first.plusDays(1)),
            DoubleColumn.create("seen", 5, 80, 40));
    FitResult fit =
        Fit.of(DECAY)
            .free("gamma", 0, 5)
            .free("n", 1, 500)
            .toTotals(table, "date", "I", "seen")
            .run();
    assertThat(fit.scenario().parameter("gamma")).isCloseTo(Math.log(2), within(1e-4));
  }

  @Test
  void momentsCountAsDaysToo() {
    LocalDateTime first = LocalDateTime.of(2020, 2, 27, 18, 0);
    Table table =
        Table.create(
            DateTimeColumn.create("at", first.plusHours(36), first, first.plusHours(12)),
            DoubleColumn.create("seen", 10, 80, 40));
    FitResult fit =
        Fit.of(DECAY)
            .free("gamma", 0, 5)
            .free("n", 1, 500)
            .toTotals(table, "at", "I", "seen")
            .run();
    assertThat(fit.scenario().parameter("gamma")).isCloseTo(2 * Math.log(2), within(1e-4));
  }

  @Test
  void aBoundHoldsAndTheOtherParameterStillSettles() {
    double[] seen = decayed(8);
    FitResult fit =
        Fit.of(DECAY)
            .free("gamma", 0.5, 2)
            .free("n", 1, 1000)
            .toTotals(daily(seen), "day", "I", "seen")
            .run();
    double along = IntStream.range(0, 8).mapToDouble(k -> seen[k] * Math.exp(-0.5 * (k + 1))).sum();
    double norm = IntStream.range(0, 8).mapToDouble(k -> Math.exp(-(k + 1.0))).sum();
    assertThat(fit.estimate("gamma").value()).isEqualTo(0.5);
    assertThat(fit.estimate("n").value()).isCloseTo(along / norm, withinPercentage(0.01));
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("gamma ended on its bound"));
  }

  @Test
  void aSpeedAloneCannotTellDiffusionFromContact() {
    Fit fit = Fit.of(LINE).free("d", 0.1, 10).free("beta", 1.1, 5).to(Measure.speed(), 2.9, 3, 3.1);
    FitResult open = fit.run();
    assertThat(open.warnings())
        .anyMatch(warning -> warning.contains("d, beta cannot be told apart"));
    assertThat(open.estimate("d").error()).isInfinite();
    FitResult settled = fit.to(Measure.r0(), 2).run();
    assertThat(settled.estimate("d").value()).isCloseTo(2.25, within(1e-3));
    assertThat(settled.warnings()).isEmpty();
  }

  @Test
  void aProductIsSeenThroughTheNoiseOfASimulation() {
    FitResult fit =
        Fit.of(DECAY.with("gamma", "a * b"))
            .free("a", 0.1, 2)
            .free("b", 0.1, 2)
            .free("n", 1, 1000)
            .toTotals(daily(150, 108, 83, 59, 45, 34), "day", "I", "seen")
            .run();
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("a, b cannot be told apart"));
    assertThat(fit.estimate("n").error()).isBetween(0.5, 10.0);
  }

  @Test
  void severalStartsFindBothOfTwoEqualMinima() {
    Measure parabola = Measure.of("y", s -> s.parameter("(d - 5)^2"));
    assertThat(Fit.of(LINE).free("d", 0, 10).to(parabola, 3.9, 4.1).run().warnings())
        .anyMatch(warning -> warning.contains("about as well"));
  }

  private static void assertRecovers(FitResult fit, String name, double truth) {
    assertThat(fit.estimate(name).value()).isCloseTo(truth, within(4 * fit.estimate(name).error()));
    assertThat(fit.estimate(name).error()).isLessThan(0.15 * truth);
  }

  private static Table noisyArrivals(Scenario truth, double until, int stride) {
    Table all = truth.simulate(until).arrivalTimes("I", 0.01);
    Table some =
        all.rows(IntStream.range(0, all.rowCount()).filter(k -> k % stride == 0).toArray());
    Random random = new Random(3);
    DoubleColumn times = some.doubleColumn("arrival");
    for (int row = 0; row < times.size(); row++) {
      times.set(row, Math.abs(times.getDouble(row) + 0.03 * random.nextGaussian()));
    }
    return some;
  }

  @Test
  void arrivalTimesOnANetworkGiveContactAndTravel() {
    Table roads =
        Table.create(
            StringColumn.create("from", "A", "B", "C", "D", "E", "A", "B", "H"),
            StringColumn.create("to", "B", "C", "D", "E", "F", "G", "H", "J"),
            DoubleColumn.create("w", 1, 0.01, 3, 0.2, 1, 0.001, 5, 0.05));
    Scenario truth =
        Scenario.of(
                Outbreaks.SIR.move("I", Dispersal.travel("m")),
                Habitat.network(roads, "from", "to", "w"))
            .with("gamma", 1)
            .start("S", 1)
            .seed("I", 1e-3, "A");
    Table seen = noisyArrivals(truth.with("beta", 3).with("m", 0.05), 25, 1);
    FitResult fit =
        Fit.of(truth)
            .free("beta", 1.2, 8)
            .free("m", 0.001, 1)
            .toArrivalTimes(seen, "place", "arrival", "I", 0.01)
            .run();
    assertRecovers(fit, "beta", 3);
    assertRecovers(fit, "m", 0.05);
    seen.stringColumn("place").set(0, "Z");
    assertThatThrownBy(
            Fit.of(truth.with("m", 1))
                    .free("beta", 1, 8)
                    .toArrivalTimes(seen, "place", "arrival", "I", 0.01)
                ::run)
        .hasMessageContaining("'Z'");
  }

  @Test
  void arrivalTimesAlongALineAndInAPlaneGiveTheDiffusivity() {
    Table along = noisyArrivals(LINE.with("d", 1.7), 8, 9);
    FitResult line =
        Fit.of(LINE)
            .free("d", 0.2, 6)
            .starts(2)
            .toArrivalTimes(along, "x", "arrival", "I", 0.01)
            .run();
    assertRecovers(line, "d", 1.7);
    assertThat(line.skipped()).isEqualTo(along.doubleColumn("arrival").countMissing()).isPositive();
    Scenario plane = LINE.on(Habitat.rectangle(-8, 8, -2, 2).spacing(0.5));
    Table across = noisyArrivals(plane.with("d", 0.6), 6, 7);
    assertRecovers(
        Fit.of(plane)
            .free("d", 0.2, 6)
            .starts(1)
            .toArrivalTimes(across, "x", "y", "arrival", "I", 0.01)
            .run(),
        "d",
        0.6);
  }

  @Test
  void mistakesAreNamed() {
    Fit fit = Fit.of(DECAY).free("n", 1, 9);
    assertThatThrownBy(fit::run).hasMessageContaining("nothing to fit");
    assertThatThrownBy(() -> fit.free("gama", 0, 1)).hasMessageContaining("nearest is 'gamma'");
    assertThatThrownBy(() -> fit.toTotals(daily(1), "days", "I", "seen"))
        .hasMessageContaining("'day'");
    assertThatThrownBy(() -> fit.toTotals(daily(Double.NaN), "day", "I", "seen"))
        .hasMessageContaining("No row");
    assertThatThrownBy(fit.toTotals(daily(1), "day", "I", "seen")::run)
        .hasMessageContaining("gamma");
    assertThatThrownBy(fit.toTotals(daily(-1), "day", "I", "seen").poisson()::run)
        .hasMessageContaining("negative");
  }
}
