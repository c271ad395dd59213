package org.epifront.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.refuses;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.papers.GraphSir;
import org.epifront.plot.Charts;
import org.epifront.plot.Figure;
import org.epifront.simulation.Run;
import org.epifront.study.Sensitivity;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class TypedPathTest {
  @Test
  void aLeadingTildeIsTheHomeFolder() {
    assertThat(TypedPath.of("~/runs/a.npz"))
        .isEqualTo(Path.of(System.getProperty("user.home"), "runs", "a.npz"));
    assertThat(TypedPath.of("~a.csv")).isEqualTo(Path.of("~a.csv"));
  }

  @Test
  void everyCallReadsAPathAlike() {
    Scenario scenario = GraphSir.example();
    Table table = Table.create(DoubleColumn.create("x", 0.0, 1), DoubleColumn.create("y", 0.0, 1));
    Figure figure = Charts.lines(table, "x");
    List<Consumer<String>> calls =
        List.of(
            Data::table,
            Data::shapes,
            Data::grid,
            path -> Data.write(table, path),
            Scenario::load,
            Run::load,
            scenario::save,
            scenario.simulate(0.1)::save,
            figure::save,
            Charts.animate("t", new double[] {0}, t -> figure)::save,
            Sweep.over(scenario).vary("tau", 2).sliders(point -> figure)::save,
            Sweep.over(scenario)::checkpoint,
            Sensitivity.of(scenario)::checkpoint);
    for (Consumer<String> call : calls) {
      refuses(() -> call.accept("a\0b"), "is no path");
      refuses(() -> call.accept("https://127.0.0.1/a"), "web address");
    }
  }
}
