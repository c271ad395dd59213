package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;
import static org.epifront.Fixtures.roadSir;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.plot.Charts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class RunTest {
  private static final Scenario LINE =
      outbreak(Habitat.line(-30, 30)).start("I", "0.1 * exp(-x^2)");

  private static Shapes fields(Path folder) throws IOException {
    String square =
        "{\"type\":\"Feature\",\"properties\":{\"code\":\"%s\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[%d,45],[%d,45],[%3$d,46],[%2$d,46],[%2$d,45]]]}}";
    String text =
        "{\"type\":\"FeatureCollection\",\"features\":[%s,%s]}"
            .formatted(square.formatted("01", 9, 10), square.formatted("02", 10, 11));
    return Data.shapes(Files.writeString(folder.resolve("fields.geojson"), text));
  }

  @Test
  void timesBetweenFramesAndExtensionsAgreeWithOneRun() {
    Scenario seasonal = LINE.with("beta", "if(t < 4, 2, 3 + sin(t))");
    Run coarse = seasonal.simulate(RunOptions.until(3).every(2));
    Run longer = coarse.extend(7);
    assertThat(coarse.times()).containsExactly(0, 2, 3);
    assertThat(longer.times()).containsExactly(0, 2, 3, 5, 7);
    near(longer.at(4.4).total("I"), seasonal.simulate(4.4).last().total("I"), 1e-3);
    near(longer.last().total("R"), seasonal.simulate(7).last().total("R"), 1e-3);
  }

  @Test
  void aPeakAtASwitchIsFound() {
    Model model =
        Model.of("u").inflow("u", "if(t < 1.234, u, 0)").outflow("u", "if(t < 1.234, 0, u)");
    near(
        Scenario.of(model, Habitat.point())
            .start("u", 1)
            .simulate(RunOptions.until(9).every(9))
            .peak("u"),
        Math.exp(1.234),
        1e-6);
  }

  @Test
  void arrivalsOnANetworkAreTimedBetweenFrames() {
    Table arrivals =
        dye(Dispersal.travel(1), edges("A B 2", "C A 1"))
            .seed("u", 1, "A")
            .simulate(RunOptions.until(5).every(5))
            .arrivalTimes("u", 0.5);
    assertThat(arrivals.stringColumn("place").asList()).containsExactly("A", "B", "C");
    assertThat(arrivals.doubleColumn("arrival").get(0)).isZero();
    near(arrivals.doubleColumn("arrival").get(1), Math.log(2) / 2, 1e-4);
    assertThat(arrivals.column("arrival").isMissing(2)).isTrue();
  }

  @Test
  void aFrontAtTheEdgeWarnsHoweverFewTheFrames() {
    assertThat(LINE.simulate(5).warnings()).isEmpty();
    assertThat(LINE.simulate(40).warnings()).singleElement().asString().contains("edge");
    assertThat(LINE.simulate(RunOptions.until(100).every(100)).warnings())
        .singleElement()
        .asString()
        .contains("edge");
    assertThat(LINE.with("beta", 0.5).simulate(RunOptions.until(100).every(100)).warnings())
        .isEmpty();
  }

  @Test
  void tablesAreTidyAndTheirOwn() {
    Run run = LINE.on(Habitat.line(0, 4).spacing(1)).simulate(RunOptions.until(1).every(0.5));
    Table table = run.table();
    assertThat(table.columnNames()).containsExactly("t", "x", "S", "I", "R");
    assertThat(table.rowCount()).isEqualTo(12);
    Table middle = table.where(table.doubleColumn("t").isEqualTo(0.5));
    assertThat(middle.doubleColumn("x").asDoubleArray()).containsExactly(0.5, 1.5, 2.5, 3.5);
    near(middle.doubleColumn("I").sum(), run.at(0.5).total("I"), 1e-12);
    run.last().table().doubleColumn("I").set(0, -1.0);
    assertThat(run.last().min("I")).isPositive();
    assertThat(
            LINE.averaged()
                .simulate(RunOptions.until(1).every(0.5))
                .table()
                .doubleColumn("t")
                .asDoubleArray())
        .containsExactly(0, 0.5, 1);
  }

  @Test
  void compartmentsKeepNamesThatDifferFromCoordinatesOnlyInCase() {
    Run run =
        Scenario.of(Model.of("T", "X", "s", "S"), Habitat.lattice(4, 5))
            .start("T", 7)
            .start("X", 8)
            .start("S", 9)
            .simulate(RunOptions.until(1).every(1));
    Table totals = run.totals();
    assertThat(totals.columnNames()).containsExactly("time", "T", "X", "s", "S_");
    for (Table table :
        List.of(
            totals,
            totals.copy(),
            totals.where(totals.doubleColumn("t").isNonNegative()),
            totals.sortOn("time"))) {
      assertThat(table.doubleColumn("T").asDoubleArray()).containsExactly(14, 14);
      assertThat(table.doubleColumn("t").asDoubleArray()).containsExactly(0, 1);
      assertThat(table.doubleColumn("S").asDoubleArray()).containsExactly(18, 18);
    }
    assertThat(Facades.open(Schedule.steps(totals, "t", "T")).at(0.5)).isEqualTo(14);
    assertThat(Charts.lines(totals, "t", "T").toString()).contains("T against t");
    assertThat(run.table().doubleColumn("x").asDoubleArray()).containsExactly(4, 5, 4, 5);
    assertThat(run.last().table().doubleColumn("X").asDoubleArray()).containsExactly(8, 8);
  }

  @Test
  void aRoadIsTabulatedPerLengthOrPerArea() {
    Snapshot start =
        roadSir(Habitat.halfPlane(0, 4, 2).spacing(0.5)).start("T", 3).simulate(0.1).at(0);
    assertThat(start.table("T").doubleColumn("T").asDoubleArray()).containsOnly(3);
    assertThat(start.table("T").doubleColumn("y").asDoubleArray()).containsOnly(0);
    near(start.table().doubleColumn("T").sum() * 0.25, 12, 1e-12);
  }

  @Test
  void averagingTakesMeansOfParametersStartsAndSeeds() {
    Scenario mixed =
        outbreak(Habitat.radial(2))
            .with("beta", "x * (1 + t)")
            .with("gamma", "if(x < 1, 4, 0)")
            .seed("I", 4 * Math.PI, 1)
            .averaged();
    near(mixed.parameter("gamma"), 1, 1e-6);
    Scenario byHand =
        Scenario.of(SIR, Habitat.point())
            .with("beta", "4 / 3 * (1 + t)")
            .with("gamma", 1)
            .start("S", 1)
            .start("I", 1);
    near(mixed.simulate(1).last().value("S"), byHand.simulate(1).last().value("S"), 1e-5);
  }

  @Test
  void aRegionKeepsItsPeopleAndASeedItsPosition(@TempDir Path folder) throws IOException {
    Shapes both = fields(folder);
    Layer people = both.layer("code", Layer.of(Map.of("01", 1000, "02", 3000))).perArea();
    Scenario east =
        dye(Dispersal.diffusion(20), Habitat.region(both.where("code", "02")).spacing(3))
            .seed("u", 1, 10.3, 45.5);
    Scenario whole = east.on(Habitat.region(both).spacing(2));
    near(whole.simulate(1).last().value("u", 10.3, 45.5), 1 / (80 * Math.PI), 0.05);
    Run peopled = whole.start("u", people).simulate(1);
    near(peopled.at(0).total("u"), 4001, 1e-5);
    near(peopled.last().total("u"), peopled.at(0).total("u"), 1e-11);
  }

  @Test
  void aNetworkTakesItsPositionsFromShapes(@TempDir Path folder) throws IOException {
    Shapes fields = fields(folder);
    Snapshot end =
        dye(Dispersal.travel(1), edges("2 1 1").located(fields, "code"))
            .seed("u", 1, "2")
            .simulate(1)
            .last();
    near(end.table().doubleColumn("longitude").get(0), 10.5, 1e-4);
    near(end.value("u", "2"), Math.exp(-1), 1e-6);
    assertThat(end.plot().toString()).contains("x (km)");
    refuses(() -> edges("1 3 1").located(fields, "code"), "shape", "'3'");
  }

  @Test
  void aModelIsWrittenAsItsEquations() {
    assertThat(LINE.model().toString().lines())
        .containsExactly(
            "dS/dt = -beta * S * I",
            "dI/dt = diffusion(d) + beta * S * I - gamma * I",
            "dR/dt = gamma * I");
  }
}
