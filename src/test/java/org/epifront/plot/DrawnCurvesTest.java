package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.plot.Tables.curves;
import static org.epifront.plot.Tables.spaced;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.study.Sensitivity;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Curves, points and bars lie where the drawn axes say, in the colours that the legend gives. */
class DrawnCurvesTest {
  private static final Table WAVES =
      curves(spaced(0, 10, 300), Math::sin, x -> 2 + x / 5, x -> -2 - Math.exp(-x));

  @Test
  void curvesAndTheirWordsAreInPlaceInTheFileAndInANotebook() throws IOException {
    Figure figure = Charts.lines(WAVES, "x").title("Three curves").labels("time", "height");
    DrawnFigure saved = DrawnFigure.of(figure);
    byte[] shown = ((Page.Player) Facades.pageOf(figure).blocks().get(0)).still().png();
    for (DrawnFigure drawn :
        List.of(saved, saved.withPixels(ImageIO.read(new ByteArrayInputStream(shown))))) {
      DrawnPlot plot = drawn.plot();
      assertThat(List.of(plot.title(), plot.xLabel(), plot.yLabel()))
          .containsExactly("Three curves", "time", "height");
      assertThat(plot.legend()).containsExactly("f", "g", "h");
      assertThat(plot.colourBars()).isEmpty();
      plot.assertDrawn(plot.colourOf("f"), plot.graph(0, 10, Math::sin));
      plot.assertDrawn(plot.colourOf("g"), plot.line(0, 2, 10, 4));
      plot.assertDrawn(plot.colourOf("h"), plot.graph(0, 10, x -> -2 - Math.exp(-x)));
    }
  }

  @Test
  void logarithmicAxesPlaceValuesByTheirLogarithms() throws IOException {
    double[] x = Arrays.stream(spaced(-2, 3, 200)).map(power -> Math.pow(10, power)).toArray();
    Table table = curves(x, v -> 1e-3 * v * v, v -> 1e5 / (1 + v));
    DrawnPlot plot = DrawnFigure.of(Charts.lines(table, "x").logX().logY()).plot();
    assertThat(plot.x().isLog() && plot.y().isLog()).isTrue();
    plot.assertDrawn(plot.colourOf("g"), plot.graph(0.01, 1000, v -> 1e5 / (1 + v)));
    plot.assertOnlyOn(plot.colourOf("f"), plot.line(0.01, 1e-7, 1000, 1000));
    assertThat(plot.shareIn(plot.colourOf("f"), plot.line(0.01, 1e-7, 100, 10))).isEqualTo(1);
  }

  @Test
  void aRangeCutsCurvesAtTheAxesAndAMissingValueLeavesAGap() throws IOException {
    Table table = curves(spaced(0, 10, 11), x -> x, x -> x == 5 || x == 7 ? Double.NaN : 2.5);
    DrawnPlot plot = DrawnFigure.of(Charts.lines(table, "x").xRange(1, 9).yRange(2, 6)).plot();
    assertThat(plot.x().valueAt(plot.box().getX())).isCloseTo(1, within(0.02));
    assertThat(plot.y().valueAt(plot.box().getY())).isCloseTo(6, within(0.02));
    plot.assertDrawn(plot.colourOf("f"), plot.line(2, 2, 6, 6));
    plot.assertDrawn(
        plot.colourOf("g"),
        plot.line(1, 2.5, 4, 2.5),
        plot.points(6, 2.5),
        plot.line(8, 2.5, 9, 2.5));
  }

  @Test
  void dashesFollowTheirCurveAndLeaveGaps() throws IOException {
    DrawnPlot plot = DrawnFigure.of(Charts.lines(WAVES, "x", "f", "g").dashed()).plot();
    Geometry sine = plot.graph(0, 10, Math::sin);
    plot.assertOnlyOn(plot.colourOf("f"), sine);
    assertThat(plot.shareIn(plot.colourOf("f"), sine)).isBetween(0.6, 0.9);
  }

  @Test
  void aLongSeriesKeepsItsOneSpike() throws IOException {
    Table table = curves(spaced(0, 100_000, 100_001), x -> x == 61_803 ? 7 : 1, x -> 0);
    DrawnPlot plot = DrawnFigure.of(Charts.lines(table, "x")).plot();
    plot.assertDrawn(
        plot.colourOf("f"), plot.line(0, 1, 100_000, 1), plot.line(61_803, 1, 61_803, 7));
  }

  @Test
  void pointsStandAtTheirValuesWithTheirErrorBars() throws IOException {
    Table table = curves(new double[] {1, 2, 4}, x -> x * x, x -> x, x -> -2);
    Figure figure = Charts.errorBars(table, "x", "f", "g").plus(Charts.points(table, "x", "h"));
    DrawnPlot plot = DrawnFigure.of(figure).plot();
    plot.assertDrawn(plot.colourOf("h"), plot.points(1, -2, 2, -2, 4, -2));
    Geometry bars =
        plot.line(1, 0, 1, 2).union(plot.line(2, 2, 2, 6)).union(plot.line(4, 12, 4, 20));
    Geometry caps = plot.points(1, 0, 1, 2, 2, 2, 2, 6, 4, 12, 4, 20);
    plot.assertDrawn(plot.colourOf("f"), plot.points(1, 1, 2, 4, 4, 16), bars, caps);
    // A marker is wider than the bar through it.
    assertThat(plot.colourAt(plot.x().valueAt(plot.x().position(2) + 2), 4))
        .isEqualTo(plot.colourOf("f"));
  }

  @Test
  void barsRunFromZeroToTheirValuesSideBySideOverTheirNames() throws IOException {
    Table table =
        Table.create(
            StringColumn.create("place", "north", "south"),
            DoubleColumn.create("before", 3.0, -1),
            DoubleColumn.create("after", 1.5, 4));
    DrawnPlot plot = DrawnFigure.of(Charts.bars(table, "place")).plot();
    assertThat(plot.x().labels()).containsExactly("north", "south");
    assertThat(plot.xLabel()).isEqualTo("place");
    for (int row = 0; row < 2; row++) {
      double tick = plot.x().position(table.getString(row, "place"));
      Rectangle2D before = plot.extentOf(plot.colourOf("before"), tick - 150, tick + 150);
      Rectangle2D after = plot.extentOf(plot.colourOf("after"), tick - 150, tick + 150);
      assertSpans(plot, before, 0, table.doubleColumn("before").get(row));
      assertSpans(plot, after, 0, table.doubleColumn("after").get(row));
      assertThat(before.getMaxX()).isCloseTo(tick, within(1.5));
      assertThat(after.getX()).isCloseTo(tick, within(1.5));
      assertThat(before.getWidth()).isGreaterThan(50).isCloseTo(after.getWidth(), within(1.5));
    }
  }

  @Test
  void barsCarryTheirErrorBars() throws IOException {
    Table indices = Table.create("Indices", StringColumn.create("parameter", "beta", "gamma"));
    for (String index : List.of("first", "total")) {
      double value = index.equals("first") ? 0.3 : 0.6;
      indices.addColumns(
          DoubleColumn.create(index, value, 0.1),
          DoubleColumn.create(index + "Low", value - 0.15, 0.1),
          DoubleColumn.create(index + "High", value + 0.15, 0.1));
    }
    DrawnPlot plot = DrawnFigure.of(Sensitivity.plot(indices)).plot();
    double tick = plot.x().position("beta");
    Rectangle2D bar = plot.extentOf(plot.colourOf("total"), tick, tick + 150);
    assertSpans(plot, bar, 0, 0.6);
    assertSpans(
        plot,
        plot.extentOf(new Color(0x202020), bar.getCenterX() - 5, bar.getCenterX() + 5),
        0.45,
        0.75);
  }

  private static void assertSpans(DrawnPlot plot, Rectangle2D drawn, double from, double to) {
    assertThat(drawn.getY()).isCloseTo(plot.y().position(Math.max(from, to)), within(1.5));
    assertThat(drawn.getMaxY()).isCloseTo(plot.y().position(Math.min(from, to)), within(1.5));
  }

  @Test
  void aDateLiesOverItsTick() throws IOException {
    LocalDate april = LocalDate.of(2020, 4, 1);
    Table table =
        Table.create(
            DateColumn.create("day", april.minusMonths(2), april, april.plusMonths(3)),
            DoubleColumn.create("cases", Double.NaN, 5, Double.NaN),
            DoubleColumn.create("tests", 1.0, 2, 9));
    DrawnPlot plot = DrawnFigure.of(Charts.points(table, "day")).plot();
    Rectangle2D dot = plot.extentOf(plot.colourOf("cases"), 0, 1000);
    assertThat(dot.getCenterX()).isCloseTo(plot.x().position("Apr 2020"), within(1.0));
    assertThat(dot.getCenterY()).isCloseTo(plot.y().position(5), within(1.0));
  }

  @Test
  void panelsFillRowsUnderTheirHeadingAndShareAGivenRange() throws IOException {
    Figure[] panels = new Figure[3];
    Arrays.setAll(
        panels,
        k ->
            Charts.lines(curves(spaced(0, 1, 2), x -> (k + 1) * x), "x")
                .named("line")
                .title("P" + k));
    DrawnFigure drawn = DrawnFigure.of(Charts.panels(2, panels).title("All").yRange(-1, 4));
    List<DrawnPlot> plots = drawn.plots();
    assertThat(plots).extracting(DrawnPlot::title).containsExactly("P0", "P1", "P2");
    for (int k = 0; k < 3; k++) {
      DrawnPlot plot = plots.get(k);
      plot.assertDrawn(plot.colourOf("line"), plot.line(0, 0, 1, k + 1));
      assertThat(plot.y().labels()).isEqualTo(plots.get(0).y().labels());
    }
    Rectangle2D first = plots.get(0).box();
    assertThat(plots.get(1).box().getY()).isEqualTo(first.getY());
    assertThat(plots.get(1).box().getX()).isGreaterThan(first.getMaxX());
    assertThat(plots.get(2).box().getX()).isEqualTo(first.getX());
    assertThat(plots.get(2).box().getY()).isGreaterThan(first.getMaxY());
    assertThat(drawn.boxOf("All").getCenterX()).isCloseTo(drawn.page().getCenterX(), within(2.0));
    assertThat(drawn.boxOf("All").getMaxY()).isLessThan(drawn.boxOf("P0").getY());
  }

  @Test
  void longWordsAndManyNamesStayOnThePageAndApart() throws IOException {
    String words = "a long run of words ".repeat(12);
    Table many = Tables.grid(spaced(1e5, 9e5, 3), spaced(1, 60, 60), (x, y) -> x * y);
    Figure lines = Charts.linesBy(many, "x", "v", "y").title(words).labels(words, words);
    Figure map = Charts.heatmap(many, "x", "y", "v").labels(words, words, words);
    Table places = curves(spaced(1, 60, 60), x -> x);
    places.addColumns(
        places.column("x").asStringColumn().concatenate(" " + words).setName("place"));
    Figure bars = Charts.bars(places, "place", "f");
    assertThat(DrawnFigure.of(Charts.panels(lines, map, bars).title(words)).plots()).hasSize(3);
  }
}
