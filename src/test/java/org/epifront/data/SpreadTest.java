package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.plot.Figure;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Towns as Gaussians. */
class SpreadTest {
  private static final ReadOptions KM = ReadOptions.defaults().unit("km");
  private static final Habitat SQUARE = Habitat.rectangle(0, 100, 0, 100);
  private static final Model SI =
      Model.of("S", "I")
          .infection("S", "I", "S * I")
          .outflow("I", "I")
          .move("I", Dispersal.diffusion(10));

  @TempDir Path folder;

  @Test
  void eachTownIsAGaussianOfItsOwnSizeWhichTheDefaultGridResolves() {
    Snapshot map = start(SQUARE, towns(30.3, 50.1, 1000, 1.5, 70, 45, 5000, 6).spread("size"));
    near(map.value("S", 30.3, 50.1), peak(1000, 1.5), 1e-2);
    near(map.value("S", 70, 45), peak(5000, 6), 1e-3);
    near(map.value("S", 70, 57), peak(5000, 6) * Math.exp(-2), 1e-3);
  }

  @Test
  void anEdgeDoublesTheDensityButATorusHasNone() {
    Layer corner = towns(0, 0, 1000, 0).spread(5);
    double inland = peak(1000, 5) * Math.exp(-1);
    near(start(SQUARE.spacing(1), corner).value("S", 5, 5), 4 * inland, 1e-4);
    near(start(SQUARE.spacing(1).wrapped(), corner).value("S", 95, 95), inland, 1e-4);
    near(start(SQUARE.wrapped(), corner.spread(1e9)).value("S", 50, 20), 0.1, 1e-5);
  }

  @Property(tries = 40, seed = "3")
  void aTownKeepsItsCountOnAnyGrid(
      @ForAll @DoubleRange(max = 100) double x,
      @ForAll @DoubleRange(max = 49.9) double y,
      @ForAll @DoubleRange(min = -3, max = 3) double logSpread,
      @ForAll @DoubleRange(min = 2, max = 40) double spacing) {
    Layer town = towns(x, y, 1000, 0).spread(Math.pow(10, logSpread));
    Habitat square = SQUARE.spacing(spacing);
    for (Habitat habitat : List.of(square, square.wrapped(), square.where("y < 50 + x / 3"))) {
      near(start(habitat, town).total("S"), 1000, 1e-12);
    }
  }

  @Test
  void aTownFarSmallerThanACellKeepsItsPlace() {
    Table cells = start(SQUARE.spacing(10), towns(51, 48, 1, 0).spread(0.1)).table();
    double centre = 100 * cells.numberColumn("S").multiply(cells.numberColumn("x")).sum();
    assertThat(centre).isCloseTo(51, within(0.3));
  }

  @Test
  void theCoastAndNotTheGridDecidesWhichTownsCount() throws IOException {
    Shapes land =
        shapes(
            """
            {"type":"MultiPolygon","coordinates":[[[[9,45],[11,45],[9,47]]],
             [[[11,46.9],[11.01,46.9],[11,46.91]]]]}\
            """);
    // Inland, a port 1 km out to sea, an islet's village, a town 11 km abroad, and the antipodes.
    Table table =
        table(
            9.5, 45.5, 1, 0, 10, 44.99, 10, 0, 11.002, 46.902, 100, 0, 10, 44.9, 1e3, 0, -170, -46,
            1e4, 0);
    Layer people = Layer.points(table, "x", "y", "people").spread(3);
    for (double spacing : new double[] {2, 13, 60}) {
      near(start(Habitat.region(land).spacing(spacing), people).total("S"), 111, 1e-12);
    }
    near(start(Habitat.region(land).where("y < 50"), people).total("S"), 11, 1e-12);
  }

  @Test
  void theoryFindsTheGrowthOfTheSameTownWrittenAsAFormula() {
    Scenario round =
        Scenario.of(SI, Habitat.radial(50)).start("S", peak(500, 5) + " * exp(-x^2 / 50)");
    Scenario mapped = Scenario.of(SI, SQUARE).start("S", towns(49, 52, 500, 0).spread(5));
    near(mapped.theory().growthRate(), round.theory().growthRate(), 1e-3);
  }

  @Test
  void aRateMayDivideByTheDensity() {
    Layer town = towns(50, 50, 1e6, 0).spread(5);
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "2 * S * I / N")
            .outflow("I", "I")
            .move("I", Dispersal.diffusion(0.01));
    Scenario scenario =
        Scenario.of(model, SQUARE.spacing(2))
            .with("N", town)
            .start("S", town)
            .start("I", "1e-4 * N");
    // Hardly anybody moves, so the final size is Kermack and McKendrick's for R0 = 2.
    near(scenario.simulate(40).last().total("S"), 203_120, 5e-3);
  }

  @Test
  void pointsWithoutASizeWarnUnlessTheyOnlySeedTheInfection() {
    Layer bare = towns(50, 50, 10, 0).perArea();
    Scenario scenario = Scenario.of(SI, SQUARE.spacing(2)).start("S", 0.5);
    assertThat(scenario.start("S", bare).simulate(0.1).warnings())
        .anySatisfy(text -> assertThat(text).contains("the start of S", "spread(km)"));
    assertThat(scenario.with("N", bare).start("S", "N").simulate(0.1).warnings())
        .anySatisfy(text -> assertThat(text).contains("for N", "spread(km)"));
    assertThat(scenario.start("S", bare).theory().toString()).contains("spread(km)");
    assertThat(scenario.start("I", bare).simulate(0.1).warnings())
        .noneMatch(text -> text.contains("spread"));
    assertThat(scenario.start("S", bare.spread(5)).simulate(0.1).warnings()).isEmpty();
  }

  @Test
  void townsTooSmallForTheGridWarn() {
    Layer village = towns(50, 50, 10, 0).spread(0.01);
    assertThat(run(SQUARE, village).warnings()).singleElement().asString().contains("0.01");
  }

  @Test
  void theOtherMethodsComposeInAnyOrder() {
    Table table = table(30, 30, 7, 2, 60, 60, Double.NaN, 3, 80, 80, 0, 0);
    Layer points = Layer.points(table, "x", "y", "people", KM);
    table.doubleColumn("size").set(0, -1);
    Habitat habitat = SQUARE.spacing(2);
    near(start(habitat, points.orElse(5).perArea().spread("size")).total("S"), 12, 1e-12);
    near(start(habitat, points.spread("size").perArea().orElse(5)).total("S"), 12, 1e-12);
    assertThat(points.spread(4).sum()).isEqualTo(7);
    assertThat(points.spread("size").toString()).contains("spread by 0 to 3 km");
    refuses(() -> start(habitat, points.spread(4)), "row 2", "orElse");
  }

  @Test
  void pointsOfAMapFileSpreadByAProperty() throws IOException {
    Shapes towns =
        shapes(
            """
            {"type":"Feature","properties":{"name":"A","people":80,"size":5},
             "geometry":{"type":"MultiPoint","coordinates":[[9.5,45.5],[10.5,46.5]]}}\
            """);
    Habitat land =
        Habitat.region(
            shapes("{\"type\":\"Polygon\",\"coordinates\":[[[9,45],[11,45],[11,47],[9,47]]]}"));
    for (Layer layer :
        List.of(towns.layer("name", "people"), towns.layer("name", Layer.of(Map.of("A", 80))))) {
      near(start(land.spacing(2), layer.spread("size")).value("S", 9.5, 45.5), peak(40, 5), 2e-3);
      refuses(() -> start(Fixtures.edges("A B 1"), layer.spread(1).orElse(0)), "Leave out spread");
    }
  }

  @Test
  void whatCannotBeSpreadSaysWhy() throws IOException {
    refuses(() -> towns(1, 1, 1, 1).spread(0), "spread");
    refuses(() -> towns(1, 1, 1, 1, 2, 2, 1, -3).spread("size"), "row 2", "-3");
    refuses(() -> towns(1, 1, 1, Double.NaN).spread("size"), "row 1", "missing");
    refuses(() -> towns(1, 1, 1, 1).spread("seize"), "size");
    refuses(() -> Layer.of(Map.of("A", 1)).spread(1), "Layer.points");
    Shapes field = shapes("{\"type\":\"Polygon\",\"id\":1,\"coordinates\":[[[0,0],[1,0],[0,1]]]}");
    refuses(() -> field.layer("id", "id").spread(1), "no point", "perArea()");
    refuses(() -> start(SQUARE, towns(500, 1, 1, 0).spread(1)), "No point");
    Layer inDegrees = Layer.points(table(9, 45, 1, 0), "x", "y", "people").spread(1);
    refuses(() -> start(SQUARE, inDegrees), "Layer.points", "unit(\"km\")");
  }

  @Test
  void theDrawingShowsTheDensity() {
    Figure figure = towns(3, 4, 1000, 0).spread(2).plot();
    Mark.Field drawn = (Mark.Field) Plot.of(Facades.open(figure)).marks().get(0);
    assertThat(drawn.x0() + drawn.x1()).isCloseTo(6, within(1e-9));
    near(Arrays.stream(drawn.values()).max().orElseThrow(), peak(1000, 2), 1e-3);
  }

  @Test
  void aCheckpointKnowsTheSpread() {
    Path file = folder.resolve("sweep.jsonl");
    sweep(5).checkpoint(file).run();
    assertThat(sweep(5).checkpoint(file).run().rowCount()).isEqualTo(1);
    refuses(() -> sweep(6).checkpoint(file).run(), "sweep.jsonl");
  }

  private static Sweep sweep(double spread) {
    Scenario scenario =
        Scenario.of(Model.of("S").outflow("S", "a * S"), SQUARE.spacing(5))
            .with("a", 1)
            .start("S", towns(50, 50, 1, 0).spread(spread));
    return Sweep.over(scenario).vary("a", 1).measure(Measure.total("S", 1));
  }

  private static double peak(double count, double spread) {
    return count / (2 * Math.PI * spread * spread);
  }

  private static Snapshot start(Habitat habitat, Layer layer) {
    return run(habitat, layer).at(0);
  }

  private static Run run(Habitat habitat, Layer layer) {
    return Scenario.of(Model.of("S"), habitat)
        .start("S", layer)
        .simulate(RunOptions.until(1).every(1));
  }

  private static Layer towns(double... rows) {
    return Layer.points(table(rows), "x", "y", "people", KM);
  }

  /** Each row is x, y, people and size. */
  private static Table table(double... rows) {
    Table table = Table.create();
    for (String name : List.of("x", "y", "people", "size")) {
      double[] column = new double[rows.length / 4];
      Arrays.setAll(column, row -> rows[4 * row + table.columnCount()]);
      table.addColumns(DoubleColumn.create(name, column));
    }
    return table;
  }

  private Shapes shapes(String json) throws IOException {
    return Data.shapes(Files.writeString(folder.resolve("shapes.json"), json));
  }
}
