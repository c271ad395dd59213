package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.study.Outbreaks.LINE;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.epifront.Scenario;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.support.Facades;
import org.epifront.plot.Charts;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class SweepTest {
  private static final Sweep OVER = Sweep.over(LINE);

  private static double[] column(Table table, String name) {
    return table.doubleColumn(name).asDoubleArray();
  }

  @Test
  void rowsComeInAFixedOrderAndMatchTheClosedForm() {
    Table table =
        OVER.vary("beta", 2, 5)
            .varyLog("d", 0.01, 100, 3)
            .measure(Measure.r0(), Measure.speed())
            .run();
    assertThat(table.columnNames()).containsExactly("beta", "d", "r0", "speed", "error");
    assertThat(column(table, "d")).containsExactly(0.01, 1, 100, 0.01, 1, 100);
    assertThat(column(table, "r0")).containsExactly(new double[] {2, 2, 2, 5, 5, 5}, within(1e-7));
    assertThat(column(table, "speed"))
        .containsExactly(new double[] {0.2, 2, 20, 0.4, 4, 40}, within(1e-5));
  }

  @Test
  void evenStepsAreTheNumbersThatOneWouldType() {
    Table table = OVER.varyLinear("d", -0.1, 0.3, 5).measure(Measure.of("one", s -> 1)).run();
    assertThat(column(table, "d")).containsExactly(-0.1, 0, 0.1, 0.2, 0.3);
  }

  @Test
  void simulatedMeasuresAreThoseOfOneRunOnAnyNumberOfThreads() {
    Sweep sweep =
        OVER.vary("beta", 2, 3)
            .measure(Measure.total("R", 2.5), Measure.total("R", 5), Measure.peak("I", 5));
    Table table = sweep.on(Cluster.threads(3)).run();
    Run run = LINE.with("beta", 3).simulate(5);
    assertThat(column(table, "R at 2.5")[1]).isEqualTo(run.at(2.5).total("R"));
    assertThat(column(table, "R at 5")[1]).isEqualTo(run.last().total("R"));
    assertThat(column(table, "peakI")[1]).isEqualTo(run.peak("I"));
    assertThat(column(sweep.on(Cluster.threads(1)).run(), "peakI"))
        .isEqualTo(column(table, "peakI"));
  }

  @Test
  void aRunsWarningsReachItsRow() {
    Table table = OVER.vary("beta", 0.5, 9).measure(Measure.total("R", 10)).run();
    assertThat(table.stringColumn("warning").get(0)).isEmpty();
    assertThat(table.stringColumn("warning").get(1)).contains("edge");
  }

  @Test
  void aFailureCostsOnlyItsOwnCells() {
    Table table =
        OVER.vary("d", 1, -1, 4)
            .measure(Measure.speed(), Measure.of("twice", s -> 2 * s.parameter("d")))
            .run();
    assertThat(table.doubleColumn("speed").isMissing().toArray()).containsExactly(1);
    assertThat(column(table, "twice")).containsExactly(2, -2, 8);
    assertThat(table.stringColumn("error").get(1)).startsWith("speed: ").contains("negative");
    assertThat(table.stringColumn("error").countMissing()).isEqualTo(2);
  }

  @Test
  void aTablesRowsKeepTheirLabelsAndCrossWithOtherValues() {
    Table cases =
        Table.create(
            StringColumn.create("plan", "none", "masks", "unknown"),
            DoubleColumn.create("beta", 4, 3, Double.NaN),
            DoubleColumn.create("gamma", 1, 2, 1));
    Table table = OVER.rows(cases).vary("d", 1, 2).measure(Measure.r0()).run();
    assertThat(table.columnNames()).containsExactly("plan", "beta", "gamma", "d", "r0", "error");
    assertThat(table.stringColumn("plan").get(3)).isEqualTo("masks");
    assertThat(column(table, "r0")[3]).isCloseTo(1.5, within(1e-7));
    assertThat(table.stringColumn("error").get(4)).contains("beta is missing");
    Table misspelt = cases.copy().addColumns(DoubleColumn.create("dd", 1, 2, 3));
    assertThatThrownBy(() -> OVER.rows(misspelt)).hasMessageContaining("nearest is 'd'");
    assertThat(column(OVER.rows(misspelt, "gamma").measure(Measure.r0()).run(), "r0"))
        .containsExactly(new double[] {2, 1, 2}, within(1e-7));
  }

  @Test
  void namesThatDifferOnlyInCaseGetColumnsOfTheirOwn() {
    Sweep sweep =
        Sweep.over(LINE.with("gamma", "D")).vary("d", 1).vary("D", 4).measure(Measure.r0());
    Table table = sweep.run();
    assertThat(table.columnNames()).containsExactly("d", "D_", "r0", "error");
    assertThat(table.doubleColumn("D").name()).isEqualTo("D_");
    Table again =
        Sweep.over(LINE.with("gamma", "D")).rows(table, "d", "D_").measure(Measure.r0()).run();
    assertThat(column(again, "r0")[0]).isCloseTo(0.5, within(1e-7));
  }

  @Test
  void mistakesAreRefusedBeforeAnythingRuns() {
    assertThatThrownBy(() -> OVER.vary("betta", 1)).hasMessageContaining("nearest is 'beta'");
    assertThatThrownBy(() -> OVER.vary("I", 1)).hasMessageContaining("compartment");
    assertThatThrownBy(() -> OVER.vary("d", 1).vary("d", 2)).hasMessageContaining("already");
    assertThatThrownBy(() -> OVER.vary("d")).hasMessageContaining("values of d");
    assertThatThrownBy(() -> OVER.varyLog("d", 0, 1, 5)).hasMessageContaining("positive");
    assertThatThrownBy(() -> OVER.measure(Measure.total("Q", 1))).hasMessageContaining("'Q'");
    assertThatThrownBy(OVER::run).hasMessageContaining("Nothing is measured");
    assertThatThrownBy(() -> OVER.varyLinear("d", 1, 2, 5000).varyLinear("beta", 1, 2, 5000))
        .hasMessageContaining("limit");
    Scenario bare = Scenario.of(LINE.model(), LINE.habitat());
    assertThatThrownBy(Sweep.over(bare).vary("d", 1).measure(Measure.r0())::run)
        .hasMessageContaining("beta, gamma");
  }

  @Test
  void stopKeepsWhatIsDoneAndEndsTheWorkers() throws InterruptedException {
    Thread caller = Thread.currentThread();
    CountDownLatch ended = new CountDownLatch(1);
    Measure stopsAtThree =
        Measure.of(
            "value",
            scenario -> {
              if (scenario.parameter("d") == 3) {
                caller.interrupt();
                try {
                  Thread.sleep(Long.MAX_VALUE);
                } catch (InterruptedException stop) {
                  ended.countDown();
                }
              }
              return scenario.parameter("d");
            });
    assertThatThrownBy(OVER.vary("d", 1, 2, 3, 4).measure(stopsAtThree).on(Cluster.threads(1))::run)
        .isInstanceOf(CancellationException.class)
        .hasMessageContaining("2 of 4");
    assertThat(ended.await(1, TimeUnit.MINUTES)).isTrue();
    assertThat(column(Sweep.stopped(), "value")).containsExactly(1, 2);
  }

  @Test
  void thePhaseDiagramsContourIsWhereBetaEqualsGamma() {
    Plot plot =
        Plot.of(
            Facades.open(
                OVER.varyLinear("beta", 0.5, 3, 6)
                    .varyLinear("gamma", 0.7, 2.7, 5)
                    .measure(Measure.growthRate(), Measure.speed())
                    .phaseDiagram()));
    Series contour = plot.series().get(0);
    assertThat(contour.x()).hasSizeGreaterThan(4).containsExactly(contour.y(), within(1e-6));
    assertThatThrownBy(
            OVER.vary("d", 1, 2).vary("beta", 2, 3).measure(Measure.speed())::phaseDiagram)
        .hasMessageContaining("Measure.r0()");
  }

  @Test
  void curvesGoAlongTheParameterWithMoreValues() {
    Sweep sweep =
        OVER.vary("beta", 2, 5).varyLog("d", 1, 100, 3).measure(Measure.speed(), Measure.r0());
    List<Plot> panels = Facades.open(sweep.plot()).plots();
    assertThat(panels).hasSize(2);
    assertThat(panels.get(0).x().log()).isTrue();
    assertThat(panels.get(0).series().get(1).x()).containsExactly(1, 10, 100);
  }

  @Test
  void slidersHoldAFigurePerPointInOrderWithinABudget() {
    var deck =
        Facades.open(
            OVER.vary("beta", 2, 3)
                .vary("d", 5, 7)
                .sliders(
                    scenario ->
                        Charts.points(
                            Table.create(
                                DoubleColumn.create("x", scenario.parameter("beta * d")),
                                DoubleColumn.create("y", 1.0)),
                            "x")));
    assertThat(deck.drawings().stream().map(drawing -> Plot.of(drawing).series().get(0).x()[0]))
        .containsExactly(10.0, 14.0, 15.0, 21.0);
    assertThatThrownBy(() -> OVER.varyLinear("d", 1, 2, 401).sliders(s -> s.simulate(1).plot()))
        .hasMessageContaining("400");
    assertThatThrownBy(() -> OVER.vary("d", -1).sliders(s -> s.simulate(1).plot()))
        .hasMessageContainingAll("d = -1", "negative");
  }
}
