package org.epifront.theory;

import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.near;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;

/** States of rest that no conserved total fixes, so that the way there decides. */
class PathDependenceTest {
  /** A rumour with R0 = 2 takes susceptibles out of an epidemic's reach. */
  private static final Model AWARE =
      Model.of("S", "A", "P", "I", "R")
          .infection("S", "I", "3 * S * I")
          .flow("I", "R", "I")
          .flow("S", "A", "2 * S * A")
          .flow("A", "P", "A");

  /** Solves the final-size relation for R0 = 2 and S(0) = 1. */
  private static double spared(double seed) {
    double spared = 0;
    for (int k = 0; k < 200; k++) {
      spared = Math.exp(-2 * (1 + seed - spared));
    }
    return spared;
  }

  @Test
  void aRumourAmongTheHealthyEndsAtItsFinalSize() {
    for (double seed : new double[] {0.3, 1e-2, 1e-9}) {
      Scenario scenario = Scenario.of(AWARE, Habitat.point()).start("S", 1).start("A", seed);
      near(scenario.theory().r0(), 3 * spared(seed), 1e-6);
    }
  }

  @Test
  void aStraightRumourInAPlaneLeavesTheR0ThatItDoesOnALine() {
    Model moving = AWARE.move("A", Dispersal.diffusion(1)).move("I", Dispersal.diffusion(1));
    Scenario line =
        Scenario.of(moving, Habitat.line(0, 10)).start("S", 1).start("A", "0.1 * exp(-x^2)");
    Scenario plane = line.on(Habitat.rectangle(0, 10, 0, 10));
    near(plane.theory().r0(), line.theory().r0(), 2e-6);
  }

  @Test
  void importedCasesStayOutOfTheDiseaseFreeState() {
    Scenario scenario =
        Scenario.of(AWARE.inflow("I", 0.1), Habitat.point()).start("S", 1).start("A", 0.01);
    near(scenario.theory().diseaseFree().value("S"), spared(0.01), 1e-6);
  }

  @Test
  void aContagionTypedAsAFlowEndsAsTheInfectionDoes() {
    Model undeclared =
        Model.of("S", "I", "R").flow("S", "I", "beta * S * I").flow("I", "R", "gamma * I");
    near(sparedOnALine(undeclared), sparedOnALine(SIR), 1e-5);
  }

  private static double sparedOnALine(Model model) {
    return Scenario.of(model.move("I", Dispersal.diffusion(1)), Habitat.line(-15, 15))
        .with("beta", 2)
        .with("gamma", 1)
        .start("S", 1)
        .start("I", "0.1 * exp(-x^2)")
        .theory()
        .finalState()
        .mean("S");
  }

  @Test
  void aStockKeepsWhatAPassingDriverLeft() {
    Model fading = Model.of("S", "A").outflow("S", "2 * A * S").outflow("A", "A");
    Scenario scenario = Scenario.of(fading, Habitat.point()).start("S", 1).start("A", 1);
    near(scenario.theory().finalState().value("S"), Math.exp(-2), 1e-6);
  }

  @Test
  void aDriverThatOnlyMovesActsWhileItSpreads() {
    Model rivals =
        Model.of("S", "A", "V", "W")
            .flow("S", "V", "A * S")
            .flow("S", "W", "S")
            .move("A", Dispersal.diffusion(1));
    Scenario scenario =
        Scenario.of(rivals, Habitat.line(-5, 5)).start("S", 1).start("A", "5 * exp(-x^2)");
    near(scenario.theory().finalState().mean("V"), scenario.simulate(30).last().mean("V"), 1e-4);
  }

  @Test
  void anEndemicStateKeepsThoseWhomAPassingRumourTookAway() {
    Model sis =
        Model.of("S", "I", "A", "P")
            .infection("S", "I", "4 * S * I")
            .flow("I", "S", "I")
            .flow("S", "P", "A * S")
            .outflow("A", "A");
    Scenario scenario =
        Scenario.of(sis, Habitat.point()).start("S", 1).start("I", 1e-3).start("A", 0.5);
    near(scenario.theory().finalState().value("I"), scenario.simulate(60).last().value("I"), 1e-5);
  }
}
