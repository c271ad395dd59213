package org.epifront.internal.figure.xchart;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.Palette;
import org.epifront.internal.figure.scale.Scale;
import org.epifront.internal.figure.scale.Tiling;
import org.epifront.internal.support.Words;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.style.Styler;

/** Makes XChart's heat maps, which give each cell the same size and are addressed by its index. */
final class XHeatMaps {
  private static final int MOST_CELLS = 250_000;
  private static final int COLOURS = 33;

  private XHeatMaps() {}

  /** Takes a filled plot with closed axes. */
  static HeatMapChart of(Plot plot) {
    Mark.Tiles tiles = Tiling.of(plot, MOST_CELLS);
    PlotAxis colour = plot.colour();
    DoubleUnaryOperator warp = colour.log() ? Math::log10 : value -> value;
    int columns = tiles.x().length;
    List<Number[]> cells = new ArrayList<>();
    for (int k = 0; k < tiles.values().length; k++) {
      if (colour.shows(tiles.values()[k])) {
        cells.add(new Number[] {k % columns, k / columns, warp.applyAsDouble(tiles.values()[k])});
      }
    }
    if (cells.isEmpty()) {
      throw new IllegalStateException("The heat map has no values, and XChart needs some.");
    }
    HeatMapChart chart = new HeatMapChart(XCharts.WIDTH, XCharts.HEIGHT, Styler.ChartTheme.XChart);
    chart.addSeries(
        colour.label().isEmpty() ? "value" : colour.label(),
        labels(plot.x(), tiles.x(), 8),
        labels(plot.y(), tiles.y(), 12),
        cells);
    ColourScale colours = new ColourScale(colour, Palette.SEQUENTIAL, 255);
    double span = warp.applyAsDouble(colour.high()) - warp.applyAsDouble(colour.low());
    Scale bar = new Scale(colour, 0, 1);
    chart
        .getStyler()
        .setRangeColors(
            IntStream.range(0, COLOURS)
                .mapToObj(k -> colours.colour(bar.valueAt(k / (COLOURS - 1.0))))
                .toArray(Color[]::new))
        .setMin(brief(warp.applyAsDouble(colour.low()), span))
        .setMax(brief(warp.applyAsDouble(colour.high()), span))
        .setHeatMapDecimalValueFormatter(
            value -> Words.number(colour.log() ? Math.pow(10, value) : value, 3))
        // XChart formats only a legend in steps, and that of a smooth one would show logarithms.
        .setPiecewise(colour.log())
        .setSplitNumber(10)
        .setDrawBorder(true)
        .setPlotContentSize(1);
    chart
        .getStyler()
        .setPlotGridLinesVisible(false)
        .setAxisTicksMarksVisible(false)
        .setPlotTicksMarksVisible(false);
    chart.addAnnotation(new XOverlay(byIndex(plot, tiles), false));
    return chart;
  }

  /** Rounds to a thousandth of the span or less, since the legend prints every digit. */
  private static double brief(double value, double span) {
    return Double.parseDouble(Words.number(value, Words.digitsFor(value, span, 4)));
  }

  /** XChart writes every label, so all but a few numbers are blank. */
  private static List<String> labels(PlotAxis axis, double[] centres, int most) {
    int stride = axis.names().isEmpty() ? (centres.length + most - 1) / most : 1;
    return IntStream.range(0, centres.length)
        .mapToObj(
            k ->
                k % stride != stride / 2
                    ? " "
                    : axis.numeric()
                        ? Words.number(centres[k], 4)
                        : XCharts.label(axis, centres[k]))
        .toList();
  }

  /** What lies over the cells, with their indices for coordinates. */
  private static Plot byIndex(Plot plot, Mark.Tiles tiles) {
    UnaryOperator<double[]> across = values -> indices(values, tiles.x(), plot.x().log());
    UnaryOperator<double[]> up = values -> indices(values, tiles.y(), plot.y().log());
    UnaryOperator<Mark.Links> moved =
        links ->
            new Mark.Links(
                across.apply(links.x0()),
                up.apply(links.y0()),
                across.apply(links.x1()),
                up.apply(links.y1()));
    // Tiles without cells make curves take the casing that they have on a map.
    List<Mark> marks =
        new ArrayList<>(List.of(new Mark.Tiles(new double[0], new double[0], new double[0])));
    for (Mark mark : plot.marks()) {
      if (mark instanceof Mark.Links links) {
        marks.add(moved.apply(links));
      } else if (mark instanceof Mark.Outline outline) {
        marks.add(new Mark.Outline(moved.apply(outline.segments())));
      } else if (mark instanceof Mark.Roads roads) {
        marks.add(new Mark.Roads(moved.apply(roads.segments()), roads.amounts(), roads.colour()));
      } else if (mark instanceof Mark.Dots dots) {
        marks.add(
            new Mark.Dots(
                across.apply(dots.x()), up.apply(dots.y()), dots.values(), dots.labels()));
      }
    }
    return Plot.ofSeries(
            PlotAxis.of("").between(-0.5, tiles.x().length - 0.5),
            PlotAxis.of("").between(-0.5, tiles.y().length - 0.5),
            plot.series().stream()
                .map(
                    s ->
                        new Series(s.name(), across.apply(s.x()), up.apply(s.y()), s.style(), null))
                .toList())
        .withColour(plot.colour())
        .withMarks(marks)
        .annotated(
            plot.annotations().stream()
                .map(
                    note ->
                        new Annotation(
                            across.apply(new double[] {note.x()})[0],
                            up.apply(new double[] {note.y()})[0],
                            note.label()))
                .toList());
  }

  private static double[] indices(double[] values, double[] centres, boolean log) {
    double[] at = Arrays.stream(centres).map(c -> log ? Math.log(c) : c).toArray();
    return Arrays.stream(values)
        .map(value -> log ? Math.log(value) : value)
        .map(
            value -> {
              if (at.length == 1) {
                return value - at[0];
              }
              int found = Arrays.binarySearch(at, value);
              int below = Math.max(0, Math.min(at.length - 2, found >= 0 ? found : -found - 2));
              return below + (value - at[below]) / (at[below + 1] - at[below]);
            })
        .toArray();
  }
}
