package org.epifront.plot;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.player.Viewer;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.figure.xchart.XCharts;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.Words;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;

/**
 * A picture that shows itself when it ends a notebook cell. There the pointer reads values, a drag
 * zooms curves, and a click on the legend hides one. It is immutable: each adjustment returns a new
 * figure. On a figure of several panels, an adjustment other than the title applies to each.
 */
public final class Figure extends Facade<Drawing> {
  static {
    Facades.register(Figure.class, Figure::new);
  }

  private static final int MOST_MARKS = 2000;

  Figure(Drawing drawing) {
    super(drawing);
  }

  /** Sets the title. */
  public Figure title(String title) {
    return new Figure(content.titled(Require.value(title, "title")));
  }

  /** Labels the axes. */
  public Figure labels(String x, String y) {
    Require.value(x, "label of x");
    Require.value(y, "label of y");
    return changed(plot -> plot.withX(plot.x().labelled(x)).withY(plot.y().labelled(y)));
  }

  /** Labels the axes and the colour bar. */
  public Figure labels(String x, String y, String colour) {
    Require.value(colour, "label of the colour bar");
    return labels(x, y).changed(plot -> plot.withColour(plot.colour().labelled(colour)));
  }

  /** Makes x logarithmic, leaving out values that are not positive. */
  public Figure logX() {
    return changed(plot -> plot.withX(plot.x().logarithmic()));
  }

  /** Makes y logarithmic, leaving out values that are not positive. */
  public Figure logY() {
    return changed(plot -> plot.withY(plot.y().logarithmic()));
  }

  /** Makes the colour scale logarithmic; values that are not positive turn grey. */
  public Figure logColour() {
    return changed(plot -> plot.withColour(plot.colour().logarithmic()));
  }

  /** Shows x from {@code low} to {@code high}. A bound that is NaN or infinite follows the data. */
  public Figure xRange(double low, double high) {
    requireRange("xRange", low, high);
    return changed(plot -> plot.withX(bounded(plot.x(), low, high)));
  }

  /** Shows y from {@code low} to {@code high}. A bound that is NaN or infinite follows the data. */
  public Figure yRange(double low, double high) {
    requireRange("yRange", low, high);
    return changed(plot -> plot.withY(bounded(plot.y(), low, high)));
  }

  /** Spreads the colours from {@code low} to {@code high}; values beyond take the end's colour. */
  public Figure colourRange(double low, double high) {
    requireRange("colourRange", low, high);
    return changed(plot -> plot.withColour(bounded(plot.colour(), low, high)));
  }

  /** Renames the series, in order. An empty name keeps a series out of the legend. */
  public Figure named(String... seriesNames) {
    List<String> names = Require.all(seriesNames, "series name");
    return changed(plot -> plot.named(names));
  }

  /** Dashes every line. */
  public Figure dashed() {
    return changed(Plot::dashed);
  }

  /** Gives x and y the same scale, so that a circle is round, unless that would leave a sliver. */
  public Figure equalScales() {
    return changed(Plot::withEqualScales);
  }

  /**
   * Gives all panels one scale, so that they can be compared: the same colours on maps, and the
   * same axes on curves. Call it after {@link #logY} and the like.
   */
  public Figure sharedScale() {
    return new Figure(Ranges.common(content));
  }

  /** Draws a dashed line across the figure at y, such as a threshold. The label may be empty. */
  public Figure horizontal(double y, String label) {
    return annotated(
        new Annotation(Double.NaN, Require.finite(y, "height of a line"), text(label)));
  }

  /** Draws a dashed line up the figure at x. For a date, give {@code date.toEpochDay()}. */
  public Figure vertical(double x, String label) {
    return annotated(
        new Annotation(Require.finite(x, "position of a line"), Double.NaN, text(label)));
  }

  /**
   * Marks and labels a point. On the map of a region in degrees, x and y are longitude and
   * latitude.
   *
   * @throws IllegalArgumentException if the figure is a map or a heat map, and the point is off it
   */
  public Figure mark(double x, double y, String label) {
    Require.finite(x, "x of a mark");
    Require.finite(y, "y of a mark");
    Figure marked = changed(plot -> plot.annotated(List.of(located(plot, x, y, label))));
    if (marked.content.plots().stream().noneMatch(Ranges::coversLastAnnotation)) {
      throw Words.refusal(
          "The point (%s, %s) of %s is off the map. Give x before y, or on a region in degrees the"
              + " longitude before the latitude.",
          x, y, Words.quote(label));
    }
    return marked;
  }

  /**
   * Marks a point for each row of a table, such as one of towns. Rows that are off a map are left
   * out; of more than 40, the first get their labels where there is room.
   *
   * @param x the column of x, or of longitude on the map of a region in degrees
   * @param y the column of y, or of latitude
   * @param label the column of labels
   */
  public Figure mark(Table points, String x, String y, String label) {
    double[] across = PlotColumn.quantity(points, x).values();
    double[] up = PlotColumn.quantity(points, y).values();
    List<String> labels = PlotColumn.texts(points, label);
    Require.count(labels.size(), 0, MOST_MARKS, "marks");
    return changed(
        plot ->
            plot.annotated(
                IntStream.range(0, up.length)
                    .filter(row -> Double.isFinite(across[row] + up[row]))
                    .mapToObj(row -> located(plot, across[row], up[row], labels.get(row)))
                    .toList()));
  }

  private static Annotation located(Plot plot, double x, double y, String label) {
    Projection map = plot.projection();
    double[] at = map.isGeographic() ? map.project(x, y) : new double[] {x, y};
    return new Annotation(at[0], at[1], text(label));
  }

  private static String text(String label) {
    return Require.value(label, "label");
  }

  private Figure annotated(Annotation annotation) {
    return changed(plot -> plot.annotated(List.of(annotation)));
  }

  /**
   * Lays another figure over this one: curves on curves, or curves and points on a map. The title,
   * labels and ranges are this figure's, where it has them. A line and points of the same name
   * share a colour, which pairs theory with simulation.
   */
  public Figure plus(Figure other) {
    Plot overlay = Plot.of(Require.value(other, "figure to overlay").content);
    return changed(plot -> plot.plus(overlay));
  }

  /**
   * A new XChart chart of the same data: an {@code XYChart} for curves and points, a {@code
   * CategoryChart} for bars, a {@code HeatMapChart} for a heat map or a field. It keeps the
   * annotations. Changing it does not change this figure.
   *
   * @throws IllegalStateException for several panels, or a map of dots or areas
   */
  public Chart<?, ?> chart() {
    return XCharts.of(content);
  }

  /**
   * Saves by the path's extension: {@code .png}, at twice the size shown in a notebook; {@code
   * .svg}; or {@code .html}, one page that answers the pointer as a notebook does.
   */
  public void save(Path path) {
    Viewer.save(content, Require.value(path, "path"));
  }

  /** Saves as {@link #save(Path)} does. */
  public void save(String path) {
    save(TypedPath.of(path));
  }

  @Override
  protected Page page() {
    return Page.of(Viewer.of(content));
  }

  @Override
  public String toString() {
    return "Figure: " + content.describe();
  }

  private Figure changed(UnaryOperator<Plot> change) {
    return new Figure(content.map(change));
  }

  private static PlotAxis bounded(PlotAxis axis, double low, double high) {
    if (!axis.names().isEmpty()) {
      throw Words.refusal(
          "The axis %s holds names, so it takes no range. Filter the table's rows instead.",
          Words.quote(axis.label()));
    }
    return axis.between(low, high);
  }

  private static void requireRange(String call, double low, double high) {
    if (low >= high) {
      throw Words.refusal(
          "%s(%s, %s) is empty. Give the lower bound first, then a greater one.", call, low, high);
    }
  }
}
