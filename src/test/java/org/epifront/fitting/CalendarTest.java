package org.epifront.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.fitting.Reports.DECAY;
import static org.epifront.fitting.Reports.MONDAY;
import static org.epifront.fitting.Reports.STEADY;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.Function;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.support.Facades;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.plot.Charts;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.study.Fit;
import org.epifront.study.FitResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class CalendarTest {
  private static final Schedule STEPS =
      Schedule.steps(csv("date,b\n2021-01-01,1\n2021-01-14,3\n"), "date", "b");

  @Test
  void aScheduleFollowsTheCalendarWhicheverIsGivenFirst() {
    near(
        STEADY.startingOn(MONDAY).with("b", STEPS).simulate(12).last().total("X"),
        10 + 2 * 3,
        1e-9);
    near(
        STEADY
            .with("b", STEPS)
            .startingOn("2020-12-30")
            .startingOn(MONDAY)
            .simulate(MONDAY.plusDays(12))
            .last()
            .total("X"),
        16,
        1e-9);
    near(STEADY.with("b", STEPS).simulate(15).last().total("X"), 13 + 2 * 3, 1e-9);
    near(
        STEADY.with("b", STEPS).startingOn(MONDAY).repeating(12).simulate(24).last().total("X"),
        32,
        1e-9);
  }

  @Test
  void anEventKeepsItsDate() {
    Scenario stopped = STEADY.with("b", 2).at("2021-01-09", Event.set("b", 0));
    refuses(() -> stopped.simulate(9), "on 2021-01-09", "startingOn");
    refuses(() -> stopped.startingOn("2021-02-01"), "before the start");
    near(stopped.startingOn(MONDAY).simulate(20).last().total("X"), 10, 1e-9);
    Run earlier = stopped.startingOn(MONDAY).startingOn("2021-01-01").simulate(20);
    near(earlier.at(MONDAY).total("X"), 6, 1e-9);
    near(earlier.last().total("X"), 16, 1e-9);
    assertThat(earlier.events().dateColumn("date").asList())
        .containsExactly(LocalDate.of(2021, 1, 9));
    assertThat(stopped.startingOn(MONDAY).timeOf(LocalDate.of(2021, 3, 1))).isEqualTo(56);
  }

  @Test
  void originsThatDifferAreWarnedOfUntilThereIsACalendar() {
    Scenario two =
        Scenario.of(Model.of("X").inflow("X", "b * c"), Habitat.point())
            .with("b", STEPS)
            .with("c", Schedule.steps(csv("date,c\n2021-01-10,1\n"), "date", "c"));
    assertThat(two.simulate(1).warnings())
        .singleElement()
        .asString()
        .contains("2021-01-01 for the schedule of b", "2021-01-10", "startingOn");
    assertThat(two.ensemble(2, 1).warnings()).anyMatch(warning -> warning.contains("out of step"));
    assertThat(two.startingOn(MONDAY).simulate(1).warnings()).isEmpty();

    Table seen = csv("date,X\n2021-01-11,14\n2021-01-14,20\n2021-01-16,32\n");
    Function<Scenario, FitResult> fit =
        scenario -> Fit.of(scenario).free("c", 0.1, 9).toTotals(seen, "date", "X", "X").run();
    assertThat(fit.apply(two).warnings())
        .filteredOn(warning -> warning.contains("out of step"))
        .singleElement()
        .asString()
        .contains("2021-01-11 for the column 'X'");
    FitResult dated = fit.apply(two.startingOn(MONDAY));
    near(dated.estimate("c").value(), 2, 1e-6);
    assertThat(dated.warnings()).isEmpty();
    assertThat(dated.predictions().stringColumn("at").get(0)).isEqualTo("2021-01-11");
  }

  @Test
  void tablesGetDatesAndKeepThemInAFile(@TempDir Path folder) {
    Scenario scenario = DECAY.with("g", 0.1).startingOn(MONDAY);
    scenario.simulate(14).save(folder.resolve("run.npz"));
    Run run = Run.load(folder.resolve("run.npz"));
    assertThat(run.incidence("cases", 7).dateColumn("date").asList())
        .containsExactly(MONDAY.plusWeeks(1), MONDAY.plusWeeks(2));
    assertThat(run.totals().dateTimeColumn("date").get(5)).isEqualTo(MONDAY.atTime(12, 0));
    assertThat(run.last().toString()).contains("2021-01-18");
    assertThat(
            scenario
                .ensemble(3, RunOptions.until(3).every(1))
                .summary("X")
                .dateColumn("date")
                .get(3))
        .isEqualTo(MONDAY.plusDays(3));
    assertThat(DECAY.with("g", 0.1).simulate(14).totals().columnNames())
        .containsExactly("t", "X", "cases");
  }

  @Test
  void axesShowDatesAndTakeDatedOverlays() {
    Run run =
        STEADY
            .with("b", 2)
            .at(MONDAY.plusDays(3), Event.set("b", 1))
            .startingOn(MONDAY)
            .simulate(10);
    Plot plot =
        Plot.of(
            Facades.open(
                run.plot("X").plus(Charts.points(csv("date,X\n2021-01-05,2\n"), "date", "X"))));
    assertThat(plot.x().dates()).isTrue();
    assertThat(plot.series().get(0).x()).startsWith(18_631).endsWith(18_641);
    assertThat(plot.series().get(1).x()).containsExactly(18_632);
    assertThat(plot.annotations().get(0).x()).isEqualTo(18_634);
    Plot line =
        Plot.of(
            Facades.open(
                Fixtures.outbreak(Habitat.line(-9, 9))
                    .seed("I", 0.1, 0)
                    .startingOn(MONDAY)
                    .simulate(2)
                    .plot()));
    assertThat(line.y().dates()).isTrue();
    assertThat(((Mark.Field) line.marks().get(0)).y1()).isEqualTo(18_633);
  }

  @Test
  void mistakesAreNamed() {
    refuses(() -> STEADY.at("20/01/2021", Event.set("b", 1)), "no date");
    assertThat(STEADY.with("b", "t < 2021-01-20").simulate(1).warnings())
        .singleElement()
        .asString()
        .contains("as arithmetic", "timeOf");
    assertThat(STEADY.with("b", "1/70/2000 + 2000-1").simulate(1).warnings()).isEmpty();
    refuses(() -> STEADY.startingOn("4 January"), "no date", "2020-02-24");
    refuses(() -> STEADY.startingOn(LocalDate.MAX), "out of range");
    refuses(() -> STEADY.with("b", 1).simulate(MONDAY), "startingOn");
    refuses(
        () -> STEADY.with("b", 1).startingOn(MONDAY).simulate(MONDAY.minusDays(1)),
        "not after the start");
    Table text =
        Table.create(StringColumn.create("date", "01/02/2021"), DoubleColumn.create("b", 1.0));
    refuses(() -> Schedule.steps(text, "date", "b"), "day or the month first");
  }
}
