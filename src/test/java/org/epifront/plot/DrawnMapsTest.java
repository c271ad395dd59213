package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.plot.Tables.grid;
import static org.epifront.plot.Tables.spaced;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.Shapes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import tech.tablesaw.api.Table;

/** A map's colours, read against its own colour bar, give back the values that were drawn. */
class DrawnMapsTest {
  private static final Table SLOPE =
      grid(spaced(0, 10, 101), spaced(0, 4, 81), (x, y) -> x + 5 * y);

  @TempDir Path folder;

  @Test
  void aHeatMapAgreesWithItsColourBar() throws IOException {
    Figure figure = Charts.heatmap(SLOPE, "x", "y", "v").labels("east", "north", "height");
    DrawnPlot plot = DrawnFigure.of(figure.title("A slope")).plot();
    DrawnPlot.ColourBar bar = plot.colourBar();
    assertThat(List.of(plot.title(), plot.xLabel(), plot.yLabel(), bar.label()))
        .containsExactly("A slope", "east", "north", "height");
    plot.assertField((x, y) -> x + 5 * y);
    assertThat(bar.colourOf(29).getGreen()).isGreaterThan(bar.colourOf(1).getGreen() + 150);
  }

  @Test
  void valuesBeyondAGivenRangeTakeTheColourOfItsEnd() throws IOException {
    Figure figure = Charts.heatmap(SLOPE, "x", "y", "v").colourRange(10, 20).equalScales();
    DrawnPlot plot = DrawnFigure.of(figure).plot();
    plot.assertField((x, y) -> Math.max(10, Math.min(20, x + 5 * y)));
    assertThat(plot.x().position(4) - plot.x().position(0))
        .isCloseTo(plot.y().position(0) - plot.y().position(4), within(1.5));
  }

  @Test
  void bothSignsRunFromBlueThroughWhiteToRed() throws IOException {
    Table table = grid(spaced(-2, 6, 101), spaced(0, 1, 21), (x, y) -> x + y);
    DrawnPlot plot = DrawnFigure.of(Charts.heatmap(table, "x", "y", "v")).plot();
    plot.assertField(Double::sum);
    DrawnPlot.ColourBar bar = plot.colourBar();
    assertThat(bar.colourOf(-2).getBlue()).isGreaterThan(bar.colourOf(-2).getRed() + 30);
    assertThat(bar.colourOf(0).getGreen()).isGreaterThan(240);
    assertThat(bar.colourOf(6).getRed()).isGreaterThan(bar.colourOf(6).getBlue() + 30);
  }

  @Test
  void unevenTilesMeetHalfwayOnLogarithmicScalesAndAMissingOneIsGrey() throws IOException {
    Table table =
        grid(
            new double[] {1, 10, 100},
            new double[] {0, 1, 5},
            (x, y) -> y == 5 && x == 1 ? Double.NaN : x * (1 + y));
    DrawnPlot plot = DrawnFigure.of(Charts.heatmap(table, "x", "y", "v").logColour()).plot();
    DrawnPlot.ColourBar bar = plot.colourBar();
    assertThat(plot.x().isLog() && bar.axis().isLog()).isTrue();
    bar.assertShows(3.05, 0.45, 1);
    bar.assertShows(3.3, 0.45, 10);
    bar.assertShows(3.3, 2.95, 20);
    bar.assertShows(33, 3.05, 600);
    Color missing = plot.colourAt(1, 5);
    assertThat(missing.getRed()).isEqualTo(missing.getBlue()).isBetween(190, 250);
  }

  @Test
  void aContourLiesOnItsLevelOverTheMap() throws IOException {
    Table bowl = grid(spaced(-3, 5, 81), spaced(-3, 3, 61), (x, y) -> Math.hypot(x - 1, y - 0.5));
    Figure figure =
        Charts.heatmap(bowl, "x", "y", "v").plus(Charts.contour(bowl, "x", "y", "v", 2));
    DrawnPlot plot = DrawnFigure.of(figure).plot();
    assertThat(plot.legend()).containsExactly("v = 2");
    Geometry circle =
        plot.line(
            IntStream.range(0, 402)
                .mapToDouble(
                    k ->
                        k % 2 == 0
                            ? 1 + 2 * Math.cos(k * Math.PI / 200)
                            : 0.5 + 2 * Math.sin((k - 1) * Math.PI / 200))
                .toArray());
    assertThat(plot.shareIn(Color.WHITE, circle)).isEqualTo(1);
    // The dark casing is what shows the line against pale colours.
    assertThat(plot.shareWhere(c -> c.getGreen() < 70, circle.buffer(1.3).getBoundary()))
        .isGreaterThan(0.95);
    plot.colourBar().assertShows(1, 2, 1.5);
  }

  /** Beyond 2,000, dots are stamped into an image. */
  @ParameterizedTest
  @ValueSource(ints = {4, 50})
  void dotsHaveTheColoursOfTheirValuesAndNothingLiesBetween(int side) throws IOException {
    Table table = grid(spaced(1, side, side), spaced(1, side, side), (x, y) -> x + 3 * y);
    DrawnPlot plot = DrawnFigure.of(Charts.dots(table, "x", "y", "v")).plot();
    for (int x : new int[] {1, 2, side}) {
      for (int y : new int[] {1, 3, side}) {
        plot.colourBar().assertShows(x, y, x + 3 * y);
        assertThat(plot.colourAt(x == 1 ? 1.5 : x - 0.5, y)).isEqualTo(Color.WHITE);
      }
    }
  }

  @Test
  void panelsWithOneColourRangeGiveAValueOneColour() throws IOException {
    Table half = grid(spaced(0, 10, 101), spaced(0, 4, 81), (x, y) -> x + y);
    Figure both =
        Charts.panels(Charts.heatmap(SLOPE, "x", "y", "v"), Charts.heatmap(half, "x", "y", "v"));
    List<DrawnPlot> plots = DrawnFigure.of(both.colourRange(0, 30)).plots();
    plots.get(0).assertField((x, y) -> x + 5 * y);
    plots.get(1).assertField(Double::sum);
    assertThat(plots.get(1).colourAt(7, 3)).isEqualTo(plots.get(0).colourAt(5, 1));
  }

  @Test
  void aGridFromAFileHasItsFirstRowInTheNorth() throws IOException {
    String grid = "ncols 2\nnrows 2\nxllcorner 9\nyllcorner 45\ncellsize 1\n1 2\n3 4\n";
    Layer layer = Data.grid(Files.writeString(folder.resolve("a.asc"), grid));
    DrawnPlot plot = DrawnFigure.of(layer.plot()).plot();
    assertThat(List.of(plot.xLabel(), plot.yLabel())).containsExactly("longitude", "latitude");
    plot.assertField((x, y) -> (x < 10 ? 1 : 2) + (y > 46 ? 0 : 2));
  }

  @Test
  void areasHaveTheirValuesAndOutlines() throws IOException {
    String area =
        """
        {"type": "Feature", "properties": {"name": "%s"},
         "geometry": {"type": "Polygon", "coordinates": [[[0, 0], %s, [0, 0]]]}}\
        """;
    String file =
        "{\"type\": \"FeatureCollection\", \"features\": [%s, %s, %s]}"
            .formatted(
                area.formatted("north", "[60, 40], [-60, 40]"),
                area.formatted("east", "[60, -30], [60, 40]"),
                area.formatted("west", "[-60, 40], [-60, -30]"));
    Shapes shapes = Data.shapes(Files.writeString(folder.resolve("a.geojson"), file));
    DrawnPlot plot =
        DrawnFigure.of(shapes.plot(Layer.of(Map.of("north", 9, "east", 4, "west", 2)))).plot();
    plot.colourBar().assertShows(0, 30, 9);
    plot.colourBar().assertShows(50, 0, 4);
    plot.colourBar().assertShows(-50, 0, 2);
    assertThat(plot.colourAt(0, -20)).isEqualTo(Color.WHITE);
    DrawnPlot outlines = DrawnFigure.of(shapes.plot()).plot();
    assertThat(outlines.colourBars()).isEmpty();
    Geometry border = outlines.line(0, 0, 60, -30, 60, 40, -60, 40, -60, -30, 0, 0);
    assertThat(outlines.shareWhere(colour -> colour.getRed() < 200, border)).isEqualTo(1);
  }
}
