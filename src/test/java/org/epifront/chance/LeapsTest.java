package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.chance.Sampled.covers;
import static org.epifront.chance.Sampled.ends;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many people, with bounds that a leap of first order would break. */
class LeapsTest {
  @ParameterizedTest
  @ValueSource(doubles = {150, 1e4, 1e9})
  void aBalanceOfArrivalsAndDeathsIsPoisson(double mean) {
    Ensemble many =
        Scenario.of(Model.of("X").inflow("X", mean).outflow("X", "X"), Habitat.point())
            .start("X", mean)
            .ensemble(20_000, until(6).every(6));
    covers(many.mean("X", 6), mean, 1e-3);
    near(Math.pow(many.sd("X", 6), 2), mean, 0.035);
  }

  @Test
  void survivorsAreBinomialAtAnyTime() {
    Ensemble many =
        Scenario.of(Model.of("X").outflow("X", "X"), Habitat.point())
            .start("X", 1e5)
            .ensemble(6000, until(2).every(0.01));
    for (double time : new double[] {0.01, 0.5, 2}) {
      double alive = Math.exp(-time);
      near(many.mean("X", time).value(), 1e5 * alive, 6e-4);
      near(many.sd("X", time), Math.sqrt(1e5 * alive * (1 - alive)), 0.035);
    }
  }

  @Test
  void growthIsUnbiasedFromOnePersonOn() {
    Scenario yule = Scenario.of(Model.of("X").inflow("X", "X"), Habitat.point());
    near(yule.start("X", 1e9).ensemble(1, until(7)).mean("X", 7).value(), 1e9 * Math.exp(7), 1e-3);
    Ensemble many = yule.start("X", 1).ensemble(10_000, until(12));
    covers(many.mean("X", 12), Math.exp(12), 0.011);
    near(many.quantile("X", 12, 0.5), Math.exp(12) * Math.log(2), 0.05);
  }

  @Test
  void theErrorFallsAsTheToleranceDoes() {
    Scenario yule = Scenario.of(Model.of("X").inflow("X", "X"), Habitat.point()).start("X", 1e12);
    double[] errors =
        DoubleStream.of(4e-3, 4e-4)
            .map(
                tolerance ->
                    yule.ensemble(1, until(5).tolerance(tolerance)).mean("X", 5).value()
                            / (1e12 * Math.exp(5))
                        - 1)
            .toArray();
    near(errors[0] / errors[1], 10, 0.15);
  }

  @Test
  void aHugePopulationFollowsItsEquations() {
    Model seirs =
        Model.of("S", "E", "I", "R")
            .infection("S", "E", "3 * (1 + 0.3 * cos(t)) * S * I / (S + E + I + R)")
            .flow("E", "I", "2 * E")
            .inStages(2)
            .flow("I", "R", "I")
            .flow("R", "S", "R / 20");
    Scenario world = Scenario.of(seirs, Habitat.point()).start("S", 1e12).start("I", 1e9);
    Ensemble one = world.ensemble(1, until(30));
    Run smooth = world.simulate(30);
    for (double time : new double[] {3, 8, 15, 30}) {
      near(one.mean("I", time).value(), smooth.at(time).total("I"), 2e-3);
    }
  }

  @Test
  void leapsAndExactEventsGiveOneDistribution() {
    Ensemble leaping = town(2e4, 5).ensemble(2500, until(8));
    Ensemble exact = town(2e4, 5).ensemble(2500, until(8).exact().randomSeed(8));
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(ends(leaping, "R"), ends(exact, "R")))
        .isLessThan(1.95 * Math.sqrt(2 / 2500.0));
  }

  /** Each case sheds for an exponential time, so what is shed in all is exponential too. */
  @Test
  void oneCaseCanDriveAFlowThatLeaps() {
    Model shedding =
        Model.of("E", "I", "W").flow("E", "I", "E").outflow("I", "I").inflow("W", "1e9 * I");
    Ensemble many =
        Scenario.of(shedding, Habitat.point()).start("E", 1).ensemble(10_000, until(40).every(40));
    covers(many.mean("W", 40), 1e9, 0.011);
    covers(many.probability("W < 5e7"), -Math.expm1(-0.05), 0.05);
    // A full reservoir allows long leaps, and one must end when its case does.
    Ensemble full =
        Scenario.of(shedding, Habitat.point())
            .start("I", 1)
            .start("W", 1e13)
            .ensemble(10_000, until(40).every(40));
    covers(full.probability("W < 1e13 + 5e7"), -Math.expm1(-0.05), 0.05);
  }

  @Test
  void aRateThatSwitchesWithTheStateIsNotLeaptOver() {
    Scenario capped =
        Scenario.of(Model.of("X").inflow("X", "if(X < 1e8, X, 0)"), Habitat.point())
            .start("X", 1e6);
    near(capped.ensemble(20, until(9)).quantile("X", 9, 1), 1e8, 1e-3);
  }

  @Test
  void growthWithoutEndIsRefused() {
    refuses(
        () ->
            Scenario.of(Model.of("X").inflow("X", "X * X"), Habitat.point())
                .start("X", 5)
                .ensemble(2, until(9)),
        "end the run sooner");
    refuses(
        () ->
            Scenario.of(Model.of("X").inflow("X", "X"), Habitat.point())
                .start("X", 5)
                .ensemble(2, until(99)),
        "X has grown past 9e15");
  }
}
