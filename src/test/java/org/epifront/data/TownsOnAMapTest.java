package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

@Tag("slow")
class TownsOnAMapTest {
  @Test
  void theGrowthRateBesideANetworkOfRoadsIsThatOfASimulation() {
    Table towns = Data.table("notebooks/data/italy-towns.csv");
    Table stops = Data.table("notebooks/data/italy-motorways.csv");
    Layer people = Layer.points(towns, "longitude", "latitude", "people").perArea();
    Habitat land =
        Habitat.region(Data.shapes("notebooks/data/italy.geojson").where("part", "mainland"))
            .spacing(10)
            .roads(Shapes.lines(stops, "motorway", "longitude", "latitude"));
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "0.6 * S * I / (N + 50)")
            .outflow("I", "0.2 * I")
            .move("I", Dispersal.diffusion(50))
            .road("I", "T", 5000, 5, 1);
    Scenario scenario = Scenario.of(model, land).with("N", people).start("S", people);

    // A run on the 10 km grid from I = 1e-30 grows at this rate between t = 190 and 200. Theory
    // refines the grid, and promises 5% on a ragged map.
    near(scenario.theory().growthRate(), 0.262, 0.05);
  }

  @Test
  void spreadTownsBringTheEpidemicToRomeOnTheSameDayOnAnyGrid() {
    Table towns = Data.table("notebooks/data/italy-towns.csv");
    Layer people = Layer.points(towns, "longitude", "latitude", "people").spread(10);
    Habitat land =
        Habitat.region(Data.shapes("notebooks/data/italy.geojson").where("part", "mainland"));
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "0.6 * S * I / (N + 50)")
            .outflow("I", "0.2 * I")
            .move("I", Dispersal.diffusion(50));
    for (double spacing : new double[] {10, 5}) {
      var run =
          Scenario.of(model, land.spacing(spacing))
              .with("N", people)
              .start("S", people)
              .seed("I", 10, 9.70, 45.16)
              .simulate(78);
      // On cells of 2.5 km, I passes 0.01 there on day 77.4.
      assertThat(0.01)
          .isBetween(run.at(77).value("I", 12.511, 41.892), run.last().value("I", 12.511, 41.892));
    }
  }

  @Test
  void aNeckNarrowerThanACellStillJoinsButAnIslandStaysApart(@TempDir Path folder)
      throws IOException {
    String dumbbell =
        "[[[0,0],[1,0],[1,0.5],[2,0.5],[2,0],[3,0],[3,1],[2,1],[2,0.51],[1,0.51],[1,1],[0,1],[0,0]]]";
    String island = "[[[4,0],[5,0],[5,1],[4,1],[4,0]]]";
    Path file =
        Files.writeString(
            folder.resolve("land.geojson"),
            "{\"type\":\"MultiPolygon\",\"coordinates\":[" + dumbbell + "," + island + "]}");
    var end =
        Scenario.of(
                Model.of("u").move("u", Dispersal.diffusion(1000)),
                Habitat.region(Data.shapes(file)).spacing(23))
            .seed("u", 1000, 0.5, 0.5)
            .simulate(1000)
            .last();

    near(end.value("u", 2.5, 0.5) / end.value("u", 0.5, 0.5), 1, 1e-3);
    assertThat(end.value("u", 4.5, 0.5)).isZero();
  }

  @Test
  void aMaskLosesNobodyAlongTheCoastThatItKeeps(@TempDir Path folder) throws IOException {
    Shapes diamond =
        Data.shapes(
            Files.writeString(
                folder.resolve("diamond.geojson"),
                "{\"type\":\"Feature\",\"properties\":{\"name\":\"A\",\"people\":1000},"
                    + "\"geometry\":{\"type\":\"Polygon\","
                    + "\"coordinates\":[[[-1,0],[0,-0.7],[1,0],[0,0.7],[-1,0]]]}}"));
    Habitat land = Habitat.region(diamond).spacing(23);
    Scenario scenario =
        Scenario.of(Model.of("u").move("u", Dispersal.diffusion(1)), land)
            .start("u", diamond.layer("name", "people").perArea());

    near(scenario.on(land.where("x > -500")).simulate(0.1).last().total("u"), 1000, 1e-6);
    near(scenario.on(land.where("x > 0")).simulate(0.1).last().total("u"), 500, 1e-3);
  }

  @Test
  void aTownKeepsItsSizeWhileTheoryRefinesTheGrid(@TempDir Path folder) throws IOException {
    Path square =
        Files.writeString(
            folder.resolve("square.geojson"),
            "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,0],[1,1],[0,1],[0,0]]]}");
    Table town =
        Table.create(
            DoubleColumn.create("longitude", new double[] {0.52}),
            DoubleColumn.create("latitude", new double[] {0.47}),
            DoubleColumn.create("people", new double[] {1000}));
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "S * I")
            .outflow("I", "I")
            .move("I", Dispersal.diffusion(1));
    Scenario scenario =
        Scenario.of(model, Habitat.region(Data.shapes(square)).spacing(23))
            .start("S", Layer.points(town, "longitude", "latitude", "people").perArea());

    // Five cells a side make the town a square well of depth S. Each axis lowers the growth rate
    // by k², where k tan(k side / 2) = √(S − k²), but for the corners, where little is left.
    double area = Data.shapes(square).area() / 25;
    double depth = 1000 / area;
    double k = 0;
    for (int pass = 0; pass < 20; pass++) {
      k = 2 / Math.sqrt(area) * Math.acos(k / Math.sqrt(depth));
    }
    near(scenario.theory().growthRate(), depth - 1 - 2 * k * k, 5e-3);
  }
}
