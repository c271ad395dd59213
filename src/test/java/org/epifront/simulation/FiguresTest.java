package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.roadSir;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.plot.Figure;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Every kind of habitat can be drawn. With -Dfigures=FOLDER the pictures are kept to look at. */
class FiguresTest {
  private static Scenario travelling(Habitat habitat) {
    return Scenario.of(SIR.move("I", Dispersal.travel(0.3)), habitat)
        .with("beta", 2)
        .with("gamma", 1)
        .start("S", 1);
  }

  private static Shapes counties() throws IOException {
    String county =
        "{\"type\":\"Feature\",\"properties\":{\"name\":\"%s\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[9.2,45.2],%s,[9.2,45.2]]]}}";
    String features =
        String.join(
            ",",
            county.formatted("A", "[9,45],[9.4,45]"),
            county.formatted("B", "[9.4,45],[9.5,45.3]"),
            county.formatted("C", "[9.5,45.3],[9.1,45.4],[9,45]"));
    Path file = Files.createTempFile("counties", ".geojson");
    try {
      return Data.shapes(
          Files.writeString(
              file, "{\"type\":\"FeatureCollection\",\"features\":[" + features + "]}"));
    } finally {
      Files.delete(file);
    }
  }

  static Stream<Arguments> scenarios() throws IOException {
    Habitat square = Habitat.rectangle(-16, 16, -12, 12).spacing(0.6);
    Habitat towns = edges("A B 1", "B C 0.3", "C A 1");
    Table positions =
        Table.create(
            StringColumn.create("place", "A", "B", "C"),
            DoubleColumn.create("x", 0.0, 2, 3),
            DoubleColumn.create("y", 0.0, 2, 1));
    return Stream.of(
        arguments("point", travelling(Habitat.point()).start("I", 0.01)),
        arguments(
            "line",
            outbreak(Habitat.line(-20, 20).where("abs(x - 8) > 1").spacing(0.3)).seed("I", 0.5, 0)),
        arguments("disc", outbreak(Habitat.radial(20).spacing(0.3)).seed("I", 1, 0)),
        arguments("mask", outbreak(square.where("(x - 5)^2 + y^2 > 6")).seed("I", 1, 0, 0)),
        arguments("half-plane", roadSir(Habitat.halfPlane(-30, 30, 14).spacing(0.6))),
        arguments("roads", roadSir(square.road(-16, -5, 0, 0, 16, 9).road(5, -12, 3, 12))),
        arguments(
            "region",
            outbreak(Habitat.region(counties()).spacing(0.7).road(9.1, 45.1, 9.4, 45.3))
                .seed("I", 1, 9.2, 45.2)),
        arguments("lattice", travelling(Habitat.lattice(-10, 10)).seed("I", 0.1, 0)),
        arguments("tree", travelling(Habitat.tree(2, 13)).with("beta", 4).seed("I", 0.1, 0)),
        arguments("network", travelling(towns).seed("I", 0.1, "A")),
        arguments(
            "located", travelling(towns.located(positions, "place", "x", "y")).seed("I", 0.1, "A")),
        arguments("choropleth", travelling(towns.located(counties(), "name")).seed("I", 0.1, "A")));
  }

  private static long colouredPixels(Path file) throws IOException {
    BufferedImage image = ImageIO.read(file.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    return Arrays.stream(pixels)
        .filter(rgb -> Math.abs((rgb >> 16 & 255) - (rgb & 255)) > 30)
        .count();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scenarios")
  void figuresShowTheEpidemic(String name, Scenario scenario, @TempDir Path scratch)
      throws IOException {
    Path folder = Path.of(System.getProperty("figures", scratch.toString()));
    Run run = scenario.simulate(RunOptions.until(6).every(2));
    Map<String, Figure> figures =
        Map.of(
            "run",
            run.plot(),
            "last",
            run.last().plot(),
            "S",
            run.last().plot("S"),
            "arrival",
            run.plotArrivalTimes("I", 0.02));
    for (Map.Entry<String, Figure> figure : figures.entrySet()) {
      Path file = folder.resolve(name + "-" + figure.getKey() + ".png");
      figure.getValue().save(file);
      assertThat(colouredPixels(file)).as(figure.getKey()).isGreaterThan(300);
    }
    Path film = folder.resolve(name + ".gif");
    run.animate().save(film);
    assertThat(colouredPixels(film)).isGreaterThan(300);
  }
}
