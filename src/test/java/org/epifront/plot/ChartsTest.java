package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.support.Facades;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ChartsTest {
  private final Table table =
      Table.create(
          DoubleColumn.create("x", new double[] {1, 2, 3, 4}),
          DoubleColumn.create("y", new double[] {0, 10, Double.POSITIVE_INFINITY, 1000}),
          IntColumn.create("n", new Integer[] {5, null, 7, 8}),
          StringColumn.create("place", "a", "b", "a", "b"));

  @TempDir Path folder;

  private static Plot plot(Figure figure) {
    return Plot.of(Facades.open(figure));
  }

  private static Table rows(double[] x, double[] y, double[] value) {
    return Table.create(
        DoubleColumn.create("x", x), DoubleColumn.create("y", y), DoubleColumn.create("v", value));
  }

  @Test
  void missingValuesAreGapsAndLaterEditsDoNotShow() {
    Figure figure = Charts.lines(table, "x");
    table.intColumn("n").set(0, 99);
    assertThat(plot(figure).series()).extracting(Series::name).containsExactly("y", "n");
    assertThat(plot(figure).series().get(1).y()).containsExactly(5, Double.NaN, 7, 8);
  }

  @Test
  void datesCountDays() {
    Table days =
        Table.create(
            DateColumn.create("day", LocalDate.of(1970, 1, 11)),
            IntColumn.create("n", new int[] {1}));
    Figure figure = Charts.points(days, "day", "n");
    assertThat(plot(figure).series().get(0).x()).containsExactly(10);
    assertThatThrownBy(figure::logX).hasMessageContaining("dates");
    assertThatThrownBy(() -> figure.plus(Charts.lines(table, "x")))
        .hasMessageContainingAll("dates", "numbers");
  }

  @Test
  void groupsBecomeLines() {
    List<Series> series = plot(Charts.linesBy(table, "x", "n", "place")).series();
    assertThat(series).extracting(Series::name).containsExactly("a", "b");
    assertThat(series.get(0).y()).containsExactly(5, 7);
    assertThat(plot(Charts.linesBy(table, "x", "y", "n")).series())
        .extracting(Series::name)
        .containsExactly("n = 5", "no n", "n = 7", "n = 8");
  }

  @Test
  void aHeatMapSortsItsRowsAndNoticesLogSpacing() {
    Plot map =
        plot(
            Charts.heatmap(
                rows(
                    new double[] {100, 1, 10, 1},
                    new double[] {0.3, 0.1 + 0.2, -0.0, 0},
                    new double[] {1, 2, 3, 4}),
                "x",
                "y",
                "v"));
    assertThat(((Mark.Tiles) map.marks().get(0)).values())
        .containsExactly(4, 3, Double.NaN, 2, Double.NaN, 1);
    assertThat(map.x().log()).isTrue();
    assertThat(map.y().log()).isFalse();
  }

  @Test
  void aContourInterpolatesAsTheAxisIsDrawn() {
    Table decades =
        rows(
            new double[] {1, 10, 100, 1, 10, 100},
            new double[] {0, 0, 0, 1, 1, 1},
            new double[] {0, 1, 2, 0, 1, 2});
    assertThat(plot(Charts.contour(decades, "x", "y", "v", 1.5)).series().get(0).x()[0])
        .isCloseTo(Math.sqrt(1000), within(1e-9));
  }

  @Test
  void theXChartChartDropsWhatALogAxisCannotShow() {
    Figure figure =
        Charts.lines(table, "x", "y").plus(Charts.errorBars(table, "x", "y", "n")).logY();
    XYChart chart = (XYChart) figure.title("T").chart();
    assertThat(chart.getSeriesMap()).containsOnlyKeys("y", "y (2)");
    assertThat(chart.getSeriesMap().get("y").getYData())
        .containsExactly(Double.NaN, 10, Double.NaN, 1000);
    assertThat(BitmapEncoder.getBufferedImage(chart).getWidth()).isEqualTo(720);
    CategoryChart bars = (CategoryChart) Charts.bars(table, "place", "y", "n").chart();
    assertThat(bars.getSeriesMap()).containsOnlyKeys("y", "n");
    assertThat(BitmapEncoder.getBufferedImage(bars).getWidth()).isEqualTo(720);
  }

  @Test
  void everyKindSavesEvenFromAnEmptyTable() throws IOException {
    for (Table source : List.of(table, table.emptyCopy())) {
      Figure all =
          Charts.panels(
                  Charts.lines(source, "place", "n").dashed(),
                  Charts.points(source, "x").logX(),
                  Charts.bars(source, "place"),
                  Charts.heatmap(source, "x", "place", "n")
                      .plus(Charts.contour(source, "x", "place", "n", 6)),
                  Charts.dots(source, "x", "n", "y").logColour(),
                  Charts.linesBy(source, "x", "y", "place"))
              .title("All");
      all.save(folder.resolve("a.png"));
      all.save(folder.resolve("a.svg").toString());
      assertThat(ImageIO.read(folder.resolve("a.png").toFile()).getWidth()).isEqualTo(1920);
      assertThat(Files.readString(folder.resolve("a.svg"))).contains("<svg", ">All<");
    }
  }

  @Test
  void mistakesAreNamed() {
    Figure line = Charts.lines(table, "x", "y");
    assertThatThrownBy(() -> Charts.lines(table, "palce", "y"))
        .hasMessageContainingAll("'palce'", "nearest is 'place'");
    assertThatThrownBy(() -> Charts.lines(table, "x", "place")).hasMessageContaining("holds text");
    assertThatThrownBy(() -> Charts.lines(null, "x")).hasMessageContaining("table is null");
    assertThatThrownBy(() -> Charts.heatmap(table, "place", "place", "x"))
        .hasMessageContainingAll("Several rows", "place = a");
    assertThatThrownBy(() -> line.yRange(2, 1)).hasMessageContaining("yRange(2, 1)");
    assertThatThrownBy(() -> line.named("a", "b")).hasMessageContaining("1 series");
    assertThatThrownBy(() -> line.save(folder.resolve("a.jpg")))
        .hasMessageContaining(".png or .svg");
    assertThatThrownBy(() -> line.plus(Charts.panels(line, line))).hasMessageContaining("panels");
    assertThatThrownBy(() -> Charts.dots(table, "x", "y", "n").chart()).hasMessageContaining("map");
    assertThatThrownBy(() -> Charts.animate("t", new double[0], t -> line))
        .hasMessageContaining("at least one");
    double[] scattered = new Random(1).doubles(1000).toArray();
    assertThatThrownBy(() -> Charts.heatmap(rows(scattered, scattered, scattered), "x", "y", "v"))
        .hasMessageContaining("Charts.dots");
  }
}
