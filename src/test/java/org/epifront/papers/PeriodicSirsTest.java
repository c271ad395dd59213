package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.simulation.Run;
import org.epifront.simulation.Snapshot;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class PeriodicSirsTest {
  private final Scenario example = PeriodicSirs.example();

  @Test
  void matchesReferenceValuesOnALine() {
    Theory theory = example.theory();
    assertThat(theory.growthRate()).isCloseTo(2.23007764, within(2e-5));
    assertThat(theory.speed()).isCloseTo(0.64009775, within(6e-6));
    assertThat(PeriodicSirs.lowerSpeed(example)).isCloseTo(0.58462555, within(5e-6));
    assertThat(theory.finalState().value("I", 0)).isCloseTo(0.61382823, within(6e-5));
  }

  @Test
  void matchesReferenceSpeedsAmongStripes() {
    Theory theory =
        example
            .on(Habitat.rectangle(-10, 10, -10, 10).period(1, 1))
            .with("d", 0.02)
            .with("alpha", "2 + 1.8 * cos(2 * pi * x)")
            .theory();
    assertThat(theory.speed(0)).isCloseTo(0.31692494, within(3e-5));
    assertThat(theory.speed(45)).isCloseTo(0.33193822, within(3e-5));
    assertThat(theory.speed(90)).isCloseTo(0.40113196, within(4e-5));
  }

  @Test
  void lowerSpeedFollowsTheDirection() {
    Scenario turned =
        example
            .on(Habitat.rectangle(-10, 10, -10, 10).period(1, 1))
            .with("alpha", "3 + cos(2 * pi * y)");
    assertThat(PeriodicSirs.lowerSpeed(turned, 90)).isCloseTo(0.58462555, within(1e-4));
  }

  @Test
  void simulatedFrontAttainsTheUpperSpeed() {
    Scenario half = example.on(Habitat.line(0, 45).period(1).spacing(0.1));
    assertThat(half.simulate(60).speed().value()).isCloseTo(0.64009775, within(1.5e-3));
  }

  @Test
  void boundsMatchTheirValuesByHand() {
    // α spans 2 to 4, so γ*/α spans 1/2 to 3/4.
    assertThat(PeriodicSirs.waningBound(example)).isCloseTo(4.5, within(1e-5));
    assertThat(PeriodicSirs.contraction(example)).isCloseTo(2.0 / 3, within(1e-5));
    assertThat(PeriodicSirs.contraction(example.with("lambda", 4.5))).isCloseTo(1, within(1e-5));
    assertThat(PeriodicSirs.contraction(example.with("lambda", 1.4))).isInfinite();
  }

  @Test
  void onlyTheMeanOfTheSusceptiblesMatters() {
    Scenario uneven = example.start("S", "1 + 0.5 * sin(2 * pi * x)");
    assertThat(PeriodicSirs.waningBound(uneven)).isCloseTo(4.5, within(1e-5));
    assertThat(PeriodicSirs.lowerSpeed(uneven)).isCloseTo(0.58462555, within(5e-6));
    Run run = uneven.on(Habitat.line(0, 1).wrapped()).start("I", 1e-20).simulate(10);
    assertThat(Math.log(run.at(10).total("I") / run.at(8).total("I")) / 2)
        .isCloseTo(2.23007764, within(2e-3));
  }

  @Test
  void iteratesCloseInOnTheEndemicStateFromBothSides() {
    Snapshot iterates = PeriodicSirs.iterates(example, 4);
    assertThat(iterates.value("I4", 0))
        .isBetween(iterates.value("I2", 0) + 1e-3, 0.61382823 - 1e-4);
    assertThat(iterates.value("I3", 0))
        .isBetween(0.61382823 + 1e-3, iterates.value("I1", 0) - 1e-2);
    assertThat(iterates.value("I4", 0)).isCloseTo(0.61382823, within(1e-3));
  }

  @Test
  void slowWaningLeavesNoLowerBound() {
    Scenario slow = example.with("lambda", 0.5);
    Snapshot iterates = PeriodicSirs.iterates(slow, 3);
    assertThat(PeriodicSirs.lowerSpeed(slow)).isZero();
    assertThat(iterates.max("I2")).isCloseTo(0, within(1e-9));
    assertThat(iterates.value("I3", 0)).isCloseTo(iterates.value("I1", 0), within(1e-6));
  }

  @Property(tries = 10, seed = "4")
  void constantRatesGiveTheCorollary(
      @ForAll @DoubleRange(min = 1, max = 4) double alpha,
      @ForAll @DoubleRange(min = 2, max = 9) double lambda) {
    Scenario uniform =
        example.with("alpha", alpha).with("mu", 1.5).with("lambda", lambda).start("S", 2);
    double growth = 2 * alpha - 1.5;
    double speed = 2 * Math.sqrt(0.05 * growth * (1 - 1.5 / lambda));
    double endemic = growth / (alpha * (1 + 1.5 / lambda));
    assertThat(PeriodicSirs.lowerSpeed(uniform)).isCloseTo(speed, within(1e-6));
    assertThat(PeriodicSirs.homogeneousLowerSpeed(uniform)).isCloseTo(speed, within(1e-9));
    assertThat(uniform.theory().finalState().value("I", 0)).isCloseTo(endemic, within(1e-6));
    assertThat(PeriodicSirs.homogeneousEndemic(uniform)).isCloseTo(endemic, within(1e-9));
    assertThat(PeriodicSirs.waningBound(uniform)).isCloseTo(3, within(1e-9));
  }

  @Test
  void closedFormsVanishBelowTheThreshold() {
    Scenario weak = example.with("alpha", 0.5);
    assertThat(PeriodicSirs.homogeneousEndemic(weak)).isZero();
    assertThat(PeriodicSirs.homogeneousLowerSpeed(weak)).isZero();
  }

  @Test
  void refusesWhatThePaperDoesNotCover() {
    Scenario patchy = example.with("alpha", "1.5 + cos(2 * pi * x)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeriodicSirs.waningBound(patchy))
        .withMessageContaining("positive everywhere");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeriodicSirs.contraction(patchy))
        .withMessageContaining("positive everywhere");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeriodicSirs.homogeneousEndemic(example))
        .withMessageContaining("alpha");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeriodicSirs.iterates(example, 0))
        .withMessageContaining("1 to 12");
  }
}
