package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.theory.Cases.SURVIVORS;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** Absent strains, counters, and populations that change without infection. */
class UnusualModelsTest {
  private static final Model STRAINS =
      Model.of("S", "A", "B")
          .infection("S", "A", "2 * S * A")
          .infection("S", "B", "3 * S * B")
          .outflow("A", "1.1 * A")
          .outflow("B", "1.1 * B")
          .inflow("S", 0.1)
          .outflow("S", "0.1 * S");
  private static final Model SIR =
      Model.of("S", "I", "R", "C").infection("S", "I", "2 * S * I").flow("I", "R", "I");
  private static final Model COUNTED = SIR.inflow("C", "2 * S * I");
  private static final Model WANING = COUNTED.flow("R", "S", "0.1 * R");

  private static Scenario mixed(Model model) {
    return Scenario.of(model, Habitat.point()).start("S", 1);
  }

  private static double row(Theory theory, String quantity) {
    Table table = theory.table();
    return table.doubleColumn("value").get(table.stringColumn("quantity").indexOf(quantity));
  }

  @Test
  void theFitterStrainWinsOnlyIfItIsThere() {
    Scenario first = mixed(STRAINS).start("A", 0.001);
    near(first.theory().finalState().value("S"), 1.1 / 2, 1e-8);
    assertThat(first.theory().finalState().value("B")).isZero();
    near(first.start("B", 1e-12).theory().finalState().value("S"), 1.1 / 3, 1e-8);
    Model mutating = STRAINS.flow("A", "B", "1e-6 * A");
    near(first.using(mutating).theory().finalState().value("S"), 1.1 / 3, 1e-8);
    Model moving = STRAINS.move("A", Dispersal.diffusion(1)).move("B", Dispersal.diffusion(1));
    near(first.using(moving).on(Habitat.line(0, 9)).theory().finalState().mean("S"), 0.55, 1e-8);
  }

  @Test
  void anIslandStaysFreeAndItsCounterFinite() {
    Snapshot end =
        mixed(WANING.move("I", Dispersal.travel(1)))
            .on(edges("A B 0.1", "B A 0.1", "X Y 0.1", "Y X 0.1"))
            .seed("I", 0.01, "A")
            .theory()
            .finalState();
    near(end.value("S", "B"), 0.5, 1e-8);
    near(end.value("S", "X"), 1, 1e-12);
    assertThat(end.value("C", "B")).isInfinite();
    assertThat(end.value("C", "X")).isZero();
  }

  @Test
  void aCounterIsInfiniteOnlyIfTheDiseaseStays() {
    Theory endemic = mixed(WANING).start("I", 0.01).theory();
    near(endemic.finalState().value("I"), 0.51 / 11, 1e-8);
    assertThat(row(endemic, "final C")).isInfinite();
    near(mixed(COUNTED).start("I", 1e-10).theory().finalState().value("C"), 1 - SURVIVORS, 1e-6);
    Scenario fading = mixed(WANING).start("S", 0.3).start("I", 0.01);
    near(fading.theory().finalState().value("C"), fading.simulate(400).last().value("C"), 1e-5);
  }

  @Test
  void anEndlessCounterCanBeReadBetweenCells() {
    Snapshot end = mixed(WANING).on(Habitat.line(0, 3)).start("I", 0.01).theory().finalState();
    assertThat(end.value("C", 1.234)).isInfinite();
    assertThat(end.toString()).contains("C infinite");
  }

  @Test
  void countingTheDeadDoesNotHideTheDiseaseFreeState() {
    Model mortal = SIR.inflow("S", 0.2).flow("S", "C", "0.1 * S").flow("I", "C", "0.1 * I");
    Theory theory = mixed(mortal).start("I", 0.01).theory();
    near(theory.r0(), 4 / 1.1, 1e-8);
    assertThat(theory.diseaseFree().value("C")).isInfinite();
    near(theory.finalState().value("S"), 0.55, 1e-8);
  }

  @Test
  void slowVaccinationShowsBothValuesOfR0() {
    for (String doses : new String[] {"0.01 * S", "0.01"}) {
      Theory theory = mixed(SIR.flow("S", "R", doses)).theory();
      assertThat(theory.r0()).isZero();
      near(row(theory, "R0 at the start"), 2, 1e-9);
      assertThat(theory.toString()).contains("as it starts", "where it would settle");
    }
    Model moving = SIR.flow("S", "R", "0.01 * S").move("I", Dispersal.diffusion(1));
    Theory patch = mixed(moving).on(Habitat.line(0, Math.PI / 2).absorbing()).theory();
    near(row(patch, "R0 at the start"), 2 / (1 + 4.0), 1e-5);
  }

  @Test
  void oneR0IsEnoughWhereTheyAgree() {
    Model born = SIR.inflow("S", 0.1).outflow("S", "0.1 * S");
    assertThat(mixed(born).theory().toString()).doesNotContain("at the start");
    assertThat(mixed(born).start("S", 0.4).theory().toString()).contains("R0 at the start = 0.8");
  }

  @Test
  void aGrowingPopulationIsNamedAsTheCause() {
    Model born = SIR.inflow("S", 0.1);
    refuses(() -> mixed(born).theory().r0(), "growth of S", "deaths");
    assertThatThrownBy(() -> mixed(born.flow("S", "R", 0.01)).theory().r0())
        .hasMessageContaining("growth of S")
        .hasMessageNotContaining("does not contain");
    refuses(() -> mixed(born.outflow("S", 0.01)).theory().r0(), "multiply it by S");
    near(row(mixed(born).theory(), "R0 at the start"), 2, 1e-9);
  }
}
