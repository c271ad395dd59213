package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.nio.file.Path;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class TheoryMeasuresTest {
  private static final Scenario HELPING =
      Scenario.of(
              Model.of("S", "I")
                  .infection("S", "I", "beta * S * I * (1 + nu * I)")
                  .flow("I", "S", "gamma * I")
                  .move("S", Dispersal.diffusion(1))
                  .move("I", Dispersal.diffusion(1)),
              Habitat.point())
          .with("beta", 2)
          .with("gamma", 1)
          .with("nu", 8)
          .start("S", 1);

  @Test
  void pointsOfBranchesCriticalValuesAndLeverageAreColumns(@TempDir Path folder) {
    Sweep sweep =
        Sweep.over(HELPING)
            .vary("nu", 0.5, 3)
            .vary("gamma", 2)
            .measure(
                Measure.branchPoint("fold", "beta", 0.1, 5),
                Measure.critical("beta", 0.1, 5),
                Measure.leverage("gamma"));
    Table table = sweep.checkpoint(folder.resolve("folds.jsonl")).run();
    assertThat(table.doubleColumn("betaFold").isMissing(0)).isTrue();
    assertThat(table.stringColumn("error").get(0)).contains("no fold");
    near(table.doubleColumn("betaFold").get(1), 1.5, 1e-7);
    near(table.doubleColumn("betaCritical").get(1), 2, 1e-9);
    near(table.doubleColumn("gammaLeverage").get(1), -1, 1e-9);
    Sweep other =
        Sweep.over(HELPING)
            .vary("nu", 0.5, 3)
            .vary("gamma", 2)
            .measure(
                Measure.branchPoint("fold", "beta", 0.1, 4),
                Measure.critical("beta", 0.1, 5),
                Measure.leverage("gamma"));
    refuses(() -> other.checkpoint(folder.resolve("folds.jsonl")).run(), "folds.jsonl");
  }

  @Test
  void theTrueSpeedIsAColumn() {
    Table table =
        Sweep.over(HELPING.on(Habitat.line(0, 9)).with("gamma", 0).with("beta", 1))
            .vary("nu", 1, 8)
            .measure(Measure.frontSpeed())
            .run();
    assertThat(table.doubleColumn("frontSpeed").asDoubleArray())
        .containsExactly(new double[] {2, 2.5}, within(1e-6));
  }

  @Test
  void aWrongKindOrRangeIsRefusedAtOnce() {
    refuses(() -> Measure.branchPoint("cusp", "beta", 0, 1), "cusp", "fold");
    refuses(() -> Measure.critical("beta", 1, 1), "lower first");
  }
}
