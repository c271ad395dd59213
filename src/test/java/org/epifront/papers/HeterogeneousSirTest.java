package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Test;

class HeterogeneousSirTest {
  private final Scenario patchy = HeterogeneousSir.example();

  private static double growth(Scenario scenario) {
    return scenario.theory().growthRate();
  }

  @Test
  void theExampleHasAnEpidemicThatAveragingMisses() {
    assertThat(growth(patchy)).isCloseTo(0.40768931, within(4e-6));
    assertThat(patchy.theory().r0()).isCloseTo(1.31702547, within(1e-5));
    assertThat(patchy.averaged().theory().r0()).isCloseTo(1 / 1.2, within(8e-7));
  }

  @Test
  void onlyTheMeanOfTheSusceptiblesCounts() {
    Scenario sloping = patchy.start("S", "2 * x").with("dS", 3);
    assertThat(growth(sloping)).isCloseTo(0.40768931, within(4e-6));
    Run run = sloping.with("dS", 0.1).start("I", 1e-12).simulate(35);
    assertThat(Math.log(run.at(35).total("I") / run.at(30).total("I")) / 5)
        .isCloseTo(0.40768931, within(1e-3));
    assertThat(HeterogeneousSir.growthAtRest(sloping)).isCloseTo(0.6, within(1e-4));
  }

  @Test
  void diffusionStopsTheEpidemic() {
    assertThat(growth(patchy.with("dI", 1))).isCloseTo(-0.16766986, within(1e-6));
    assertThat(growth(patchy.with("dI", "0.02 + 0.2 * x^2"))).isCloseTo(0.21495088, within(2e-6));
    assertThat(patchy.theory().critical("dI", 0.01, 10)).isCloseTo(0.14459909, within(1e-6));
  }

  @Test
  void theLimitsAreTheWorstPlaceAndTheMean() {
    Scenario denser = patchy.start("S", 2).with("mu", "1 + x");
    assertThat(HeterogeneousSir.growthAtRest(denser)).isCloseTo(2.6, within(1e-2));
    assertThat(HeterogeneousSir.growthWhenMixed(denser)).isCloseTo(0.5, within(1e-6));
  }

  @Property(tries = 15, seed = "3")
  void theGrowthRateLiesBetweenItsLimits(
      @ForAll @DoubleRange(min = -3, max = 1) double logDiffusivity,
      @ForAll @DoubleRange(min = 0.1, max = 0.9) double contrast) {
    Scenario scenario =
        patchy
            .with("dI", Math.pow(10, logDiffusivity))
            .with("alpha", "1 + " + contrast + " * cos(2 * pi * x)");
    // The mean of α − μ and its maximum, each with a margin above the theory's error.
    assertThat(growth(scenario)).isBetween(-0.2 + 5e-6, contrast - 0.2 - 1e-3);
  }

  @Test
  void theSurvivorsKeepToTheirBound() {
    assertThat(patchy.theory().finalState().mean("S")).isCloseTo(0.6052385, within(6e-5));
    assertThat(HeterogeneousSir.survivorBound(patchy))
        .isCloseTo(1 - 0.40768931 / 1.8, within(1e-5));
    assertThat(HeterogeneousSir.survivorBound(patchy.with("dI", 1))).isCloseTo(1, within(1e-9));
  }

  @Test
  void spaceSparesPeopleInAnEvenHabitat() {
    Scenario even =
        patchy
            .with("alpha", 2)
            .with("mu", 1)
            .with("dS", 0.01)
            .start("I", "0.1 * (1 + cos(pi * x))");
    assertThat(even.theory().finalState().mean("S")).isCloseTo(0.1616553, within(1e-5));
    assertThat(even.averaged().theory().finalState().value("S")).isCloseTo(0.1493847, within(1e-6));
  }

  @Test
  void theInfectedMayDiffuseByATensor() {
    Scenario square =
        Scenario.of(
                HeterogeneousSir.model(
                    Dispersal.diffusion(1), Dispersal.diffusion(0.05, 0.02, 0.03)),
                Habitat.rectangle(0, 1, 0, 1))
            .with("alpha", "0.8 + 0.8 * cos(pi * x) * cos(pi * y)")
            .with("mu", 1)
            .start("S", 1);
    assertThat(growth(square)).isCloseTo(0.99097732 - 1, within(9e-5));
  }
}
