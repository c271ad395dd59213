package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.plot.DrawnFigure;
import org.epifront.plot.DrawnPlot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** Sweeps over several named scenarios. The speed is 2√(d (β − 1)). */
class ScenarioSweepTest {
  private static final Scenario SLOW = outbreak(Habitat.line(0, 100));
  private static final Scenario FAST = SLOW.with("d", "4 * k").with("k", 1);

  @Test
  void aParameterIsSetWhereItExistsAndAMapWithoutOrderIsSorted() {
    Table table =
        Sweep.over(Map.of("slow", SLOW, "fast", FAST))
            .vary("k", 1, 4)
            .measure(Measure.speed())
            .run();
    assertThat(table.columnNames()).containsExactly("scenario", "k", "speed", "error");
    assertThat(table.stringColumn("scenario").asList())
        .containsExactly("fast", "fast", "slow", "slow");
    assertThat(table.doubleColumn("speed").asDoubleArray())
        .containsExactly(new double[] {4, 8, 2, 2}, within(1e-7));
    refuses(() -> Sweep.over(Map.of("slow", SLOW, "fast", FAST)).vary("kk", 1), "'kk'", "'k'");
    refuses(() -> Sweep.over(Map.of()), "scenarios");
  }

  @Test
  void eachScenarioGetsACurveInTheOrderOfTheMap() throws IOException {
    Map<String, Scenario> cases = new LinkedHashMap<>();
    cases.put("slow", SLOW);
    cases.put("fast", FAST);
    Sweep sweep = Sweep.over(cases).varyLinear("beta", 2, 5, 30).measure(Measure.speed());
    DrawnPlot plot = DrawnFigure.of(sweep.plot()).plot();
    assertThat(plot.legend()).containsExactly("slow", "fast");
    plot.assertDrawn(plot.colourOf("fast"), plot.graph(2, 5, beta -> 4 * Math.sqrt(beta - 1)));
    assertThat(
            DrawnFigure.of(Sweep.over(cases).measure(Measure.speed()).plot()).plot().x().labels())
        .containsExactly("slow", "fast");
    assertThat(Sweep.over(cases).vary("beta", 2, 3).sliders(s -> s.field("d").plot()))
        .hasToString("Sliders over scenario, beta: 4 figures");
  }

  @Test
  void theCurvesOfASecondParameterKeepItsOrder() throws IOException {
    Sweep sweep =
        Sweep.over(SLOW).vary("d", 2, 1, 3).varyLog("beta", 2, 20, 9).measure(Measure.speed());
    assertThat(DrawnFigure.of(sweep.plot()).plot().legend())
        .containsExactly("d = 2", "d = 1", "d = 3");
  }

  @Test
  void aCheckpointResumesAndKnowsEveryScenario(@TempDir Path folder) {
    Path file = folder.resolve("sweep");
    AtomicInteger calls = new AtomicInteger();
    Measure counted = Measure.of("n", s -> calls.incrementAndGet());
    for (int pass = 0; pass < 2; pass++) {
      Sweep.over(Map.of("a", SLOW, "b", FAST)).measure(counted).checkpoint(file).run();
    }
    assertThat(calls).hasValue(2);
    refuses(
        () ->
            Sweep.over(Map.of("a", SLOW, "b", FAST.with("k", 2)))
                .measure(counted)
                .checkpoint(file)
                .run(),
        "sweep");
  }
}
