package org.epifront.plot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.epifront.internal.figure.model.AnimationSpec;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Contours;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.Table;

/**
 * Draws any table. Columns are given by name, and x may hold numbers, dates or text. Missing and
 * infinite values leave gaps. A figure copies what it needs, so the table may change afterwards.
 *
 * <pre>{@code
 * Charts.lines(table, "d", "theory").plus(Charts.errorBars(table, "d", "simulated", "error")).logX()
 * }</pre>
 */
public final class Charts {
  private static final int MOST_SERIES = 1000;
  private static final int MOST_BARS = 2000;
  private static final int MOST_PANELS = 36;
  private static final int MOST_FRAMES = 2000;

  private Charts() {}

  /**
   * A line for each y column, joining the rows in order; with none named, for every numeric one.
   */
  public static Figure lines(Table table, String x, String... y) {
    return curves(table, x, y, Series.Style.LINE);
  }

  /**
   * The curve of a formula in x, written as in a model: {@code Charts.function("2 * sqrt(x - 1)",
   * 1, 3)}. Where the formula has no value, the curve has a gap. Over positive x it also suits
   * {@link Figure#logX}.
   */
  public static Figure function(String formulaInX, double from, double to) {
    return new Figure(FormulaCurve.of(formulaInX, from, to));
  }

  /** A level line, as {@link #function(String, double, double)} draws a constant. */
  public static Figure function(double value, double from, double to) {
    return new Figure(FormulaCurve.of(value, from, to));
  }

  /** Points for each y column; with none named, for every numeric one. */
  public static Figure points(Table table, String x, String... y) {
    return curves(table, x, y, Series.Style.POINTS);
  }

  /** Points with bars from y − error to y + error. */
  public static Figure errorBars(Table table, String x, String y, String error) {
    PlotColumn across = PlotColumn.of(table, x);
    PlotColumn up = PlotColumn.quantity(table, y);
    double[] errors = PlotColumn.quantity(table, error).values();
    Series series = new Series(y, across.values(), up.values(), Series.Style.POINTS, errors);
    return new Figure(Plot.ofSeries(across.axis(), up.axis(), List.of(series)));
  }

  /** A line for each value of the group column, in order of first appearance; at most 1,000. */
  public static Figure linesBy(Table table, String x, String y, String groupColumn) {
    PlotColumn across = PlotColumn.of(table, x);
    PlotColumn up = PlotColumn.quantity(table, y);
    List<String> groups = PlotColumn.texts(table, groupColumn);
    Map<String, List<Integer>> rowsOf = new LinkedHashMap<>();
    for (int row = 0; row < groups.size(); row++) {
      rowsOf.computeIfAbsent(groups.get(row), unused -> new ArrayList<>()).add(row);
    }
    requireAtMost(
        MOST_SERIES,
        rowsOf.size(),
        "lines",
        "Group by a column with fewer values, or use Charts.heatmap.");
    PlotColumn group = PlotColumn.of(table, groupColumn);
    List<String> numbers =
        Words.distinctNumbers(
            rowsOf.values().stream().mapToDouble(rows -> group.values()[rows.get(0)]).toArray());
    List<Series> series = new ArrayList<>();
    rowsOf.forEach(
        (text, rows) -> {
          String name = text;
          if (text.isEmpty()) {
            name = "no " + groupColumn;
          } else if (group.axis().numeric()) {
            name = groupColumn + " = " + numbers.get(series.size());
          }
          double[] xs = rows.stream().mapToDouble(row -> across.values()[row]).toArray();
          double[] ys = rows.stream().mapToDouble(row -> up.values()[row]).toArray();
          series.add(Series.line(name, xs, ys));
        });
    return new Figure(Plot.ofSeries(across.axis(), up.axis(), List.copyOf(series)));
  }

  /** A group of bars for each row, at most 2,000; with no value named, of every numeric column. */
  public static Figure bars(Table table, String name, String... value) {
    List<String> names = PlotColumn.texts(table, name);
    requireAtMost(
        MOST_BARS, names.size(), "groups of bars", "Filter the table, or use Charts.lines.");
    List<String> columns = valueColumns(table, name, value);
    List<Series> series =
        columns.stream()
            .map(column -> Series.bars(column, PlotColumn.quantity(table, column).values()))
            .toList();
    return new Figure(
        Plot.ofBars(PlotAxis.ofNames(name, names), PlotAxis.of(valueLabel(columns)), series));
  }

  /**
   * A coloured tile for each row. Rows may come in any order, leave gaps and be unevenly spaced. An
   * axis whose values grow by a steady factor, tenfold or more in all, is logarithmic.
   */
  public static Figure heatmap(Table table, String x, String y, String value) {
    TidyGrid grid = TidyGrid.of(table, x, y, value);
    return new Figure(Plot.ofMarks(grid.x(), grid.y(), grid.value(), List.of(grid.tiles())));
  }

  /**
   * The curve on which the value equals {@code level}, to lay over a {@link #heatmap} of the same
   * rows with {@link Figure#plus}. It is empty if the level is never crossed.
   */
  public static Figure contour(Table table, String x, String y, String value, double level) {
    Require.finite(level, "contour's level");
    TidyGrid grid = TidyGrid.of(table, x, y, value);
    Series curve =
        Contours.of(
            value + " = " + Words.number(level),
            grid.tiles(),
            level,
            grid.x().log(),
            grid.y().log());
    return new Figure(Plot.ofSeries(grid.x(), grid.y(), List.of(curve)));
  }

  /** A dot for each row, coloured by its value. For a map, add {@link Figure#equalScales}. */
  public static Figure dots(Table table, String x, String y, String value) {
    PlotColumn across = PlotColumn.of(table, x);
    PlotColumn up = PlotColumn.of(table, y);
    PlotColumn colour = PlotColumn.quantity(table, value);
    Mark dots = new Mark.Dots(across.values(), up.values(), colour.values(), List.of());
    return new Figure(Plot.ofMarks(across.axis(), up.axis(), colour.axis(), List.of(dots)));
  }

  /** Figures side by side: up to three in a row, four as a square, 36 at most. */
  public static Figure panels(Figure... figures) {
    return panels(Panels.usualColumns(Require.value(figures, "figure").length), figures);
  }

  /** Figures in rows of {@code columns}; 36 at most. */
  public static Figure panels(int columns, Figure... figures) {
    List<Drawing> panels = Require.all(figures, "figure").stream().map(Facades::open).toList();
    if (panels.isEmpty() || columns < 1) {
      throw Words.refusal(
          "Cannot arrange %s figures in %s columns. Give at least one of each.",
          panels.size(), columns);
    }
    Panels grid = new Panels("", panels, columns);
    requireAtMost(
        MOST_PANELS, grid.plots().size(), "panels", "Use Charts.animate, or several figures.");
    return new Figure(grid);
  }

  /**
   * A frame for each value, at most 2,000. The figures are made at once, and share the ranges that
   * they do not set themselves.
   */
  public static Animation animate(String label, double[] values, DoubleFunction<Figure> figure) {
    Require.value(label, "label");
    Require.value(figure, "function that makes the figures");
    double[] times = Require.value(values, "array of values").clone();
    requireAtMost(MOST_FRAMES, times.length, "frames", "Give fewer values.");
    List<Drawing> frames = new ArrayList<>();
    try (Progress progress = Progress.start("Making frames")) {
      for (double time : times) {
        frames.add(
            Facades.open(
                Require.value(
                    figure.apply(time), "figure for " + label + " = " + Words.number(time))));
        progress.update(frames.size() / (double) times.length);
      }
    }
    return new Animation(new AnimationSpec(label, times, Ranges.shared(frames)::get));
  }

  private static Figure curves(Table table, String x, String[] y, Series.Style style) {
    PlotColumn across = PlotColumn.of(table, x);
    List<String> columns = valueColumns(table, x, y);
    List<Series> series = new ArrayList<>();
    boolean dates = true;
    for (String column : columns) {
      PlotColumn up = PlotColumn.quantity(table, column);
      dates &= up.axis().dates();
      series.add(new Series(column, across.values(), up.values(), style, null));
    }
    String label = valueLabel(columns);
    return new Figure(
        Plot.ofSeries(
            across.axis(),
            dates ? PlotAxis.ofDates(label) : PlotAxis.of(label),
            List.copyOf(series)));
  }

  private static List<String> valueColumns(Table table, String key, String[] named) {
    List<String> columns = Require.all(named, "column name");
    if (columns.isEmpty()) {
      columns = PlotColumn.numericNames(table).stream().filter(name -> !name.equals(key)).toList();
    }
    if (columns.isEmpty()) {
      throw Words.refusal(
          "The table has no column of numbers to draw against %s. Its columns are: %s.",
          Words.quote(key), Words.list(table.columnNames()));
    }
    requireAtMost(MOST_SERIES, columns.size(), "series", "Name the columns to draw.");
    return columns;
  }

  private static String valueLabel(List<String> columns) {
    String joined = String.join(", ", columns);
    return columns.size() == 1 || joined.length() <= 24 ? joined : "value";
  }

  private static void requireAtMost(int most, int count, String what, String remedy) {
    if (count > most) {
      throw new IllegalArgumentException(
          "Cannot draw " + count + " " + what + ": the limit is " + most + ". " + remedy);
    }
  }
}
