package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.populations.Town.TOWN;

import java.util.List;
import java.util.Map;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Named flows, and Rt. */
class IncidenceTest {
  private static final Model SIR = Model.of("S", "I", "R").flow("I", "R", "I");

  @Test
  void weeklyCasesDoNotNeedTheFrames() {
    for (int every : new int[] {7, 10}) {
      Table weekly = TOWN.simulate(RunOptions.until(72).every(every)).incidence("cases", 7);
      assertThat(weekly.columnNames()).containsExactly("t", "age", "cases");
      assertThat(weekly.rowCount()).isEqualTo(30);
      near(
          weekly.where(weekly.numberColumn("t").isEqualTo(28)).doubleColumn("cases").sum(),
          2320.76541,
          1e-6);
    }
  }

  @Test
  void amountsComeByPlace() {
    Model model = Model.of("A").outflow("A", "A").named("out").outflow("A", "2 * A").named("out");
    Table table =
        Scenario.of(model, edges("a b 1"))
            .start("A", Layer.of(Map.of("a", 1, "b", 5)))
            .simulate(1)
            .incidenceByPlace("out", 0.1);
    assertThat(table.columnNames()).containsExactly("t", "place", "out");
    assertThat(table.doubleColumn("t").get(5)).isEqualTo(0.3);
    near(table.doubleColumn("out").get(5), 5 * (Math.exp(-0.6) - Math.exp(-0.9)), 1e-6);
  }

  @Test
  void aFlowOnARoadIsCountedThere() {
    Model model =
        Model.of("u")
            .move("u", Dispersal.diffusion(1))
            .road("u", "T", 1, 0, 0)
            .outflow("T", "T")
            .named("lost");
    Run run =
        Scenario.of(model, Habitat.halfPlane(0, 10, 2).spacing(0.5)).start("T", 1).simulate(1);
    near(run.incidence("lost", 1).doubleColumn("lost").get(0), 10 * (1 - Math.exp(-1)), 1e-4);
  }

  @Test
  void aCountIsNoPartOfTheTheory() {
    Model sis =
        Model.of("S", "I")
            .infection("S", "I", "2 * S * I")
            .named("cases")
            .flow("I", "S", "I")
            .inflow("S", 0.1)
            .named("births")
            .outflow("S", "0.1 * S")
            .outflow("I", "0.1 * I");
    Theory theory = Scenario.of(sis, Habitat.point()).start("S", 1).start("I", 0.01).theory();
    near(theory.r0(), 2 / 1.1, 1e-9);
    assertThat(theory.toString() + theory.table()).doesNotContain("cases", "births");
    assertThat(theory.diseaseFree().table().columnNames()).containsExactly("S", "I");
  }

  @Test
  void badInputNamesItsCause() {
    Run run = TOWN.simulate(10);
    refuses(() -> run.incidence("I", 1), "named(", "cases");
    refuses(() -> run.incidence("cases", 11), "0 intervals");
    refuses(() -> run.incidence("cases", 0), "positive");
    refuses(() -> SIR.named("R"), "already has R");
    refuses(() -> SIR.named("a").named("b"), "already named a");
    refuses(() -> SIR.named("a").flow("a", "R", 1), "holds nobody");
  }

  @Test
  void rtOfATownHasItsReferenceValue() {
    DoubleColumn rt =
        TOWN.simulate(RunOptions.until(70).every(10)).reproductionNumber().doubleColumn("Rt");
    near(rt.get(3), 1.24120666, 1e-6);
  }

  /** With one infected compartment that is left at the rate 1, Rt is the incidence per case. */
  @Test
  void rtIsOneAtThePeakHoweverTheRateIsWritten() {
    for (String rate :
        List.of(
            "3 * S * I / (S + I + R)",
            "I / (S + I + R) * 3 * S",
            "3 * S * I * (S + I + R)^-1",
            "3 * S * I / (1 + 5 * I)",
            "3 * (1 - I - R) * I",
            "S * (1 - exp(-3 * I))",
            "3 * exp(-4 * I) * S * I",
            "3 * S * min(I, 0.1)",
            "(2 + sin(t)) * S * I")) {
      Run run =
          Scenario.of(SIR.infection("S", "I", rate), Habitat.point())
              .start("S", 0.99)
              .start("I", 0.01)
              .simulate(RunOptions.until(4).every(1));
      DoubleColumn rt = run.reproductionNumber().doubleColumn("Rt");
      for (int t = 0; t <= 4; t++) {
        near(rt.get(t), run.at(t).derive("each", "(" + rate + ") / I").value("each"), 1e-9);
      }
    }
  }

  @Test
  void rtFollowsEventsAndStages() {
    Run run =
        Scenario.of(SIR.inStages(4).infection("S", "I", "b * S * I / (S + I + R)"), Habitat.point())
            .with("b", 3)
            .start("S", 99)
            .start("I", 1)
            .at(1, Event.set("b", 0.5))
            .simulate(RunOptions.until(2).every(0.5));
    DoubleColumn rt = run.reproductionNumber().doubleColumn("Rt");
    near(rt.get(1), 3 * run.at(0.5).value("S") / 100, 1e-9);
    near(rt.get(2), 0.5 * run.at(1).value("S") / 100, 1e-9);
  }
}
