package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What returns after a trough depends on how deep that was. */
class TroughsTest {
  private static final Model BIRTHS =
      Model.of("S", "I")
          .infection("S", "I", "3 / 7 * S * I")
          .outflow("I", "(1 / 7 + mu) * I")
          .inflow("S", "mu")
          .outflow("S", "mu * S");
  private static final double MU = 1 / 70.0 / 365;
  private static final double UNTIL = 30_000;

  /** From the same equations in ln I, which falls to ln 1e-212 on the way. */
  private static final double SUSCEPTIBLE = 0.24217159;

  private static Scenario births(Model model, Habitat habitat) {
    return Scenario.of(model, habitat).with("mu", MU).start("S", 1).start("I", 1e-6);
  }

  /** It decays at the rate 1 for a time, and then grows at the rate 1. */
  private static Scenario dip(double time) {
    Model model = Model.of("u").inflow("u", "if(t < T, 0, 2) * u").outflow("u", "u");
    return Scenario.of(model, Habitat.point()).with("T", time).start("u", 1);
  }

  @Test
  void anEpidemicReturnsAfterFiftyYears() {
    Run run = births(BIRTHS, Habitat.point()).simulate(UNTIL);
    near(run.last().value("S"), SUSCEPTIBLE, 1e-6);
    assertThat(run.warnings()).isEmpty();
    near(
        births(BIRTHS, Habitat.point()).simulate(9000).extend(UNTIL).last().value("S"),
        SUSCEPTIBLE,
        1e-6);
  }

  @Test
  void alsoOnAGrid() {
    Scenario line =
        births(BIRTHS.move("I", Dispersal.diffusion(1e-3)), Habitat.line(0, 1).spacing(0.1));
    near(line.simulate(UNTIL).last().mean("S"), SUSCEPTIBLE, 1e-3);
  }

  @Test
  void alsoAtOnePlaceWhileOthersAreEndemic() {
    Scenario places =
        births(BIRTHS, Habitat.lattice(0, 5)).with("mu", "if(x < 1, " + MU + ", 0.01)");
    near(places.simulate(UNTIL).last().value("S", 0), SUSCEPTIBLE, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 330, 500, 660})
  void whatFallsAndRisesAlikeComesBack(double time) {
    Run run = dip(time).simulate(2 * time);
    near(run.last().value("u"), 1, 1e-4);
    near(run.at(1.003 * time).value("u"), Math.exp(-0.997 * time), 1e-4);
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void aSeedMayBeFaint() {
    near(dip(0).start("u", 1e-200).simulate(50).last().value("u"), 1e-200 * Math.exp(50), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 1600})
  void aTroughBeyondDoublesWarns(double every) {
    assertThat(dip(800).simulate(RunOptions.until(1600).every(every)).warnings())
        .singleElement()
        .asString()
        .contains("u fell below 1e-290", "growing again");
  }

  @Test
  void anEpidemicThatIsOverDoesNot() {
    Run over = outbreak(Habitat.point()).start("I", 0.01).simulate(5000);
    assertThat(over.last().value("I")).isZero();
    assertThat(over.warnings()).isEmpty();
    // It grows at every place, but the lethal edges take more.
    Run drained =
        outbreak(Habitat.line(0, 1).absorbing().spacing(0.1))
            .start("I", "0.01 * sin(pi * x)")
            .simulate(150);
    assertThat(drained.last().total("I")).isZero();
    assertThat(drained.warnings()).isEmpty();
  }
}
