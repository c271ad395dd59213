package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epifront.theory.Cases.DIFFUSING;
import static org.epifront.theory.Cases.SEIR;
import static org.epifront.theory.Cases.SIR;
import static org.epifront.theory.Cases.SURVIVORS;
import static org.epifront.theory.Cases.TRAVELLING;
import static org.epifront.theory.Cases.on;
import static org.epifront.theory.Cases.relative;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class FinalStateTest {
  @Test
  void theFinalSizeIgnoresLatencyAndHowItIsFound() {
    Model counted =
        Model.of("S", "I", "R")
            .infection("S", "I", "beta * S * I / (S + I + R)")
            .flow("I", "R", "I");
    for (Model model : new Model[] {SIR, SEIR, counted}) {
      Snapshot end = on(model, Habitat.point()).start("I", 1e-10).theory().finalState();
      assertThat(end.value("S")).isCloseTo(SURVIVORS, relative(1e-6));
      assertThat(end.value("R")).isCloseTo(1 - SURVIVORS, relative(1e-6));
    }
  }

  @Test
  void placesThatTheSeedCannotReachAreSpared() {
    Table edges =
        Table.create(
            StringColumn.create("from", "A", "B"),
            StringColumn.create("to", "B", "C"),
            DoubleColumn.create("w", 0.1, 0.1));
    Scenario chain =
        on(TRAVELLING, Habitat.network(edges, "from", "to", "w"))
            .with("rate", 1)
            .seed("I", 0.01, "B");
    Snapshot end = chain.theory().finalState();
    assertThat(end.value("S", "A")).isEqualTo(1);
    assertThat(end.value("S", "C"))
        .isCloseTo(chain.simulate(80).last().value("S", "C"), relative(1e-5));
  }

  @Test
  void competingInfectionsShareTheSusceptiblesAsSimulated() {
    Model twoStages =
        Model.of("S", "A", "B", "R")
            .infection("S", "A", "0.7 * beta * S * (A + B)")
            .infection("S", "B", "0.3 * beta * S * (A + B)")
            .flow("A", "R", "2 * A")
            .flow("B", "R", "0.5 * B");
    Scenario scenario = on(twoStages, Habitat.point()).start("A", 0.01);
    assertThat(scenario.theory().finalState().value("S"))
        .isCloseTo(scenario.simulate(200).last().value("S"), relative(1e-5));
  }

  @Test
  void rivalStrainsDivideTheSusceptiblesByTheirTiming() {
    Model strains =
        Model.of("S", "A", "B")
            .infection("S", "A", "5 * beta * S * A")
            .infection("S", "B", "0.6 * beta * S * B")
            .outflow("A", "5 * A")
            .outflow("B", "0.3 * B");
    Scenario scenario = on(strains, Habitat.point()).start("A", 0.01).start("B", 0.01);
    assertThat(scenario.theory().finalState().value("S"))
        .isCloseTo(scenario.simulate(600).last().value("S"), relative(1e-4));
  }

  @Test
  void susceptiblesThatDiffuseEndFlat() {
    Model model = SIR.move("S", Dispersal.diffusion(0.01)).move("I", Dispersal.diffusion(0.01));
    Scenario scenario = on(model, Habitat.line(0, 1)).start("I", "0.1 * (1 + cos(pi * x))");
    Snapshot end = scenario.theory().finalState();
    assertThat(end.min("S")).isCloseTo(0.1616553, relative(1e-4)).isEqualTo(end.max("S"));
    assertThat(scenario.averaged().theory().finalState().value("S"))
        .isCloseTo(0.1493847, relative(1e-5));
  }

  @Test
  void aRoadSparesTheEpicentre() {
    Snapshot end =
        on(DIFFUSING.road("I", "T", 10, 1, 1), Habitat.halfPlane(-40, 40, 16).spacing(0.4))
            .start("I", "0.5 * exp(-x^2 - y^2)")
            .theory()
            .finalState();
    assertThat(end.value("S", 0, 1)).isCloseTo(0.161331, relative(1e-3));
    assertThat(end.value("S", 6, 1)).isCloseTo(0.200724, relative(1e-3));
  }

  @Test
  void aDeepTroughStillEndsEndemic() {
    Model measles =
        SIR.inflow("S", "m").outflow("S", "m * S").outflow("I", "m * I").outflow("R", "m * R");
    Snapshot end =
        on(measles, Habitat.point())
            .with("beta", 15)
            .with("m", 2e-4)
            .start("I", 1e-6)
            .theory()
            .finalState();
    assertThat(end.value("S")).isCloseTo(1.0002 / 15, relative(1e-8));
    assertThat(end.value("I")).isCloseTo(2e-4 * (15 / 1.0002 - 1) / 15, relative(1e-7));
  }

  @Test
  void anEndemicStateKeepsTheSeedsMass() {
    Model sis =
        Model.of("S", "I")
            .infection("S", "I", "beta * S * I")
            .flow("I", "S", "I")
            .move("I", Dispersal.diffusion(1));
    Snapshot end = on(sis, Habitat.line(0, 100)).seed("I", 0.1, 50).theory().finalState();
    assertThat(end.value("I", 3)).isCloseTo(0.501, relative(1e-7));
  }

  @Test
  void aLimitCycleIsNoFinalState() {
    // The predator and prey of Rosenzweig and MacArthur, past their Hopf bifurcation.
    Model cycling =
        Model.of("S", "I")
            .inflow("S", "S * (1 - S / 6)")
            .infection("S", "I", "beta * S * I / (1 + S)")
            .outflow("I", "I");
    assertThatThrownBy(() -> on(cycling, Habitat.point()).start("I", 0.1).theory().finalState())
        .hasMessageContaining("unstable");
  }

  @Test
  void comparisonAgreesForPulledAndPushedFrontsAndFlagsASlowTail() {
    Scenario pulled = on(DIFFUSING, Habitat.line(0, 130)).start("I", "0.1 * exp(-x^2)");
    assertThat(pulled.simulate(40).compare().stringColumn("verdict").asList())
        .hasSize(2)
        .containsOnly("agrees");
    Model cooperative =
        Model.of("S", "I", "R")
            .infection("S", "I", "beta * S * I * (1 + 30 * I)")
            .flow("I", "R", "I")
            .move("I", Dispersal.diffusion(1));
    Table pushed = pulled.using(cooperative).simulate(15).compare();
    assertThat(pushed.stringColumn("verdict").get(0)).isEqualTo("agrees");
    assertThat(pushed.doubleColumn("theory").get(0)).isGreaterThan(5);
    Table slowTail = pulled.start("I", "0.1 * exp(-0.4 * x)").simulate(30).compare();
    assertThat(slowTail.stringColumn("verdict").get(0)).contains("outruns", "decays slowly");
  }
}
