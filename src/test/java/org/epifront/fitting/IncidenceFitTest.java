package org.epifront.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.fitting.Reports.DECAY;
import static org.epifront.fitting.Reports.MONDAY;
import static org.epifront.fitting.Reports.STEADY;
import static org.epifront.fitting.Reports.daily;
import static org.epifront.fitting.Reports.decayed;
import static org.epifront.fitting.Reports.steady;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.model.Event;
import org.epifront.study.Fit;
import org.epifront.study.FitResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class IncidenceFitTest {
  private static final Fit FIT =
      Fit.of(DECAY.startingOn(MONDAY)).free("g", 0.001, 1).free("rho", 0.01, 1);

  /** Reports a share of 0.4 at the rate 0.05, for the weeks that end so many after the start. */
  private static Table weeks(int... ends) {
    return Table.create(
        DateColumn.create("ending", Arrays.stream(ends).mapToObj(MONDAY::plusWeeks)),
        DoubleColumn.create(
            "n",
            Arrays.stream(ends).mapToDouble(week -> 0.4 * decayed(0.05, 7 * week - 7, 7 * week))));
  }

  private static FitResult recovered(Fit fit) {
    FitResult result = fit.run();
    near(result.estimate("g").value(), 0.05, 1e-6);
    near(result.estimate("rho").value(), 0.4, 1e-6);
    return result;
  }

  private static Fit to(Table table) {
    return FIT.toIncidence(table, table.column(0).name(), "rho * cases", "n");
  }

  @Test
  void rowsComeInAnyOrderAndAMissingOneLeavesAGap() {
    Table table = weeks(9, 2, 3, 12, 5, 4, 7);
    table.doubleColumn("n").setMissing(5);
    FitResult result = recovered(to(table));
    assertThat(result.skipped()).isEqualTo(1);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.toString()).contains("without a row: 4");
    near(result.scenario().simulate(7).last().total("cases"), decayed(0.05, 0, 7), 1e-5);
  }

  @Property(tries = 25, seed = "18")
  void anyWeeksGiveTheSameEstimates(@ForAll long seed) {
    List<Integer> all = new ArrayList<>(IntStream.rangeClosed(1, 14).boxed().toList());
    Collections.shuffle(all, new Random(seed));
    recovered(to(weeks(all.stream().limit(9).mapToInt(week -> week).toArray())).starts(1));
  }

  @Test
  void anIsoWeekIsCoveredWholeEvenAfterRowsAreChosenOrIfOnlyEveryOtherIsThere() {
    String text =
        IntStream.of(1, 3, 5, 7)
            .mapToObj(week -> "2021-W0" + week + "," + weeks(week).doubleColumn("n").get(0) + "\n")
            .collect(Collectors.joining("", "week,n\n", ""));
    Table read = csv(text);
    assertThat(read.getString(0, "week")).isEqualTo("2021-01-04");
    assertThat(recovered(to(read.sortOn("n").first(3))).warnings()).isEmpty();
    recovered(
        to(
            read.copy()
                .replaceColumn(
                    "week",
                    StringColumn.create("week", "2021-W01", "2021-W03", "2021-W05", "2021-W07"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {",7", "NA,7", ",-"})
  void aRowWithoutATimeLeavesTheOtherWeeksAndMonthsWhole(String row) {
    // Two a day, from Monday 4 January.
    for (String rows : List.of("2021-W01,14\n2021-W02,14\n", "2021-02,56\n2021-03,62\n")) {
      FitResult result =
          Fit.of(STEADY.startingOn(MONDAY))
              .free("b", 0.1, 9)
              .toIncidence(csv("when,n\n" + row + "\n" + rows), "when", "cases", "n")
              .poisson()
              .run();
      near(result.estimate("b").value(), 2, 1e-6);
      // Taken as an end, the first Monday would cover time before the start, and be left out.
      assertThat(result.predictions().rowCount()).isEqualTo(2);
      assertThat(result.warnings()).isEmpty();
    }
  }

  @Test
  void datesThatWereSavedAsNumbersAreStillDates() {
    Table table = weeks(1, 2, 3);
    recovered(
        to(
            table
                .copy()
                .replaceColumn(
                    "ending", IntColumn.create("ending", 20210111, 20210118, 20210125))));
    table.replaceColumn("ending", IntColumn.create("ending", 44207, 44214, 44221));
    recovered(to(table));
    assertThat(
            Fit.of(STEADY)
                .free("b", 1, 9)
                .toIncidence(table, "ending", "cases", "n")
                .run()
                .warnings())
        .anyMatch(w -> w.contains("spreadsheet"));
  }

  @Test
  void monthsHaveTheirOwnLengths() {
    Table table = csv("month end,n\n2021-02-28,56\n2021-03-31,62\n2021-04-30,60\n2021-07-31,62\n");
    FitResult result =
        Fit.of(STEADY.startingOn(MONDAY))
            .free("b", 0.1, 9)
            .toIncidence(table, "month end", "cases", "n")
            .poisson()
            .run();
    assertThat(result.predictions().doubleColumn("fitted").asDoubleArray())
        .containsExactly(new double[] {56, 62, 60, 62}, within(1e-4));
    assertThat(
            result
                .posterior(64)
                .forecast(LocalDate.of(2021, 10, 1))
                .table()
                .dateColumn("date")
                .asList())
        .hasSize(8)
        .endsWith(LocalDate.of(2021, 8, 31), LocalDate.of(2021, 9, 30));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2021-02,56|2021-04,60",
        "Feb 2021,56|Mar 2021,62",
        "2021-02-28,62|2021-03-28,56|2021-04-28,62"
      })
  void monthsMayBeNamedOrDatedByAnyDay(String rows) {
    Table table = csv("month,n\n" + rows.replace('|', '\n'));
    FitResult result =
        Fit.of(STEADY.startingOn(MONDAY))
            .free("b", 0.1, 9)
            .toIncidence(table, "month", "cases", "n")
            .run();
    assertThat(result.predictions().doubleColumn("fitted").asDoubleArray())
        .containsExactly(table.intColumn("n").asDoubleArray(), within(1e-5));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aColumnOfPlacesOrGroupsThatIsNotUnderstoodIsWarnedOf() {
    Fit fit =
        Fit.of(
                STEADY
                    .using(STEADY.model().by("age", "young", "old"))
                    .on(Fixtures.edges("Kent Surrey 1")))
            .free("b", 0.1, 9);
    Function<String, List<String>> warnings =
        text -> fit.toTotals(csv(text), "t", "X", "n").run().warnings();
    assertThat(warnings.apply("t,where,n\n1,Surrey County,4\n2,Surrey County,8\n"))
        .singleElement()
        .asString()
        .contains("no place", "Surrey");
    assertThat(warnings.apply("t,band,n\n1,old,4\n2,old,8\n"))
        .singleElement()
        .asString()
        .contains("Call it 'age'");
    assertThat(warnings.apply("t,sex,n\n1,f,4\n1,m,4\n"))
        .singleElement()
        .asString()
        .contains("each taken as the whole");
    assertThat(warnings.apply("t,country,n\n1,England,4\n2,England,8\n")).isEmpty();
  }

  @Test
  void aCountWhereTheModelHasNobodyIsNamed() {
    Fit fit =
        Fit.of(STEADY.with("b", "c * (t > 1)"))
            .free("c", 1, 99)
            .toIncidence(daily(1, 20, 22, 19), "day", "cases", "n");
    assertThat(fit.poisson().run().warnings())
        .singleElement()
        .asString()
        .contains("is 1 at t = 1", "background");
    assertThat(fit.negativeBinomial().run().warnings())
        .noneMatch(warning -> warning.contains("no more than Poisson"));
  }

  @Test
  void aLateBulletinCoversTheTimeSinceTheLast() {
    Table table =
        csv(
"""
at,n
2021-01-05T18:00,24
2021-01-06T18:00,24
2021-01-07T17:00,23
2021-01-08T18:00,25
2021-01-09T18:00,24
""");
    assertThat(
            Fit.of(STEADY.startingOn(MONDAY))
                .free("b", 1, 99)
                .toIncidence(table, "at", "cases", "n")
                .run()
                .misfit())
        .isLessThan(1e-8);
  }

  @Test
  void withoutACalendarTheRunStartsWithTheFirstInterval() {
    Fit fit = Fit.of(DECAY).free("g", 0.001, 1).free("rho", 0.01, 1);
    assertThat(recovered(fit.toIncidence(weeks(1, 2, 3), "ending", "rho * cases", "n")).toString())
        .contains("starts on 2021-01-04");
  }

  @Test
  void rowsBeforeTheStartAreLeftOutWithAWarning() {
    assertThat(recovered(to(weeks(-1, 0, 1, 2, 3))).warnings())
        .singleElement()
        .asString()
        .contains("2 rows", "before the start");
  }

  @Test
  void anUnevenSpacingIsNeverGuessedSilently() {
    Table stray = weeks(1, 2, 3, 4, 5, 6, 7);
    stray.dateColumn("ending").set(6, MONDAY.plusDays(44));
    refuses(() -> to(stray), "Rows 6 and 7 are 2 apart", "give the interval");
    assertThat(FIT.toIncidence(stray, "ending", "rho * cases", "n", 7).run().warnings())
        .anyMatch(w -> w.contains("count twice"));
    stray.dateColumn("ending").set(6, MONDAY.plusDays(52));
    assertThat(to(stray).run().warnings()).anyMatch(w -> w.contains("10 apart"));
    refuses(() -> to(weeks(3)), "how long an interval is");
    refuses(() -> to(weeks(1, 2, 2)), "Rows 2 and 3 both give", "2021-01-18");
    recovered(FIT.toIncidence(weeks(2, 4, 6), "ending", "rho * cases", "n", 7));
  }

  @Test
  void timesThatMeanSomethingElseGetAMessage() {
    Table table = weeks(1, 2, 3);
    table.column(0).setName("calendar week");
    assertThat(to(table).run().warnings()).anyMatch(w -> w.contains("look like beginnings"));
    assertThat(to(csv("year,n\n2021,5\n2022,4\n")).run().warnings())
        .anyMatch(w -> w.contains("calendar years"));
    refuses(() -> to(csv("week,n\n202101,5\n202102,4\n")), "a year and a week");
    assertThat(to(csv("week,n\n1,5\n2,4\n3,3\n")).run().warnings())
        .anyMatch(w -> w.contains("taken as days"));
  }

  @Test
  void negativeAndCumulativeCountsGetAMessage() {
    refuses(() -> steady(4, -2, 5), "Row 2", "negative", "setMissing(1)");
    assertThat(steady(1, 9, 40, 120, 200, 240, 250, 252).run().warnings())
        .anyMatch(w -> w.contains("cumulative") && w.contains("difference()"));
    assertThat(steady(1, 2, 4, 9, 15, 33, 60, 99).run().warnings())
        .noneMatch(w -> w.contains("cumulative"));
    assertThat(steady(1.5, 2.5, 2).poisson().run().warnings())
        .anyMatch(w -> w.contains("fractions"));
  }

  @Test
  void theFormulaTakesFixedValuesSchedulesAndOtherFlows() {
    Schedule share = Schedule.steps(csv("t,share\n0,0.5\n2,1\n"), "t", "share");
    Scenario scenario =
        STEADY
            .using(STEADY.model().inflow("X", 4).named("imports"))
            .with("share", share)
            .with("extra", 3);
    FitResult result =
        Fit.of(scenario)
            .free("b", 1, 99)
            .toIncidence(daily(13, 13, 23, 23), "day", "share * (cases + imports) + extra", "n")
            .run();
    near(result.estimate("b").value(), 16, 1e-7);
    near(result.scenario().simulate(1).last().total("X"), 20, 1e-7);
  }

  @Test
  void placesAndGroupsHaveTheirOwnRowsAndShares() {
    Scenario towns =
        Scenario.of(DECAY.model().by("age", "young", "old"), Fixtures.edges("01 02 1"))
            .start("X", Layer.of(csv("id,n\n01,1000\n02,3000\n"), "id", "n"))
            .with("rho", 1);
    StringBuilder text = new StringBuilder("n,age,county,day\n");
    for (int day = 4; day > 0; day--) {
      for (int county = 1; county <= 2; county++) {
        double size = 2 * county - 1;
        text.append("%s,young,%d,%d\n".formatted(size * decayed(0.1, day - 1, day), county, day));
        text.append(
            "%s,old,%d,%d\n".formatted(0.4 * size * decayed(0.3, day - 1, day), county, day));
      }
      text.append("1,old,Total," + day + "\n");
    }
    Table table = csv(text.toString());
    Fit fit =
        Fit.of(towns).free("g[young]", 0.01, 1).free("g[old]", 0.01, 1).free("rho[old]", 0.01, 1);
    FitResult result = fit.toIncidence(table, "day", "rho * cases", "n").run();
    assertThat(result.table().doubleColumn("estimate").asDoubleArray())
        .containsExactly(new double[] {0.1, 0.3, 0.4}, within(1e-6));
    assertThat(result.predictions().stringColumn("series").unique().asList())
        .contains("n[old], 02")
        .hasSize(4);

    Table summed =
        daily(
            IntStream.range(0, 6)
                .mapToDouble(t -> 4 * (decayed(0.1, t, t + 1) + 0.4 * decayed(0.3, t, t + 1)))
                .toArray());
    near(
        fit.toIncidence(summed, "day", "sum(rho * cases)", "n").run().estimate("rho[old]").value(),
        0.4,
        1e-4);
    refuses(fit.toIncidence(summed, "day", "rho * cases", "n")::run, "differs from group to group");
    refuses(
        () -> fit.toIncidence(csv(text + "1,old,7,1\n"), "day", "cases", "n"), "'7'", "no place");
  }

  @Test
  void onAMapRowsNameItsShapesOrGiveCoordinates(@TempDir Path folder) throws IOException {
    String box =
        "{\"type\":\"Feature\",\"properties\":{\"name\":\"%s\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[%s,0],[%s,0],[%3$s,1],[%2$s,1],[%2$s,0]]]}}";
    Shapes shapes =
        Data.shapes(
            Files.writeString(
                folder.resolve("map.geojson"),
                "{\"type\":\"FeatureCollection\",\"features\":["
                    + box.formatted("West", 0, 0.33)
                    + ","
                    + box.formatted("East", 0.33, 1)
                    + "]}"));
    Fit fit = Fit.of(STEADY.on(Habitat.region(shapes).spacing(4))).free("b", 0.001, 1).starts(1);
    double west = shapes.where("name", "West").area();
    Table table =
        csv(
            "day,area,n\n1,West,%s\n1,East,%s\n"
                .formatted(0.1 * west, 0.1 * (shapes.area() - west)));
    DoubleColumn fitted =
        fit.toIncidence(table, "day", "cases", "n", 1).run().predictions().doubleColumn("fitted");
    near(fitted.get(0) / fitted.sum(), 0.33, 1e-2);
    near(fitted.sum(), 0.1 * shapes.area(), 1e-3);

    Scenario line = STEADY.on(Habitat.line(0, 4)).with("b", "c * x");
    near(
        Fit.of(line)
            .free("c", 1, 9)
            .toIncidence(csv("t,x,n\n2,1,6\n2,3,18\n4,3,18\n"), "t", "cases", "n")
            .run()
            .estimate("c")
            .value(),
        3,
        1e-6);
  }

  @Test
  void totalsTakeAPlaceAndAFormulaToo() {
    Scenario towns = DECAY.on(Fixtures.edges("A B 1")).with("g", 0.5);
    Table table = csv("t,town,n\n2,A,%s\n".formatted(300 / Math.E));
    near(
        Fit.of(towns)
            .free("rho", 0.01, 1)
            .toTotals(table, "t", "rho * X", "n")
            .run()
            .estimate("rho")
            .value(),
        0.3,
        1e-6);
  }

  @Test
  void mistakesAreNamed() {
    Table table = weeks(1, 2, 3);
    refuses(() -> FIT.toIncidence(table, "ending", "rho * case", "n"), "no named flow", "cases");
    refuses(FIT.toIncidence(table, "ending", "rho * X", "n")::run, "no named flow", "toTotals");
    refuses(FIT.toIncidence(table, "ending", "cases", "n")::run, "no parameter 'rho'");
    refuses(FIT.toIncidence(table, "ending", "rho * p * cases", "n")::run, "free(\"p\"");
    refuses(() -> FIT.free("rho", 0, 1), "already varies");
    refuses(() -> FIT.free("X", 0, 1), "compartment");
    refuses(to(table).free("dispersion", 1, 9)::run, "negativeBinomial()");
    Fit changed = Fit.of(DECAY.at(3, Event.set("g", 0.1))).free("g", 0.01, 1);
    refuses(changed.toIncidence(table, "ending", "g * cases", "n")::run, "An event sets g");
  }
}
