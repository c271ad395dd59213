package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.roadSir;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.epifront.plot.DrawnFigure;
import org.epifront.plot.DrawnPlot;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Geometry;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The figures of runs and sweeps show what closed forms say that they should. */
class DrawnRunsTest {
  /** With nothing moving, A falls as exp(-t / 2) everywhere, and B gains what A loses. */
  private static Run decay(Habitat habitat, String start) {
    return Scenario.of(Model.of("A", "B").flow("A", "B", "A / 2"), habitat)
        .start("A", start)
        .simulate(RunOptions.until(4).every(0.05));
  }

  @Test
  void aRunAtAPointShowsItsTotalsInTimeAndASnapshotItsAmounts() throws IOException {
    Run run = decay(Habitat.point(), "3");
    DrawnPlot plot = DrawnFigure.of(run.plot()).plot();
    assertThat(List.of(plot.xLabel(), plot.yLabel())).containsExactly("t", "total");
    plot.assertDrawn(plot.colourOf("A"), plot.graph(0, 4, t -> 3 * Math.exp(-t / 2)));
    plot.assertDrawn(plot.colourOf("B"), plot.graph(0, 4, t -> 3 - 3 * Math.exp(-t / 2)));
    DrawnPlot bars = DrawnFigure.of(run.at(2).plot().named("now")).plot();
    double tick = bars.x().position("A");
    assertThat(bars.extentOf(bars.colourOf("now"), tick - 1, tick + 1).getY())
        .isCloseTo(bars.y().position(3 / Math.E), within(1.5));
  }

  @Test
  void aRunOnALineShowsSpaceAcrossAndTimeUpward() throws IOException {
    Run run = decay(Habitat.line(-2, 8).spacing(0.05), "3 + x");
    DrawnPlot plot = DrawnFigure.of(run.plot("A")).plot();
    assertThat(List.of(plot.xLabel(), plot.yLabel(), plot.colourBar().label()))
        .containsExactly("x", "t", "A");
    plot.assertField((x, t) -> (3 + x) * Math.exp(-t / 2));
    for (DrawnFigure drawn :
        List.of(DrawnFigure.of(run.at(2).plot()), DrawnFigure.of(run.animate()))) {
      DrawnPlot profile = drawn.plot();
      assertThat(profile.title()).isEqualTo("t = 2");
      profile.assertDrawn(
          profile.colourOf("A"), profile.graph(-1.975, 7.975, x -> (3 + x) / Math.E));
    }
  }

  @Test
  void aMapHasNorthUpEqualScalesAndAHoleWhereTheHabitatHasOne() throws IOException {
    Habitat pond = Habitat.rectangle(0, 12, 0, 8).where("(x - 5)^2 + (y - 6)^2 > 1").spacing(0.25);
    DrawnPlot plot = DrawnFigure.of(decay(pond, "1 + x + 3 * y").at(2).plot("A")).plot();
    assertThat(List.of(plot.title(), plot.xLabel(), plot.yLabel(), plot.colourBar().label()))
        .containsExactly("t = 2", "x", "y", "A");
    plot.assertField((x, y) -> (1 + x + 3 * y) / Math.E);
    assertThat(plot.box().getWidth() / plot.box().getHeight()).isCloseTo(1.5, within(0.01));
    assertThat(plot.colourAt(5, 6).getRed()).isEqualTo(plot.colourAt(5, 6).getBlue());
  }

  @Test
  void aRoadLiesOnItsCourseWithAColourBarOfItsOwn() throws IOException {
    Habitat field = Habitat.rectangle(0, 12, 0, 8).spacing(0.25).road(0, 1, 12, 7);
    Snapshot start = roadSir(field).start("I", "y / 10").start("T", "20 + x").simulate(0.01).at(0);
    DrawnPlot plot = DrawnFigure.of(start.plot()).plot();
    List<DrawnPlot.ColourBar> bars = plot.colourBars();
    assertThat(bars).extracting(DrawnPlot.ColourBar::label).containsExactly("I", "T");
    for (double x : new double[] {2, 5, 11}) {
      bars.get(1).assertShows(x, 1 + x / 2, 20 + x);
      bars.get(0).assertShows(x, 0.8 + x / 2, 0.08 + x / 20);
      bars.get(0).assertShows(x, 1.2 + x / 2, 0.12 + x / 20);
    }
  }

  @Test
  void aNetworkShowsItsPlacesWithTheirNamesAndOnlyItsEdges() throws IOException {
    Table places =
        Table.create(
            StringColumn.create("place", "Ayr", "Bath", "Cork"),
            DoubleColumn.create("x", 0.0, 2, 4),
            DoubleColumn.create("y", 0.0, 3, 1));
    Habitat towns = edges("Ayr Bath 1", "Bath Cork 1").located(places, "place", "x", "y");
    DrawnFigure drawn = DrawnFigure.of(decay(towns, "1 + x").at(2).plot("A"));
    DrawnPlot plot = drawn.plot();
    for (var place : places) {
      double x = place.getDouble("x");
      double y = place.getDouble("y");
      plot.colourBar().assertShows(x, y, (1 + x) / Math.E);
      Rectangle2D name = drawn.boxOf(place.getString("place"));
      assertThat(name.intersects(plot.x().position(x) - 14, plot.y().position(y) - 14, 28, 28))
          .isTrue();
    }
    Predicate<Color> inked = colour -> colour.getBlue() < 220;
    assertThat(plot.shareWhere(inked, plot.line(0.4, 0.6, 1.6, 2.4))).isEqualTo(1);
    assertThat(plot.shareWhere(inked, plot.line(2.5, 2.5, 3.5, 1.5))).isEqualTo(1);
    assertThat(plot.shareWhere(inked, plot.line(1, 0.25, 3, 0.75))).isZero();
  }

  static Stream<Arguments> rows() {
    return Stream.of(
        arguments(Habitat.radial(8).spacing(0.1), "radius x", 0.05, 7.95),
        arguments(Habitat.lattice(0, 8), "x", 0, 8));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("rows")
  void aDiscAndALatticeAreDrawnAlongX(Habitat habitat, String label, double from, double to)
      throws IOException {
    Run run = decay(habitat, "1 + x");
    DrawnPlot profile = DrawnFigure.of(run.at(2).plot()).plot();
    assertThat(profile.xLabel()).isEqualTo(label);
    profile.assertDrawn(profile.colourOf("A"), profile.graph(from, to, x -> (1 + x) / Math.E));
    DrawnFigure.of(run.plot("A")).plot().colourBar().assertShows(5, 2, 6 / Math.E);
  }

  @Test
  void aTreeHasARingForEachDepth() throws IOException {
    DrawnPlot plot = DrawnFigure.of(decay(Habitat.tree(2, 4), "1 + x").at(2).plot("A")).plot();
    for (int depth = 0; depth <= 4; depth++) {
      // No edge runs along the positive x axis.
      plot.colourBar().assertShows(depth + 0.35, 0, (1 + depth) / Math.E);
    }
    assertThat(plot.colourAt(4, 4)).isEqualTo(Color.WHITE);
  }

  @Test
  void arrivalTimesAreMappedAndBlankWhereNothingArrives() throws IOException {
    Run run = decay(Habitat.rectangle(0, 12, 0, 4).spacing(0.1), "exp(x / 8)");
    DrawnPlot plot = DrawnFigure.of(run.plotArrivalTimes("B", 1)).plot();
    assertThat(plot.colourBar().label()).isEqualTo("arrival time");
    for (double x : new double[] {2, 5, 11}) {
      plot.colourBar().assertShows(x, 1, -2 * Math.log(1 - Math.exp(-x / 8)));
    }
    assertThat(plot.colourAt(0.5, 1).getRed()).isEqualTo(plot.colourAt(0.5, 1).getBlue());
  }

  @Test
  void theRoadOfAHalfPlaneRunsAlongItsEdge() throws IOException {
    Scenario scenario = roadSir(Habitat.halfPlane(0, 12, 6).spacing(0.25));
    Snapshot start = scenario.start("I", "y / 10").start("T", "20 + x").simulate(0.01).at(0);
    List<DrawnPlot.ColourBar> bars = DrawnFigure.of(start.plot()).plot().colourBars();
    assertThat(bars).extracting(DrawnPlot.ColourBar::label).containsExactly("I", "T");
    bars.get(0).assertShows(9, 4, 0.4);
    bars.get(1).assertShows(9, 0, 29);
  }

  @Test
  void countiesAreFilledAsPlacesAndOutlinedAsARegion(@TempDir Path folder) throws IOException {
    String county =
        """
        {"type": "Feature", "properties": {"name": "%s"},
         "geometry": {"type": "Polygon", "coordinates": [[[0, -0.1], [%s, 0], [0, 0.1], [0, -0.1]]]}}\
        """;
    String file =
        "{\"type\": \"FeatureCollection\", \"features\": [%s, %s]}"
            .formatted(county.formatted("west", -0.2), county.formatted("east", 0.2));
    Shapes shapes = Data.shapes(Files.writeString(folder.resolve("a.geojson"), file));
    Run places = decay(edges("west east 1").located(shapes, "name"), "if(x > 0, 3, 1)");
    DrawnPlot plot = DrawnFigure.of(places.at(2).plot("A")).plot();
    assertThat(List.of(plot.xLabel(), plot.yLabel())).containsExactly("x (km)", "y (km)");
    plot.colourBar().assertShows(-15, 1, 1 / Math.E);
    plot.colourBar().assertShows(15, 1, 3 / Math.E);

    Run region = decay(Habitat.region(shapes).spacing(0.5), "30 + x");
    plot = DrawnFigure.of(region.at(2).plot("A")).plot();
    plot.colourBar().assertShows(10, 2, 40 / Math.E);
    assertThat(plot.colourAt(15, 9).getRed()).isEqualTo(plot.colourAt(15, 9).getBlue());
    // A tenth of a degree is 11.1 km.
    Geometry border = plot.line(2.2, 10, 20, 1.1);
    assertThat(plot.shareWhere(c -> Math.abs(c.getRed() - 160) < 25, border)).isGreaterThan(0.9);
  }

  @Test
  void placesWithNoPositionsAreRankedAsBarsAndAnimatedOnACircle() throws IOException {
    Run run =
        Scenario.of(Model.of("A", "B").flow("A", "B", "A / 2"), edges("a b 1", "b c 1", "c d 1"))
            .start("A", Layer.of(Map.of("a", 1, "b", 4, "c", 2, "d", 3)))
            .simulate(RunOptions.until(4).every(1));
    DrawnPlot bars = DrawnFigure.of(run.at(2).plot("A").named("now")).plot();
    assertThat(bars.x().labels()).containsExactly("b", "d", "c", "a");
    double tick = bars.x().position("d");
    assertThat(bars.extentOf(bars.colourOf("now"), tick - 1, tick + 1).getY())
        .isCloseTo(bars.y().position(3 / Math.E), within(1.5));
    DrawnPlot circle = DrawnFigure.of(run.animate("A")).plot();
    circle.colourBar().assertShows(1, 0, 1 / Math.E);
    circle.colourBar().assertShows(0, 1, 4 / Math.E);
  }

  @Test
  void aCrowdOfLinksIsShadedWhereTheyRunAndNowhereElse() throws IOException {
    // Each of 20 places on the left is linked to each of 20 on the upper right.
    Table places =
        Table.create(
            StringColumn.create("place", IntStream.range(0, 40).mapToObj(k -> "p" + k)),
            DoubleColumn.create("x", IntStream.range(0, 40).mapToDouble(k -> k < 20 ? 0 : 30)),
            DoubleColumn.create(
                "y", IntStream.range(0, 40).mapToDouble(k -> k < 20 ? k : k / 2.0)));
    String[] links =
        IntStream.range(0, 400)
            .mapToObj(k -> "p%d p%d 1".formatted(k / 20, 20 + k % 20))
            .toArray(String[]::new);
    Run run = decay(edges(links).located(places, "place", "x", "y"), "1");
    DrawnPlot plot = DrawnFigure.of(run.at(0).plot("A")).plot();
    Predicate<Color> inked = colour -> colour.getBlue() < 250;
    assertThat(plot.shareWhere(inked, plot.line(13, 7, 13, 17))).isGreaterThan(0.9);
    assertThat(plot.shareWhere(inked, plot.line(15, 0, 15, 4.5))).isZero();
  }

  @Test
  void aSweepShowsACurveForEachValueOfItsSecondParameter() throws IOException {
    Sweep sweep =
        Sweep.over(outbreak(Habitat.point()))
            .varyLinear("beta", 1, 4, 4)
            .vary("gamma", 0.5, 2)
            .measure(Measure.r0());
    DrawnPlot plot = DrawnFigure.of(sweep.plot()).plot();
    assertThat(List.of(plot.xLabel(), plot.yLabel())).containsExactly("beta", "r0");
    plot.assertDrawn(plot.colourOf("gamma = 0.5"), plot.line(1, 2, 4, 8));
    plot.assertDrawn(plot.colourOf("gamma = 2"), plot.line(1, 0.5, 4, 2));
  }

  @Test
  void aPhaseDiagramHasItsThresholdWhereR0IsOne() throws IOException {
    Sweep sweep =
        Sweep.over(outbreak(Habitat.point()))
            .varyLinear("beta", 0.5, 4.5, 5)
            .varyLinear("gamma", 1, 3, 3)
            .measure(Measure.growthRate());
    DrawnPlot plot = DrawnFigure.of(sweep.phaseDiagram()).plot();
    assertThat(List.of(plot.xLabel(), plot.yLabel())).containsExactly("beta", "gamma");
    assertThat(plot.legend()).containsExactly("R₀ = 1");
    assertThat(plot.shareWhere(Color.WHITE::equals, plot.line(1, 1, 3, 3))).isEqualTo(1);
    plot.colourBar().assertShows(4.5, 1, 3.5);
    plot.colourBar().assertShows(0.5, 2, -1.5);
  }
}
