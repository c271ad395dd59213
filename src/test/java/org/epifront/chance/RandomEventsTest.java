package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.chance.Sampled.covers;
import static org.epifront.chance.Sampled.ends;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomEventsTest {
  private static final Model GROWING = Model.of("X", "Y").inflow("X", "k * X");

  @ParameterizedTest
  @ValueSource(doubles = {7, 300, 1e6})
  void aThresholdFiresAtTheVeryPersonWhoCrossesIt(double level) {
    Scenario scenario =
        Scenario.of(GROWING, Habitat.point())
            .with("k", 1)
            .start("X", 2)
            .when("total(X) >= " + level, Event.set("k", 0));
    assertThat(ends(scenario.ensemble(100, until(40)), "X")).containsOnly(level);
  }

  @Test
  void soItDoesInCellsOfAnySize() {
    Scenario scenario =
        Scenario.of(GROWING.move("X", Dispersal.diffusion(0.1)), Habitat.line(0, 3).spacing(0.37))
            .with("k", 1)
            .seed("X", 3, 1)
            .when("total(X) >= 49", Event.set("k", 0));
    assertThat(ends(scenario.ensemble(100, until(20)), "X")).containsOnly(49);
  }

  @Test
  void eventsAtTimesAndTestsInTimeKeepTheirTimes() {
    Scenario arrivals =
        Scenario.of(Model.of("X").inflow("X", "k"), Habitat.point())
            .with("k", 0)
            .at(1.1, Event.set("k", 1e12))
            .when("t > 2.6", Event.set("k", 0));
    near(arrivals.ensemble(1, until(9)).mean("X", 9).value(), 1.5e12, 1e-5);
  }

  @Test
  void aMoveTakesWholePeopleAndKeepsItsMean() {
    Scenario jabs =
        Scenario.of(Model.of("S", "V").by("age", "a", "b"), edges("p q 1"))
            .start("S", 7)
            .at(0, Event.move("S", "V", "0.3 * S"));
    Ensemble many = jabs.ensemble(4000, until(1));
    covers(many.mean("V[a]", 0), 4.2, 0.003);
    assertThat(ends(many, "V")).containsOnly(8, 9);
    assertThat(many.probability("S + V == 28").value()).isEqualTo(1);
  }

  @Test
  void aLockdownInAHugePopulationComesAndGoesAsItsEquationsSay() {
    Scenario scenario =
        town(1e11, 1e8)
            .when("total(I) > 2e9", Event.set("beta", 0.5))
            .when("total(I) < 5e8", Event.set("beta", 2));
    assertThat(scenario.ensemble(1, until(15)).run(0).events().doubleColumn("t").asDoubleArray())
        .hasSizeGreaterThan(3)
        .containsExactly(
            scenario.simulate(15).events().doubleColumn("t").asDoubleArray(), within(0.01));
  }

  @Test
  void drawsAfterAnEventAreNewOnes() {
    Scenario arrivals =
        Scenario.of(Model.of("X").inflow("X", "k"), Habitat.point())
            .with("k", 10)
            .at(1, Event.set("k", 10));
    near(arrivals.ensemble(3000, until(2)).sd("X", 2), Math.sqrt(20), 0.05);
  }

  @Test
  void aTestAtTheEndSeesWhatEachReplicatesEventsHaveSet() {
    Scenario dying =
        Scenario.of(Model.of("X").outflow("X", "k * X"), Habitat.point())
            .with("k", 1)
            .start("X", 1)
            .when("X < 1", Event.set("k", 7));
    covers(dying.ensemble(2000, until(1)).probability("k > 5"), 1 - 1 / Math.E, 0.02);
  }
}
