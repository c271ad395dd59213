package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;
import static org.epifront.Fixtures.roadSir;

import java.util.List;
import java.util.Random;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Series, arrivals, derived fields and transects, against closed forms. */
class ReadingTest {
  /** u = exp(−x² / (1 + 4t)) / √(1 + 4t). */
  private static final Run HEAT =
      dye(Dispersal.diffusion(1), Habitat.line(-30, 30))
          .start("u", "exp(-x^2)")
          .simulate(RunOptions.until(8).every(4));

  private static final Scenario RAMP =
      Scenario.of(Model.of("u"), Habitat.rectangle(0, 10, 0, 10).spacing(0.25))
          .start("u", "x + 2 * y");

  private static double heat(double x, double t) {
    return Math.exp(-x * x / (1 + 4 * t)) / Math.sqrt(1 + 4 * t);
  }

  @Test
  void aSeriesHasARowPerFrame() {
    Table series = HEAT.series("u", 2.3);
    assertThat(series.columnNames()).containsExactly("t", "u");
    assertThat(series.doubleColumn("t").asDoubleArray()).containsExactly(0, 4, 8);
    near(series.doubleColumn("u").get(1), heat(2.3, 4), 1e-3);
    near(
        HEAT.series("moving", state -> state.value("u", state.time()))
            .doubleColumn("moving")
            .get(2),
        heat(8, 8),
        1e-3);
  }

  @Test
  void arrivalsAreFoundBetweenFrames() {
    Random random = new Random(14);
    for (int trial = 0; trial < 10; trial++) {
      double x = 4 + 3 * random.nextDouble();
      double t = 1 + 3 * random.nextDouble();
      near(HEAT.arrivalTime("u", heat(x, t), x), t, 2e-3);
    }
    assertThat(HEAT.arrivalTime("u", 0.5, 0)).isZero();
    assertThat(HEAT.arrivalTime("u", 0.5, 9)).isNaN();
  }

  @Test
  void anArrivalCountsThoughNoFrameSeesIt() {
    double level = heat(1.5, 0.5);
    assertThat(HEAT.series("u", 1.5).doubleColumn("u").max()).isLessThan(level);
    near(HEAT.arrivalTime("u", level, 1.5), 0.5, 5e-3);
  }

  @Test
  void placesAndPointsOfAPlaneAreReadToo() {
    Run chain =
        dye(Dispersal.travel(1), edges("a b 2"))
            .seed("u", 1, "a")
            .simulate(RunOptions.until(2).every(1));
    near(chain.series("u", "b").doubleColumn("u").get(1), 1 - Math.exp(-2), 1e-4);
    near(chain.arrivalTime("u", 0.5, "b"), Math.log(2) / 2, 1e-3);

    Run growing = RAMP.using(Model.of("u").inflow("u", "u")).simulate(2);
    near(growing.series("u", 1, 2).doubleColumn("u").max(), 5 * Math.exp(2), 1e-3);
    near(growing.arrivalTime("u", 20, 1, 2), Math.log(4), 1e-3);
    Table towns =
        Table.create(
            DoubleColumn.create("east", 1, 4, 0.5), DoubleColumn.create("north", 2, 3, 0.5));
    double[] arrivals =
        growing
            .arrivalTimes("u", 20, towns, "east", "north")
            .doubleColumn("arrival")
            .asDoubleArray();
    near(arrivals[1], Math.log(2), 1e-3);
    assertThat(arrivals[2]).isNaN();
    assertThat(towns.columnCount()).isEqualTo(2);
  }

  @Test
  void aDerivedFieldUsesParametersTimeAndEarlierFields() {
    near(HEAT.at(3).derive("m", "x^2 * u").total("m"), 6.5 * Math.sqrt(Math.PI), 1e-3);
    Snapshot state =
        RAMP.start("u", "k * (x + 2 * y)")
            .with("k", 3)
            .simulate(2)
            .last()
            .derive("a", "u / k")
            .derive("b", "t * a * y");
    near(state.value("b", 3, 4), 2 * 11 * 4, 1e-9);
    assertThat(state.table().columnNames()).containsExactly("x", "y", "u", "a", "b");
    Snapshot end = outbreak(Habitat.point()).start("I", 1e-9).theory().finalState();
    near(end.derive("balance", "log(S) + beta * (1 - S) + 1").value("balance"), 1, 1e-6);
    refuses(() -> end.derive("late", "t * S"), "'t'");
  }

  @Test
  void aTransectSkipsWhatTheHabitatLeavesOut() {
    Snapshot ring = RAMP.on(RAMP.habitat().where("(x - 5)^2 + (y - 5)^2 > 1")).simulate(1).last();
    for (Row row : ring.along("u", 2, 1, 8, 9)) {
      double distance = row.getDouble("distance");
      if (Math.abs(distance - 5) < 0.6) {
        assertThat(row.isMissing("u")).isTrue();
      } else if (Math.abs(distance - 5) > 1.5) {
        near(row.getDouble("u"), 4 + 2.2 * distance, 1e-9);
      }
    }
    refuses(() -> ring.value("u", 5, 5), "outside the habitat", "leaves out");
  }

  @Test
  void onARegionPointsAreInDegreesAndACoastalTownIsFoundOnAnyGrid() {
    Habitat italy =
        Habitat.region(Data.shapes("notebooks/data/italy.geojson").where("part", "mainland"));
    for (double km : new double[] {20, 5, 2}) {
      Snapshot state =
          Scenario.of(Model.of("u"), italy.spacing(km)).start("u", 7).simulate(1).last();
      near(state.value("u", 12.338, 45.435), 7, 1e-12);
      // A degree of latitude.
      near(state.along("u", 11, 44, 11, 45).doubleColumn("distance").max(), 111.1, 3e-3);
      refuses(() -> state.value("u", 13.5, 44.5), "longitude 13.5", "sea");
    }
  }

  @Test
  void mistakesAreNamed() {
    refuses(() -> HEAT.series("u", 31), "outside the habitat", "-30 to 30");
    refuses(() -> HEAT.arrivalTime("u", 0.1, 31), "outside the habitat");
    refuses(() -> HEAT.arrivalTime("U", 0.1, 3), "no compartment 'U'");
    refuses(() -> HEAT.series("u", "Rome"), "Only a network");
    refuses(() -> HEAT.last().derive("u", "2"), "taken");
    refuses(() -> HEAT.last().derive("v", "u * y"), "'y'");
    refuses(() -> HEAT.last().along("u", 0, 0, 1, 1), "Only a plane");
    refuses(() -> RAMP.simulate(1).last().along("u", 1, 1, 11, 1), "outside the habitat");
    Snapshot road = roadSir(Habitat.halfPlane(0, 4, 4).spacing(1)).simulate(1).last();
    refuses(() -> road.derive("both", "I + T"), "roads");
  }

  @Test
  void aSlopeHasItsStandardError() {
    // By hand: the residuals are 0.5, −1 and 0.5.
    Estimate slope =
        Estimate.slope(DoubleColumn.create("x", 0, 1, 2), DoubleColumn.create("y", 1, 2, 6));
    near(slope.value(), 2.5, 1e-12);
    near(slope.error(), Math.sqrt(0.75), 1e-12);
    refuses(
        () ->
            Estimate.slope(
                DoubleColumn.create("x", 0, 1, 2), DoubleColumn.create("y", 1, Double.NaN, 6)),
        "Row 2");
  }

  @Test
  void tinyNumbersPrintWithAnExponent() {
    Run run = Scenario.of(Model.of("u"), Habitat.line(0, 1)).start("u", 2.5e-140).simulate(1);
    for (Table table :
        List.of(
            run.totals(),
            run.table().first(3),
            run.series("u", 0.5),
            run.accuracy(),
            run.last().table())) {
      assertThat(table.printAll()).contains("e-140").doesNotContain("0".repeat(20));
    }
  }
}
