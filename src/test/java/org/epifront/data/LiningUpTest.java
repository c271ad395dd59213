package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.data.GisFiles.box;
import static org.epifront.data.GisFiles.living;
import static org.epifront.data.GisFiles.total;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.support.Facades;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Layers and habitats from files in different coordinate systems, and from grids too large to hold.
 */
@Tag("slow")
class LiningUpTest {
  /** The lands' main square, as projected GeoJSON, which stays in its plane. */
  private static final String SQUARE =
      """
      {"type":"Feature","properties":{"name":"A","people":70},"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::32632"}},
       "geometry":{"type":"Polygon","coordinates":[[[450000,5155000],[550000,5155000],[550000,5255000],[450000,5255000]]]}}
      """;

  @TempDir static Path gis;
  @TempDir Path folder;

  @BeforeAll
  static void unpack() throws IOException {
    GisFiles.unpack(gis);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "laea.tif",
        "mollweide.tif",
        "mercator.tif",
        "laea.asc",
        "mollweide.asc",
        "mercator.asc"
      })
  void countsAreKeptOnAHabitatInAnySystem(String name) throws IOException {
    Layer people = Data.grid(gis.resolve("people-" + name)).perArea().orElse(0);
    assertThat(people.sum()).isEqualTo(400_000);
    for (Shapes land :
        List.of(Data.shapes(gis.resolve("lands.shp")), box(folder, 8, 46, 10, 48), square())) {
      Scenario scenario = living(land, 7, people);
      near(total(scenario), 400_000, 1e-11);
      Scenario back = reloaded(scenario);
      assertThat(back).isEqualTo(scenario);
      assertThat(total(back)).isEqualTo(total(scenario));
    }
    // The grid is centred on this meridian, and an error of 10 m would move 100 people.
    near(total(living(box(folder, 9, 46.7, 9.5, 47.3), 0.25, people)), 200_000, 5e-4);
  }

  /** The disc's people are in cells of 1 km; beyond it are gaps, zeros, or a crowded neighbour. */
  @ParameterizedTest
  @ValueSource(ints = {-9, 0, 30})
  void theCountsWithinABorderAreKeptWhateverLiesBeyondIt(int beyond) throws IOException {
    StringBuilder grid =
        new StringBuilder(
            "ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n");
    for (int cell = 0; cell < 10_000; cell++) {
      double radius = Math.hypot(cell % 100 - 49.5, Math.floor(cell / 100.0) - 49.5);
      grid.append(radius < 41 ? 10 : beyond).append(cell % 100 == 99 ? "\n" : " ");
    }
    String ring =
        IntStream.rangeClosed(0, 360)
            .mapToObj(
                k ->
                    List.of(
                        50 + 40 * Math.cos(Math.toRadians(k % 360)),
                        50 + 40 * Math.sin(Math.toRadians(k % 360))))
            .toList()
            .toString();
    ReadOptions km = ReadOptions.defaults().unit("km");
    Shapes disc =
        Data.shapes(
            Files.writeString(
                folder.resolve("disc.json"),
                "{\"type\":\"Polygon\",\"coordinates\":[" + ring + "]}"),
            km);
    Layer people =
        Data.grid(Files.writeString(folder.resolve("disc.asc"), grid), km).perArea().orElse(0);
    for (double spacing : new double[] {0.7, 3, 9}) {
      near(total(living(disc, spacing, people)), 10 * Math.PI * 1600, 1e-3);
    }
  }

  @Test
  void densitiesAreThoseOnTheGround() throws IOException {
    Shapes middle = box(folder, 8.9, 46.95, 9.1, 47.05);
    Layer laea = Data.grid(gis.resolve("people-laea.tif"));
    near(living(middle, 1, laea.perArea()).simulate(1).last().value("S", 9, 47), 250, 1e-6);
    near(living(middle, 1, laea).simulate(1).last().value("S", 9, 47), 1000, 1e-12);
    // Web Mercator stretches areas by (1 - e² sin²φ)² / ((1 - e²) cos²φ).
    Layer mercator = Data.grid(gis.resolve("people-mercator.tif")).perArea();
    near(living(middle, 1, mercator).simulate(1).last().value("S", 9, 47), 250 * 2.148984, 1e-3);
  }

  @Test
  void shapesAndPointsLineUpWithAPlaneWhoseSystemIsKnown() throws IOException {
    Table town =
        Table.create(
            DoubleColumn.create("x", 9.0),
            DoubleColumn.create("y", 47.0),
            DoubleColumn.create("n", 5.0));
    Scenario onPlane = living(square(), 2, Layer.points(town, "x", "y", "n").spread(4));
    // By PROJ, 9°E 47°N is at 500 km, 5205.164 km.
    near(reloaded(onPlane).simulate(1).last().value("S", 500, 5205.164), 5 / (32 * Math.PI), 0.08);
    near(
        total(
            living(
                box(folder, 8, 46, 10, 48),
                7,
                square().layer("name", "people").perArea().orElse(0))),
        70,
        1e-9);

    Table projected =
        Table.create(
            DoubleColumn.create("x", 5e5),
            DoubleColumn.create("y", 5205164.0),
            DoubleColumn.create("n", 5.0));
    Layer located =
        Layer.points(projected, "x", "y", "n", ReadOptions.defaults().crs("EPSG:32632"));
    near(
        living(box(folder, 8.5, 46.5, 9.5, 47.5), 2, located.spread(4))
            .simulate(1)
            .last()
            .value("S", 9, 47),
        5 / (32 * Math.PI),
        0.08);
  }

  @Test
  void planarFilesKeepTheirKilometresAndTheirSavedForm() throws IOException {
    Scenario scenario =
        living(square(), 10, square().layer("name", "people").perArea()).seed("S", 5, 500, 5205);
    near(total(scenario), 75, 1e-12);
    assertThat(reloaded(scenario)).isEqualTo(scenario);
    assertThat(folder.resolve("saved.json"))
        .content()
        .contains("\"version\": 1")
        .doesNotContain("crs");
  }

  @Test
  void aPlaneWithoutASystemTakesAGeoTiffOnlyIfTold() {
    Scenario flat =
        Scenario.of(Model.of("S"), Habitat.rectangle(4200, 4300, 2600, 2700).spacing(10));
    Path path = gis.resolve("people-laea.tif");
    refuses(
        () -> total(flat.start("S", Data.grid(path).perArea().orElse(0))),
        "habitat is planar",
        "unit(\"m\")");
    near(
        total(
            flat.start("S", Data.grid(path, ReadOptions.defaults().unit("m")).perArea().orElse(0))),
        400_000,
        1e-12);
  }

  @Test
  void aGridIsGatheredByShapeForANetwork() throws IOException {
    Shapes lands = Data.shapes(gis.resolve("lands.gpkg"));
    Layer grid = Data.grid(gis.resolve("people-mollweide.tif"));
    Habitat network = Fixtures.edges("Zürich Genève 1");
    var last =
        Scenario.of(Model.of("S"), network)
            .start("S", lands.layer("name", grid.perArea().orElse(0)))
            .simulate(1)
            .last();
    near(last.value("S", "Zürich"), 400_000, 1e-12);
    assertThat(last.value("S", "Genève")).isZero();
    near(lands.layer("name", grid).sum(), 1000, 1e-12);
    refuses(
        () -> Scenario.of(Model.of("S"), network).start("S", grid).simulate(1),
        "shapes.layer(placeProperty, grid)");
    near(box(folder, -180, -90, 180, 90).layer("name", grid.perArea()).sum(), 400_000, 1e-12);
    Layer world = Data.grid(gis.resolve("world.tif")).perArea();
    near(box(folder, 179, -17, -178, -16).layer("name", world).sum(), 3 * 360 * 120, 1e-8);
    near(
        square().layer("name", Data.grid(gis.resolve("people-laea.asc")).perArea()).sum(),
        400_000,
        1e-12);
  }

  @Test
  void aFigureShowsAProjectedGridWhereItIs() throws IOException {
    Layer people = Data.grid(gis.resolve("people-laea.tif")).perArea();
    Mark.Tiles tiles =
        GridTiles.of(
            Facades.open(people), GisFiles.cellsOf(people), new Envelope(8, 10, 46, 48), null);
    Envelope drawn = new Envelope();
    for (int k = 0; k < tiles.values().length; k++) {
      if (!Double.isNaN(tiles.values()[k])) {
        drawn.expandToInclude(tiles.x()[k % tiles.x().length], tiles.y()[k / tiles.x().length]);
      }
    }
    assertThat(drawn.centre().distance(new Coordinate(9, 47))).isLessThan(0.003);
    assertThat(drawn.getHeight()).isCloseTo(40.5 / 111.2, within(0.006));
    near(Arrays.stream(tiles.values()).filter(Double::isFinite).average().orElseThrow(), 250, 1e-6);
    Shapes lands = Data.shapes(gis.resolve("lands.shp"));
    Mark outline = ((Plot) Facades.open(lands.outlineOn(square().plot()))).marks().get(1);
    assertThat(DoubleStream.of(((Mark.Outline) outline).segments().x0()).max().orElseThrow())
        .isCloseTo(560, within(1e-3));
  }

  @Test
  void onlyAWindowOfALargeGridIsReadAndSaved() throws IOException {
    Path path = Files.copy(gis.resolve("world.tif"), folder.resolve("world.tif"));
    Layer people = Data.grid(path).perArea().orElse(0);
    assertThat(people)
        .hasToString(
            "Layer on a grid of 43200 × 21600 cells, read from its file as needed, elsewhere 0,"
                + " used per km²");
    Scenario alps = living(box(folder, 2, 43, 13, 52), 50, people);
    near(total(alps), 2 * 600 * 600, 1e-10);
    Scenario back = reloaded(alps);
    assertThat(back)
        .isEqualTo(alps)
        .isEqualTo(alps.start("S", Data.grid(path).perArea().orElse(0)));
    assertThat(back)
        .isNotEqualTo(
            alps.start(
                "S", Data.grid(path, ReadOptions.defaults().missing("2")).perArea().orElse(0)));
    assertThat(Files.size(folder.resolve("saved.json"))).isLessThan(400_000);
    double before = total(alps);
    Files.delete(path);
    assertThat(total(back)).isEqualTo(before);
    back.simulate(1).save(folder.resolve("run.npz"));
    assertThat(Run.load(folder.resolve("run.npz")).extend(2).last().total("S")).isEqualTo(before);
    Habitat wider = Habitat.region(box(folder, 2, 43, 20, 52)).spacing(50);
    refuses(() -> total(back.on(wider)), "reaches beyond", "Data.grid");
    refuses(() -> total(alps.on(wider)), "world.tif", "changed or gone");
  }

  @Test
  void aWindowMaySpanTheAntimeridian() throws IOException {
    Scenario fiji =
        living(
            box(folder, 174, -21, -174, -14),
            50,
            Data.grid(gis.resolve("world.tif")).perArea().orElse(0));
    near(total(reloaded(fiji)), 3 * 1200 * 600, 1e-10);
  }

  @Test
  void aLargeGridThatHasChangedIsRefusedButASmallOneIsAlreadyRead() throws IOException {
    Path path = Files.copy(gis.resolve("world.tif"), folder.resolve("grid.tif"));
    Layer large = Data.grid(path);
    Files.setLastModifiedTime(path, FileTime.fromMillis(0));
    refuses(large::sum, "changed or gone", "Data.grid again");
    Files.write(path, Files.readAllBytes(gis.resolve("people-laea.tif")));
    Layer small = Data.grid(path);
    Files.delete(path);
    assertThat(small.sum()).isEqualTo(400_000);
  }

  @Test
  void aSavedWindowOfThisReleaseStillOpens() throws IOException {
    Path path = folder.resolve("old.json");
    try (var sample = getClass().getResourceAsStream("../internal/io/saved/scenario-5-grid.json")) {
      Files.copy(sample, path);
    }
    near(total(Scenario.load(path)), 10 * 10 * 4 * 7, 1e-4);
    String text = Files.readString(path);
    refuses(
        () ->
            Scenario.load(
                Files.writeString(path, text.replaceFirst("\"width\": \\d+", "\"width\": 3"))),
        "windows",
        "damaged");
    refuses(
        () ->
            Scenario.load(
                Files.writeString(path, text.replaceFirst("\"column\": \\d+", "\"column\": -3"))),
        "on the grid");
  }

  private Shapes square() throws IOException {
    return Data.shapes(Files.writeString(folder.resolve("square.json"), SQUARE));
  }

  private Scenario reloaded(Scenario scenario) {
    scenario.save(folder.resolve("saved.json"));
    return Scenario.load(folder.resolve("saved.json"));
  }
}
