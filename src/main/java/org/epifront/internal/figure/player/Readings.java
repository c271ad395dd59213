package org.epifront.internal.figure.player;

import com.fasterxml.jackson.databind.util.RawValue;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.paint.FigurePainter;
import org.epifront.internal.figure.paint.Legend;
import org.epifront.internal.figure.paint.Quantiser;
import org.epifront.internal.figure.scale.Thinning;
import org.epifront.internal.figure.scale.Tiling;
import org.epifront.internal.figure.scale.Viewport;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.support.Words;

/**
 * One plot's values as the viewer's script takes them: maps and lists, few enough for a notebook.
 */
final class Readings {
  /** For a whole figure. Beyond them, points and cells are left out, never averaged. */
  private static final int MOST_POINTS = 6000;

  private static final int MOST_CELLS = 12_000;

  /** Thinning gives up here, as with a thousand jagged lines, and the curves stay a picture. */
  private static final int TOO_MANY_POINTS = 60_000;

  private static final int GRATICULE = 12;
  private static final int DIGITS = 5;
  private static final int DIGITS_OF_A_FIELD = 3;

  /** Curves keep the detail for this much zoom if they can. */
  private static final int[] MAGNIFICATIONS = {16, 4, 1};

  /** Of a crowd of dots, one is kept in each square of this many pixels. */
  private static final int DOT_SPACING = 5;

  private final FigurePainter.Placed placed;
  private final Plot plot;
  private final Viewport view;
  private final int panels;

  Readings(FigurePainter.Placed placed, int panels) {
    this.placed = placed;
    this.panels = panels;
    plot = Plot.of(placed.part());
    view = Viewport.of(plot, placed.box());
  }

  /** Takes the plot as it was before its ranges were closed. */
  Map<String, Object> of(Plot open) {
    List<Object> series = series();
    boolean zooms = plot.marks().isEmpty() && plot.bars().isEmpty() && !series.isEmpty();
    Map<String, Object> data = new HashMap<>();
    data.put("area", box(placed.area()));
    data.put("box", box(placed.box()));
    data.put("x", axis(plot.x()));
    data.put("y", axis(plot.y()));
    data.put("colour", valueLabel(plot.colour()));
    data.put("zooms", zooms);
    data.put(
        "free",
        Double.isNaN(open.y().low()) && Double.isNaN(open.y().high()) && !plot.equalScales());
    data.put("series", series);
    data.put("legend", zooms ? legend() : List.of());
    data.put(
        "bars",
        plot.bars().stream()
            .map(bars -> Map.of("name", bars.name(), "y", numbers(bars.y(), DIGITS)))
            .toList());
    data.put("annotations", plot.annotations().stream().map(this::annotation).toList());
    List<Object> spots = new ArrayList<>();
    for (Mark mark : plot.marks()) {
      if (mark instanceof Mark.Dots dots) {
        spots.add(spots(dots, plot.colour()));
      } else if (mark instanceof Mark.Roads roads) {
        spots.add(spots(middles(roads), roads.colour()));
      } else if (mark instanceof Mark.Areas areas) {
        data.put("areas", areas(areas));
      }
    }
    data.put("spots", spots);
    if (plot.projection().isGeographic() && !plot.x().log() && !plot.y().log()) {
      data.put("degrees", degrees());
      // About a pixel's worth; a degree is some 100 km.
      double pixel = (plot.y().high() - plot.y().low()) / placed.box().height / 100;
      data.put("decimals", (int) Math.max(0, Math.min(6, Math.ceil(-Math.log10(pixel)))));
    }
    if (plot.filled()) {
      Mark.Tiles cells = Tiling.of(plot, MOST_CELLS / Math.min(panels, 4));
      data.put(
          "cells",
          Map.of(
              "x", along(plot.x(), cells.x()),
              "y", along(plot.y(), cells.y()),
              "values", numbers(cells.values(), digits(plot.colour(), DIGITS_OF_A_FIELD))));
    }
    return data;
  }

  /** Rows of nodes over the box, from the bottom, with longitude and latitude interleaved. */
  private List<Object> degrees() {
    List<Object> rows = new ArrayList<>();
    for (int j = 0; j <= GRATICULE; j++) {
      double[] row = new double[2 * GRATICULE + 2];
      for (int i = 0; i <= GRATICULE; i++) {
        double[] at =
            plot.projection()
                .unproject(
                    view.x().valueAt((double) i / GRATICULE),
                    view.y().valueAt((double) j / GRATICULE));
        row[2 * i] = at[0] + LonLat.turnsTowards(at[0], plot.projection().longitude());
        row[2 * i + 1] = at[1];
      }
      rows.add(numbers(row, 8));
    }
    return rows;
  }

  private static String valueLabel(PlotAxis colour) {
    return colour.label().isEmpty() ? "value" : colour.label();
  }

  private static int[] box(Rectangle box) {
    return new int[] {box.x, box.y, box.width, box.height};
  }

  private static Object axis(PlotAxis axis) {
    return Map.of(
        "label",
        axis.label(),
        "low",
        axis.low(),
        "high",
        axis.high(),
        "log",
        axis.log(),
        "dates",
        axis.dates(),
        "names",
        axis.names());
  }

  private Object annotation(Annotation note) {
    return Map.of(
        "x",
        new RawValue(number(note.x(), 12)),
        "y",
        new RawValue(number(note.y(), 12)),
        "label",
        note.label());
  }

  private List<Object> legend() {
    List<Object> entries = new ArrayList<>();
    placed
        .legend()
        .forEach((box, members) -> entries.add(Map.of("box", box(box), "series", members)));
    return entries;
  }

  private List<Object> series() {
    List<int[]> kept =
        plot.series().stream().map(s -> IntStream.range(0, s.x().length).toArray()).toList();
    for (int k = 0; k < MAGNIFICATIONS.length && count(kept) > MOST_POINTS / panels; k++) {
      int zoom = MAGNIFICATIONS[k];
      kept = plot.series().stream().map(series -> thinned(series, zoom)).toList();
    }
    if (count(kept) > TOO_MANY_POINTS / panels) {
      return List.of();
    }
    List<Object> all = new ArrayList<>();
    Legend legend = new Legend(plot);
    for (int k = 0; k < kept.size(); k++) {
      Series series = plot.series().get(k);
      Map<String, Object> data = new HashMap<>();
      data.put("name", series.name());
      data.put("style", series.style());
      data.put("colour", CurveFrames.hex(legend.colour(plot.bars().size() + k)));
      data.put("x", along(plot.x(), Thinning.pick(series.x(), kept.get(k))));
      data.put("y", along(plot.y(), Thinning.pick(series.y(), kept.get(k))));
      if (series.error() != null) {
        data.put(
            "error",
            numbers(
                Arrays.stream(kept.get(k)).mapToDouble(series::errorAt).toArray(),
                series.style() == Series.Style.BAND ? 5 : 2));
      }
      all.add(data);
    }
    return all;
  }

  private static long count(List<int[]> kept) {
    return kept.stream().mapToLong(indices -> indices.length).sum();
  }

  /** Keeps a line's shape at a zoom, and points every few pixels for the pointer to find. */
  private int[] thinned(Series series, int zoom) {
    Rectangle box = new Rectangle(placed.box().width * zoom, placed.box().height * zoom);
    Viewport large = Viewport.of(plot, box);
    IntStream shape =
        series.style() == Series.Style.POINTS
            ? IntStream.empty()
            : Arrays.stream(Thinning.line(large.x().at(series.x()), large.y().at(series.y())));
    int[] spread = onePerSquare(series.x(), series.y(), zoom > 1 ? 2 : 2 * DOT_SPACING);
    return IntStream.concat(shape, Arrays.stream(spread)).sorted().distinct().toArray();
  }

  private int[] onePerSquare(double[] x, double[] y, int side) {
    Rectangle box = new Rectangle(placed.box().width / side, placed.box().height / side);
    Viewport small = Viewport.of(plot, box);
    return Thinning.points(small.x().at(x), small.y().at(y), box);
  }

  private Object spots(Mark.Dots dots, PlotAxis colour) {
    int[] kept =
        dots.x().length > MOST_POINTS / panels
            ? onePerSquare(dots.x(), dots.y(), DOT_SPACING)
            : IntStream.range(0, dots.x().length).toArray();
    return Map.of(
        "label", valueLabel(colour),
        "x", along(plot.x(), Thinning.pick(dots.x(), kept)),
        "y", along(plot.y(), Thinning.pick(dots.y(), kept)),
        "values", numbers(Thinning.pick(dots.values(), kept), DIGITS),
        "names",
            dots.labels().isEmpty()
                ? List.of()
                : Arrays.stream(kept).mapToObj(dots.labels()::get).toList());
  }

  private Mark.Dots middles(Mark.Roads roads) {
    Mark.Links links = roads.segments();
    double[] x =
        IntStream.range(0, links.x0().length)
            .mapToDouble(k -> (links.x0()[k] + links.x1()[k]) / 2)
            .toArray();
    double[] y =
        IntStream.range(0, x.length)
            .mapToDouble(k -> (links.y0()[k] + links.y1()[k]) / 2)
            .toArray();
    int[] kept = onePerSquare(x, y, DOT_SPACING);
    return new Mark.Dots(
        Thinning.pick(x, kept),
        Thinning.pick(y, kept),
        Thinning.pick(roads.amounts(), kept),
        List.of());
  }

  /** For each row of pixels, where each run of one area ends, and its index; −1 is none. */
  private Object areas(Mark.Areas areas) {
    BufferedImage image =
        new BufferedImage(placed.box().width, placed.box().height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.translate(-placed.box().x, -placed.box().y);
    for (int k = 0; k < areas.rings().size(); k++) {
      graphics.setColor(new Color(k + 1));
      graphics.fill(view.area(areas.rings().get(k)));
    }
    graphics.dispose();
    int[] pixels = Quantiser.rgb(image);
    int width = image.getWidth();
    List<int[]> rows = new ArrayList<>();
    for (int start = 0; start < pixels.length; start += width) {
      IntStream.Builder runs = IntStream.builder();
      for (int column = 1; column <= width; column++) {
        if (column == width || pixels[start + column] != pixels[start + column - 1]) {
          runs.add(column).add(pixels[start + column - 1] - 1);
        }
      }
      rows.add(runs.build().toArray());
    }
    return Map.of("rows", rows, "names", areas.labels(), "values", numbers(areas.values(), DIGITS));
  }

  private static Object along(PlotAxis axis, double[] values) {
    return numbers(values, axis.dates() ? 11 : digits(axis, DIGITS));
  }

  /** A narrow range far from 0 needs more. */
  private static int digits(PlotAxis axis, int usual) {
    return Words.digitsFor(Math.max(-axis.low(), axis.high()), axis.high() - axis.low(), usual);
  }

  private static Object numbers(double[] values, int digits) {
    StringJoiner list = new StringJoiner(",", "[", "]");
    for (double value : values) {
      list.add(number(value, digits));
    }
    return new RawValue(list.toString());
  }

  /** Counts keep every digit. This is many times quicker than exact decimal rounding. */
  private static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "null";
    }
    double size = Math.abs(value);
    if (size < 1e-290 || (size < 1e15 && value == Math.rint(value))) {
      return size > 0 && size < 1 ? Words.number(value, digits) : Long.toString((long) value);
    }
    int exponent = (int) Math.floor(Math.log10(size)) - digits + 1;
    return Math.round(value / Math.pow(10, exponent)) + "e" + exponent;
  }
}
