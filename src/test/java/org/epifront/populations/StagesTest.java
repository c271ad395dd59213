package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.List;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Test;

class StagesTest {
  private static final Model DECAY = Model.of("I", "R", "D").flow("I", "R", "I").inStages(3);

  /** The share still waiting of an Erlang time with three stages and the mean 1. */
  private static double waiting(double t) {
    return Math.exp(-3 * t) * (1 + 3 * t + 4.5 * t * t);
  }

  private static Run run(Model model, double until) {
    return Scenario.of(model, Habitat.point()).start("I", 1).simulate(until);
  }

  @Test
  void theWaitIsErlang() {
    near(run(DECAY, 2).last().value("I"), waiting(2), 1e-6);
    near(run(DECAY.named("out"), 2).last().value("out"), 1 - waiting(2), 1e-6);
    assertThat(run(DECAY, 2).totals().columnNames()).containsExactly("t", "I", "R", "D");
  }

  /** The growth rate r solves 2 (1 − (1 + r/3)^−3) = r. */
  @Test
  void stagesKeepR0AndQuickenGrowth() {
    Model sir =
        Model.of("S", "I", "R").infection("S", "I", "2 * S * I").flow("I", "R", "I").inStages(3);
    Theory theory = Scenario.of(sir, Habitat.point()).start("S", 1).start("I", 1e-9).theory();
    near(theory.r0(), 2, 1e-9);
    near(2 * (1 - Math.pow(1 + theory.growthRate() / 3, -3)), theory.growthRate(), 1e-9);
    near(theory.finalState().value("S"), 0.20318787, 1e-6);
  }

  @Test
  void otherFlowsLeaveEveryStage() {
    near(
        run(DECAY.flow("I", "D", "0.5 * I"), 2).last().value("I"), waiting(2) * Math.exp(-1), 1e-6);
    near(
        run(DECAY.flow("I", "D", "min(0.5 * I, 9)"), 2).last().value("I"),
        waiting(2) * Math.exp(-1),
        1e-6);
    near(run(DECAY.flow("I", "D", "0.01"), 0.01).last().value("D"), 1e-4, 1e-6);
    near(run(DECAY.flow("I", "D", "if(I > 0.5, 0.01, 0)"), 0.01).last().value("D"), 1e-4, 1e-6);
  }

  /** The chain only leads back into I, so the doses take 0.5 a day until all are gone. */
  @Test
  void aFixedFlowEmptiesTheStagesAndStops() {
    Run run =
        run(
            Model.of("I", "R", "D")
                .flow("I", "R", "I")
                .inStages(3)
                .flow("R", "I", "100 * R")
                .flow("I", "D", 0.5),
            4);
    near(run.at(1.5).value("D"), 0.75, 1e-5);
    near(run.last().value("D"), 1, 1e-6);
  }

  /** Death at the rate 1/2 leaves (1 − (6/7)³) / (1/2) of the mean time, however it is written. */
  @Test
  void theorySeesACurvedFlowOutOfTheStages() {
    Model sir =
        Model.of("S", "I", "R").infection("S", "I", "S * I").flow("I", "R", "I").inStages(3);
    for (String death : List.of("0.5 * I", "min(0.5 * I, cap)", "1 - exp(-I / 2)", "I / (2 + I)")) {
      near(
          Scenario.of(sir.define("cap", "3 * beds").outflow("I", death), Habitat.point())
              .with("beds", 3)
              .start("S", 1)
              .theory()
              .r0(),
          2 * (1 - Math.pow(6 / 7.0, 3)),
          1e-9);
    }
  }

  @Test
  void twoStagedFlowsShareOneWaitInProportion() {
    Model both =
        Model.of("I", "R", "D")
            .flow("I", "R", "0.75 * I")
            .inStages(3)
            .flow("I", "D", "0.25 * I")
            .inStages(3);
    near(run(both, 2).last().value("D"), 0.25 * (1 - waiting(2)), 1e-6);
  }

  @Test
  void ageingKeepsTheStage() {
    Model model = DECAY.by("age", "young", "old").flow("I[young]", "I[old]", "5 * I");
    near(run(model, 2).last().value("I"), 2 * waiting(2), 1e-6);
  }

  @Test
  void anEventTakesFromEachStageAlike() {
    Run run =
        Scenario.of(DECAY, Habitat.point())
            .start("I", 1)
            .at(1, Event.move("I", "D", 0.1))
            .simulate(2);
    near(run.last().value("I"), waiting(2) * (1 - 0.1 / waiting(1)), 1e-6);
  }

  @Test
  void whatHasNoStagesIsRefused() {
    Model model = Model.of("S", "I");
    refuses(() -> model.inStages(2), "flow before");
    refuses(() -> model.inflow("S", 1).inStages(2), "inflow");
    refuses(() -> model.infection("S", "I", "S * I").inStages(2), "latent");
    refuses(() -> model.outflow("I", "I").inStages(0), "between 1 and");
    refuses(() -> run(model.outflow("I", "I^2").inStages(2), 1), "linear");
    refuses(() -> run(model.outflow("I", 0.3).inStages(2), 1), "linear");
    refuses(() -> run(DECAY.flow("I", "D", "I").inStages(2), 1), "3 stages", "same number");
  }
}
