package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.refuses;
import static org.epifront.Fixtures.roadSir;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.HeatMapChart;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Lines, marks, outlines and shared scales are where their values say. */
class AnnotationsTest {
  private static final Table SLOPE =
      Tables.grid(Tables.spaced(0, 10, 11), Tables.spaced(0, 4, 5), (x, y) -> x + 5 * y);

  private static void assertBeside(DrawnFigure drawn, String label, double x, double y) {
    Rectangle2D text = drawn.boxOf(label);
    assertThat(text.getMinX() - drawn.plot().x().position(x)).isBetween(3.0, 9.0);
    assertThat(text.getCenterY()).isCloseTo(drawn.plot().y().position(y), within(3.0));
  }

  @Test
  void aFormulaIsDrawnWithItsLinesAndMarks() throws IOException {
    Figure figure =
        Charts.function("2 * sqrt(x)", 0, 4)
            .named("root")
            .horizontal(6, "above all")
            .vertical(3, "three")
            .mark(1, 4, "<b>here");
    DrawnFigure drawn = DrawnFigure.of(figure);
    DrawnPlot plot = drawn.plot();
    plot.assertOnlyOn(plot.colourOf("root"), plot.graph(0, 4, x -> 2 * Math.sqrt(x)));
    assertBeside(drawn, "<b>here", 1, 4);
    assertThat(drawn.boxOf("above all").getCenterY()).isCloseTo(plot.y().position(6), within(13.0));
    assertThat(
            plot.extentOf(new Color(0x262626), plot.x().position(1.5), plot.x().position(2.5))
                .getCenterY())
        .isCloseTo(plot.y().position(6), within(1.5));
    assertThat(drawn.boxOf("three").getMinX() - plot.x().position(3)).isBetween(3.0, 8.0);
    refuses(() -> Charts.function("beta * x", 0, 1), "'beta'");
    refuses(() -> Charts.function("x", 1, 0), "lower first");
  }

  @Test
  void onARegionAMarkIsInDegrees() throws IOException {
    Shapes italy = Data.shapes("notebooks/data/italy.geojson");
    Snapshot seeded =
        Scenario.of(Model.of("u"), Habitat.region(italy).spacing(5))
            .seed("u", 1, 12.5, 43)
            .simulate(1)
            .last();
    Row peak = seeded.table().sortDescendingOn("u").row(0);
    Table town =
        Table.create(
            DoubleColumn.create("lon", 12.5),
            DoubleColumn.create("lat", 43.0),
            StringColumn.create("name", "seed"));
    for (Figure map :
        List.of(
            seeded.plot().mark(12.5, 43, "seed"),
            italy.outlineOn(seeded.plot()).mark(town, "lon", "lat", "name"))) {
      assertBeside(DrawnFigure.of(map), "seed", peak.getDouble("x"), peak.getDouble("y"));
    }
    refuses(() -> seeded.plot().mark(43, 12.5, "swapped"), "off the map", "longitude before");
  }

  @Test
  void anOutlineLiesOverAMapInDegreesAndLeavesItsExtent() throws IOException {
    Shapes usa = Data.shapes("notebooks/data/usa.geojson");
    Table dots =
        Table.create(
            DoubleColumn.create("x", -110, -100),
            DoubleColumn.create("y", 45, 51),
            DoubleColumn.create("v", 1, 2));
    DrawnPlot plot = DrawnFigure.of(usa.outlineOn(Charts.dots(dots, "x", "y", "v"))).plot();
    // The border with Canada is the 49th parallel.
    assertThat(plot.colourAt(-105, 49.5)).isEqualTo(Color.WHITE);
    assertThat(
            IntStream.rangeClosed(-6, 6)
                .map(k -> plot.colourAt(-105, 49 + 0.005 * k).getRed())
                .min()
                .orElseThrow())
        .isLessThan(128);
    assertThat(plot.x().valueAt(plot.box().getMinX())).isBetween(-111.0, -110.0);
    refuses(() -> usa.outlineOn(Charts.function("x", 0, 1)), "wholly off");
  }

  @Test
  void panelsCanShareAScale() throws IOException {
    Figure low = Charts.heatmap(SLOPE.where(SLOPE.doubleColumn("y").isLessThan(2)), "x", "y", "v");
    List<DrawnPlot> maps =
        DrawnFigure.of(Charts.panels(low, Charts.heatmap(SLOPE, "x", "y", "v")).sharedScale())
            .plots();
    assertThat(maps.get(0).colourAt(7, 1)).isEqualTo(maps.get(1).colourAt(7, 1));
    List<DrawnPlot> curves =
        DrawnFigure.of(
                Charts.panels(Charts.function("x", 0, 1), Charts.function("9 * x", 0, 1))
                    .sharedScale())
            .plots();
    assertThat(curves.get(0).y().labels()).isEqualTo(curves.get(1).y().labels()).contains("8");
  }

  @Test
  void anXChartHasTheCellsAndTheAnnotations() {
    Figure map = Charts.heatmap(SLOPE, "x", "y", "v");
    assertThat(List.<Number[]>copyOf(((HeatMapChart) map.chart()).getHeatMapSeries().getHeatData()))
        .hasSize(55)
        .allMatch(
            (Number[] cell) ->
                cell[2].doubleValue() == cell[0].intValue() + 5 * cell[1].intValue());
    for (Figure figure : List.of(map, Charts.function("0.4 * x", 0, 10).yRange(0, 4))) {
      Figure framed = figure.horizontal(2, "");
      double left = changedColumn(framed, framed.vertical(1, ""));
      double right = changedColumn(framed, framed.vertical(9, ""));
      assertThat(right - left).isGreaterThan(300);
      assertThat(changedColumn(framed, framed.mark(3, 3, "")))
          .isCloseTo(left + (right - left) / 4, within(1.5));
    }
  }

  private static double changedColumn(Figure before, Figure after) {
    BufferedImage a = BitmapEncoder.getBufferedImage(before.chart());
    BufferedImage b = BitmapEncoder.getBufferedImage(after.chart());
    int width = a.getWidth();
    return IntStream.range(0, width * a.getHeight())
        .filter(p -> a.getRGB(p % width, p / width) != b.getRGB(p % width, p / width))
        .map(p -> p % width)
        .average()
        .orElseThrow();
  }

  @Test
  void anEmptyRoadHasNoColourBar() throws IOException {
    Run run = roadSir(Habitat.halfPlane(0, 8, 4).spacing(0.5)).start("I", "exp(-x^2)").simulate(1);
    assertThat(DrawnFigure.of(run.at(0).plot()).plot().colourBars()).hasSize(1);
    assertThat(DrawnFigure.of(run.last().plot()).plot().colourBars()).hasSize(2);
    assertThat(
            DrawnFigure.of(run.last().plot().logColour().colourRange(1e-4, 1)).plot().colourBars())
        .hasSize(2)
        .allMatch(bar -> bar.axis().isLog());
  }

  @Test
  void aHundredCompartmentsBecomeAFewSums() throws IOException {
    Scenario ages =
        Scenario.of(
            Model.of(
                IntStream.range(0, 100)
                    .mapToObj(k -> (k < 60 ? "S" : "I_") + k)
                    .toArray(String[]::new)),
            Habitat.point());
    DrawnPlot plot =
        DrawnFigure.of(ages.start("S1", 2).start("S59", 3).start("I_70", 1).simulate(1).plot())
            .plot();
    assertThat(plot.legend()).containsExactly("S (sum of 60)", "I (sum of 40)");
    plot.assertDrawn(plot.colourOf("S (sum of 60)"), plot.graph(0, 1, t -> 5));

    Scenario apart =
        Scenario.of(Model.of("a b c d e f g h i j k l m n".split(" ", -1)), Habitat.line(0, 1));
    for (String name : List.of("b", "d", "f", "h", "j", "n")) {
      apart = apart.start(name, 1);
    }
    assertThat(DrawnFigure.of(apart.simulate(1).last().plot()).plot().legend())
        .containsExactly("b", "d", "f", "h", "j", "n", "others (sum of 8)");
  }

  @Test
  void aCrowdedNetworkNamesItsHub() throws IOException {
    Table places =
        Table.create(
            StringColumn.create("name", IntStream.range(0, 900).mapToObj(k -> "p" + k)),
            DoubleColumn.create("x", IntStream.range(0, 900).mapToDouble(k -> k % 30)),
            DoubleColumn.create(
                "y", IntStream.range(0, 900).mapToDouble(k -> Math.floorDiv(k, 30))));
    Habitat star =
        edges(
            IntStream.range(0, 900)
                .filter(k -> k != 465)
                .mapToObj(k -> "p" + k + " p465 1")
                .toArray(String[]::new));
    Figure map =
        dye(Dispersal.travel(1), star.located(places, "name", "x", "y"))
            .start("u", 1)
            .simulate(1)
            .last()
            .plot();
    assertBeside(DrawnFigure.of(map), "p465", 15, 15);
  }
}
