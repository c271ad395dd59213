package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rates that switch with the state. */
class SlidingTest {
  private static final String LOCKDOWN = "if(I > 0.05, 0.5, 3)";

  private static Model sir(String beta) {
    return Model.of("S", "I", "R")
        .infection("S", "I", "(" + beta + ") * S * I")
        .flow("I", "R", "I");
  }

  private static Scenario start(Model model, Habitat habitat) {
    return Scenario.of(model, habitat).start("S", 0.999).start("I", 0.001);
  }

  /** I is held at 0.05 until S is 1/3, and from there I + S − ln(S)/3 is constant. */
  private static double survivors() {
    DoubleUnaryOperator level = s -> s - Math.log(s) / 3;
    double constant = 0.05 + level.applyAsDouble(1 / 3.0);
    return new BrentSolver(1e-12).solve(100, s -> level.applyAsDouble(s) - constant, 0.01, 1 / 3.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LOCKDOWN,
        "3 - 2.5 * (I - 0.05 >= 0)",
        "if(I > 0.05 && S > 0.1, 0.5, 3)",
        "if(I < 0.05 || R > 2, 3, 0.5)",
        "max(0.5, 3 - 2.5 * floor(20 * I))",
        "if(I > 0.08, 0.1, if(I > 0.05, 0, 3))",
        "if(I > 0.05, 0.5 - sqrt(I - 0.05), 3)",
        "if(log(20 * I / (S + I + R)) > 0, 0.5, 3)"
      })
  void theStateSlidesAlongTheSwitchHoweverThatIsWritten(String beta) {
    Run run = start(sir(beta), Habitat.point()).simulate(60);
    near(run.at(8.03).value("I"), 0.05, 3e-5);
    near(run.last().value("S"), survivors(), 3e-5);
  }

  @Test
  void alsoOnAGrid() {
    Model model = sir(LOCKDOWN).move("I", Dispersal.diffusion(1));
    near(
        start(model, Habitat.line(0, 8).spacing(1)).simulate(60).last().mean("S"),
        survivors(),
        1e-3);
    Run front =
        start(model, Habitat.line(0, 25).spacing(0.4)).start("I", "0.001 * exp(-x^2)").simulate(8);
    near(front.last().max("I"), 0.05, 1e-3);
  }

  @Test
  void aFinalStateMayLieOnTheSwitch() {
    near(start(sir(LOCKDOWN), Habitat.point()).theory().finalState().value("S"), survivors(), 2e-5);
    Snapshot end =
        start(sir(LOCKDOWN).flow("R", "S", "0.2 * R"), Habitat.point()).theory().finalState();
    near(end.value("I"), 0.05, 2e-5);
    near(end.value("R"), 0.25, 2e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"if(S > 0, 1e4, 0)", "1e4 * (S > 0)", "if(S > 1, 1e4, 0)"})
  void dosesStopWhenNobodyIsLeftAndThenFollowTheBirths(String doses) {
    Model model = Model.of("S", "V").flow("S", "V", doses).inflow("S", 40);
    Snapshot end = Scenario.of(model, Habitat.point()).start("S", 1e6).simulate(730).last();
    assertThat(end.value("S")).isLessThan(5);
    near(end.value("V"), 1e6 + 40 * 730, 1e-5);
  }

  @Test
  void aSwitchThatIsCrossedOnceIsNotSteppedOver() {
    Model model = Model.of("A", "B").inflow("A", 1).inflow("B", "if(A > 1.234, 2, 0)");
    near(Scenario.of(model, Habitat.point()).simulate(100).at(2).value("B"), 2 * 0.766, 1e-6);
  }
}
