package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;

import org.apache.commons.math3.special.Gamma;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Frames between steps, the fitted stencil and sharpened seeds, held against closed forms. */
class AimedSchemesTest {
  private static final Model SI = Model.of("S", "I").infection("S", "I", "S * I");

  @ParameterizedTest
  @CsvSource({"1e-4, 5e-4", "1e-6, 5e-6", "1e-9, 3e-9"})
  void framesBetweenStepsAreAsGoodAsTheSteps(double tolerance, double allowed) {
    Scenario logistic = Scenario.of(SI, Habitat.point()).start("S", 0.99).start("I", 0.01);
    Table totals = logistic.simulate(RunOptions.until(9).every(0.01).tolerance(tolerance)).totals();
    for (int row = 0; row < totals.rowCount(); row++) {
      double infected = totals.doubleColumn("I").get(row);
      near(infected, 1 / (1 + 99 * Math.exp(-totals.doubleColumn("t").get(row))), allowed);
      near(infected + totals.doubleColumn("S").get(row), 1, 1e-13);
    }
  }

  @Test
  void aFrameAtASwitchShowsNothingOfWhatComesAfter() {
    Model doses = Model.of("S", "V").flow("S", "V", "if(t > 3, 0.2, 0) * S");
    Run run =
        Scenario.of(doses, Habitat.point())
            .start("S", 1)
            .simulate(RunOptions.until(10).tolerance(1e-6));
    assertThat(run.at(3).total("V")).isZero();
    near(run.at(3.05).total("V"), -Math.expm1(-0.01), 1e-6);
  }

  @Test
  void aLongChainFillsWithoutGoingNegative() {
    Model chain = Model.of("I", "R").flow("I", "R", "I").inStages(12);
    Run run =
        Scenario.of(chain, Habitat.point())
            .start("I", 1)
            .simulate(RunOptions.until(2).every(1e-3).tolerance(1e-4));
    assertThat(run.totals().doubleColumn("R").min()).isZero();
  }

  /** The end of six stages fills as t⁶, which no step of fifth order follows from zero. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 4})
  void whatStartsEmptyIsAccurateByItsFirstFrame(double first) {
    Model chain = Model.of("I", "R").flow("I", "R", "I / 6").inStages(6);
    Run run =
        Scenario.of(chain, Habitat.point())
            .start("I", 1)
            .simulate(RunOptions.until(12).every(first).tolerance(1e-4));
    near(run.at(first).total("R"), Gamma.regularizedGammaP(6, first), 5e-4);
  }

  /** The tail e^(−λx) grows at 1 + λ². Plain weights of sixth order would be 1.7% off by then. */
  @Test
  void aFrontsTailGrowsAtItsTrueRateOnLongCells() {
    Scenario tail = outbreak(Habitat.line(0, 120).spacing(1.2)).start("I", "1e-9 * exp(-0.95 * x)");
    Run run = tail.simulate(RunOptions.until(3).tolerance(1e-8));
    near(run.last().value("I", 60.6) / run.at(0).value("I", 60.6), Math.exp(3 * 1.9025), 1e-5);
  }

  /** A faint seed grows as the heat kernel does. Spread over cells, it would be 3% too wide. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.25, 0.4})
  void aFaintSeedHasNoWidthOfItsOwn(double x) {
    Habitat plane = Habitat.rectangle(-12, 12, -12, 12).spacing(0.5);
    Run run = outbreak(plane).seed("I", 1e-9, x, 0.1).simulate(1);
    double exact = 1e-9 * Math.E / (4 * Math.PI) * Math.exp(-(Math.pow(0.25 - x, 2) + 0.0225) / 4);
    near(run.last().value("I", 0.25, 0.25), exact, 3e-3);
    for (double time : run.times()) {
      near(run.at(time).total("I"), 1e-9 * Math.exp(time), 1e-5);
      assertThat(run.at(time).min("I")).isNotNegative();
    }
  }

  /** A fit needs this. The limits lie at an amount of 0.5, and near a diffusivity of 0.2. */
  @ParameterizedTest
  @CsvSource({"amount, 0.45, 0.75", "d, 0.08, 0.25"})
  void resultsChangeSmoothlyWhereASeedIsNoLongerSharpened(String name, double low, double high) {
    Scenario seeded =
        outbreak(Habitat.line(-15, 15).spacing(0.6)).with("amount", 0.1).seed("I", "amount", 0);
    double[] ends = new double[101];
    for (int k = 0; k < ends.length; k++) {
      Scenario point = seeded.with(name, low + (high - low) * k / 100);
      ends[k] = point.simulate(RunOptions.until(4).every(4).tolerance(1e-8)).last().total("R");
    }
    for (int k = 2; k < ends.length; k++) {
      near(2 * ends[k - 1] - ends[k - 2], ends[k], 1e-3);
    }
  }

  @Test
  void aSeedThatIsTakenAwayAtOnceLeavesNothingBehind() {
    Scenario other = outbreak(Habitat.line(-40, 40).spacing(0.5)).seed("I", 0.1, 30);
    Scenario caught = other.seed("I", 1e-3, -30).at(0, Event.move("I", "R", "I * (x < 0)"));
    near(caught.simulate(5).last().value("S", -30), 1, 1e-12);
  }

  @Test
  void aSeedThatCannotSpreadLeavesItsNeighboursAlone() {
    Model still = SI.move("I", Dispersal.diffusion("if(x > 5, 1, 0)"));
    Scenario scenario =
        Scenario.of(still, Habitat.line(-10, 10).spacing(0.25))
            .start("S", 1)
            .start("I", "if(x < -5, 0.1, 0)")
            .seed("I", 1e-3, 0);
    assertThat(scenario.simulate(2).last().max("S")).isEqualTo(1);
  }
}
