package org.epifront;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Facades;
import org.epifront.internal.theory.Analysis;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Scenarios, models and habitats are values. */
class EqualityTest {
  /** All differ; each is built afresh at every call, so that no part is shared. */
  private static List<Scenario> scenarios() {
    Scenario line = outbreak(Habitat.line(0, 10));
    Table steps = Table.create(DoubleColumn.create("t", 0, 5), DoubleColumn.create("v", 2, 1));
    return List.of(
        line,
        line.with("beta", 3),
        line.start("I", 1),
        line.seed("I", 1, 2),
        line.seed("I", 1, 3),
        line.with("beta", Schedule.steps(steps, "t", "v")),
        line.on(Habitat.line(0, 10).absorbing()),
        line.on(Habitat.line(0, 10).spacing(1)),
        line.using(line.model().move("S", Dispersal.jumps(1, DispersalKernel.gaussian(1)))),
        line.using(line.model().move("S", Dispersal.jumps(1, DispersalKernel.laplace(1)))),
        line.on(Habitat.rectangle(0, 9, 0, 9).road(0, 0, 5, 5)),
        line.on(Habitat.rectangle(0, 9, 0, 9).road(0, 0, 5, 6)),
        line.on(edges("a b 1")),
        line.on(edges("a b 2")),
        line.on(edges("a b 2")).start("S", Layer.of(Map.of("a", 1)).orElse(0)),
        line.on(edges("a b 2")).start("S", Layer.of(Map.of("a", 2)).orElse(0)),
        line.on(Habitat.region(Data.shapes("notebooks/data/italy.geojson"))).seed("I", 1, 12, 42));
  }

  @Test
  void theyAreEqualExactlyWhenBuiltAlikeAndAfterSaving(@TempDir Path folder) {
    List<Scenario> first = scenarios();
    assertThat(first).isEqualTo(scenarios());
    for (Scenario scenario : first) {
      assertThat(scenarios().stream().filter(scenario::equals)).hasSize(1);
      scenario.save(folder.resolve("s.json"));
      Scenario loaded = Scenario.load(folder.resolve("s.json"));
      assertThat(loaded).isEqualTo(scenario).hasSameHashCodeAs(scenario);
      assertThat(loaded.model()).isEqualTo(scenario.model()).hasSameHashCodeAs(scenario.model());
      assertThat(loaded.habitat())
          .isEqualTo(scenario.habitat())
          .hasSameHashCodeAs(scenario.habitat());
    }
  }

  @Test
  void spacesAndTheOrderOfValuesDoNotCount() {
    Scenario bare = Scenario.of(Model.of("u").inflow("u", "a * b"), Habitat.point());
    Scenario other = Scenario.of(Model.of("u").inflow("u", "(a*b)"), Habitat.point());
    assertThat(Set.of(bare.with("a", 1).with("b", 2)))
        .contains(other.with("b", "2.0").with("a", 1));
    assertThat(bare.with("a", 1).with("b", 2))
        .hasSameHashCodeAs(other.with("b", "2.0").with("a", 1));
  }

  @Test
  void withoutSeedsDropsThemAndTheirOwnParametersButHidesNoTypo() {
    Scenario line = outbreak(Habitat.line(0, 10));
    Scenario seeded = line.seed("I", "first", 2).with("first", 0.1);
    assertThat(seeded.withoutSeeds()).isEqualTo(line);
    refuses(() -> seeded.with("betta", 1).withoutSeeds().simulate(1), "betta");
  }

  @Test
  void aComparisonUsesTheTheoryThatItsScenarioHas() {
    Scenario town = outbreak(Habitat.point()).start("I", 1e-3);
    Analysis theory = Facades.open(town.theory());
    assertThat(theory.knowsFinalState()).isFalse();
    town.simulate(30).compare();
    assertThat(theory.knowsFinalState()).isTrue();
  }
}
