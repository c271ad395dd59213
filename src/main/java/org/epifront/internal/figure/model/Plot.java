package org.epifront.internal.figure.model;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;

/**
 * One pair of axes and all that is on it.
 *
 * @param equalScales whether x and y have one scale, unless that would leave a sliver
 * @param bars a group for each name along x; each series has a y per name, and its x is unused
 * @param projection turns a user's longitude and latitude into x and y, on a map in km
 */
public record Plot(
    String title,
    PlotAxis x,
    PlotAxis y,
    PlotAxis colour,
    boolean equalScales,
    List<Mark> marks,
    List<Series> bars,
    List<Series> series,
    List<Annotation> annotations,
    Projection projection)
    implements Drawing {

  public static Plot ofSeries(PlotAxis x, PlotAxis y, List<Series> series) {
    return new Plot(
        "", x, y, PlotAxis.of(""), false, List.of(), List.of(), series, List.of(), Projection.NONE);
  }

  public static Plot ofBars(PlotAxis names, PlotAxis values, List<Series> bars) {
    return new Plot(
        "",
        names,
        values,
        PlotAxis.of(""),
        false,
        List.of(),
        bars,
        List.of(),
        List.of(),
        Projection.NONE);
  }

  public static Plot ofMarks(PlotAxis x, PlotAxis y, PlotAxis colour, List<Mark> marks) {
    return new Plot(
        "", x, y, colour, false, marks, List.of(), List.of(), List.of(), Projection.NONE);
  }

  /** Refuses panels, where one pair of axes is needed. */
  public static Plot of(Drawing drawing) {
    if (drawing instanceof Plot plot) {
      return plot;
    }
    throw new IllegalArgumentException(
        "This figure has several panels, and a single one is needed here. Use the figures that the"
            + " panels were made from.");
  }

  @Override
  public Plot map(UnaryOperator<Plot> change) {
    return change.apply(this);
  }

  @Override
  public List<Drawing> parts() {
    return List.of(this);
  }

  @Override
  public String describe() {
    String subject;
    if (marks.isEmpty()) {
      List<String> names =
          barsAndSeries().stream().map(Series::name).filter(n -> !n.isEmpty()).distinct().toList();
      subject =
          (names.isEmpty() ? y.label() : Words.list(names))
              + (x.label().isEmpty() ? "" : " against " + x.label());
    } else {
      subject =
          colour.label()
              + (x.label().isEmpty() ? " on a map" : " over " + x.label() + " and " + y.label());
    }
    return title.isEmpty() ? subject : title + " (" + subject + ")";
  }

  @Override
  public Plot titled(String text) {
    return new Plot(text, x, y, colour, equalScales, marks, bars, series, annotations, projection);
  }

  public Plot withX(PlotAxis axis) {
    return new Plot(
        title, axis, y, colour, equalScales, marks, bars, series, annotations, projection);
  }

  public Plot withY(PlotAxis axis) {
    return new Plot(
        title, x, axis, colour, equalScales, marks, bars, series, annotations, projection);
  }

  public Plot withColour(PlotAxis axis) {
    return new Plot(title, x, y, axis, equalScales, marks, bars, series, annotations, projection);
  }

  public Plot withEqualScales() {
    return new Plot(title, x, y, colour, true, marks, bars, series, annotations, projection);
  }

  /** Shows curves over time against dates, if there is a calendar. */
  public Plot datedAlongX(TimeOrigin origin) {
    if (!origin.isDated()) {
      return this;
    }
    double zero = origin.epochDay();
    return new Plot(
        title,
        PlotAxis.ofDates("date"),
        y,
        colour,
        equalScales,
        marks,
        bars,
        series.stream().map(curve -> curve.moved(zero)).toList(),
        annotations.stream().map(note -> note.moved(zero, 0)).toList(),
        projection);
  }

  public Plot dashed() {
    List<Series> changed = series.stream().map(Series::dashed).toList();
    return new Plot(
        title, x, y, colour, equalScales, marks, bars, changed, annotations, projection);
  }

  public Plot named(List<String> names) {
    List<Series> all = barsAndSeries();
    if (names.size() != all.size()) {
      throw Words.refusal(
          "The figure has %s series, but the names number %s. Give one name for each; \"\" keeps a"
              + " series out of the legend.",
          all.size(), names.size());
    }
    List<Series> renamed =
        IntStream.range(0, all.size()).mapToObj(i -> all.get(i).named(names.get(i))).toList();
    return new Plot(
        title,
        x,
        y,
        colour,
        equalScales,
        marks,
        renamed.subList(0, bars.size()),
        renamed.subList(bars.size(), all.size()),
        annotations,
        projection);
  }

  public Plot plus(Plot other) {
    return new Plot(
        title.isEmpty() ? other.title : title,
        x.merged(other.x),
        y.merged(other.y),
        colour.merged(other.colour),
        equalScales || other.equalScales,
        joined(marks, other.marks),
        joined(bars, other.bars),
        joined(series, other.series),
        joined(annotations, other.annotations),
        projection.isGeographic() ? projection : other.projection);
  }

  public Plot projectedBy(Projection map) {
    return new Plot(title, x, y, colour, equalScales, marks, bars, series, annotations, map);
  }

  public Plot annotated(List<Annotation> more) {
    return new Plot(
        title,
        x,
        y,
        colour,
        equalScales,
        marks,
        bars,
        series,
        joined(annotations, more),
        projection);
  }

  public Plot withMarks(List<Mark> others) {
    return new Plot(
        title, x, y, colour, equalScales, others, bars, series, annotations, projection);
  }

  public List<Series> barsAndSeries() {
    return joined(bars, series);
  }

  /** Whether a field or tiles cover the axes from edge to edge. */
  public boolean filled() {
    return marks.stream()
        .anyMatch(mark -> mark instanceof Mark.Field || mark instanceof Mark.Tiles);
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
