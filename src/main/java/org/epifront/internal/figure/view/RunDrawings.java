package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.AnimationSpec;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.TimeOrigin;

/** Draws a whole run. */
public record RunDrawings(Trajectory run) {
  private static final int MOST_ROWS = 400;

  /** Draws totals where places have no order, space and time on a line, and a plane's last map. */
  public Drawing overview(List<String> compartments, String featured) {
    HabitatSpec habitat = run.bindings().habitat();
    if (habitat.isPlane()) {
      return new FrameDrawings(run.frame(run.solution().times().length - 1)).one(featured);
    }
    return habitat.dimension() > 0 ? spaceAndTime(featured) : totals(compartments);
  }

  /** Animates with scales that stay fixed. */
  public AnimationSpec film(Function<FrameDrawings, Drawing> draw) {
    Map<List<String>, Double> tops = new ConcurrentHashMap<>();
    return new AnimationSpec(
        "t",
        run.solution().times(),
        index ->
            draw.apply(
                new FrameDrawings(
                    run.frame(index), names -> tops.computeIfAbsent(names, this::highest))));
  }

  /** Leaves out the first frame, since a seed in one cell would dwarf all that follows. */
  private double highest(List<String> compartments) {
    return IntStream.range(1, run.solution().times().length)
        .mapToDouble(k -> Families.highest(Families.sum(compartments, run.frame(k).drawn()::of)))
        .max()
        .orElse(0);
  }

  private Drawing totals(List<String> compartments) {
    List<Series> curves = new ArrayList<>();
    Families.of(compartments, members -> Families.highest(totalOf(members)))
        .forEach(
            (name, members) ->
                curves.add(Series.line(name, run.solution().times(), totalOf(members))));
    return overTime(compartments.size() == 1 ? "total " + compartments.get(0) : "total", curves);
  }

  private Drawing overTime(String label, List<Series> curves) {
    return Plot.ofSeries(PlotAxis.of("t"), PlotAxis.of(label), List.copyOf(curves))
        .annotated(events(true))
        .datedAlongX(run.bindings().origin());
  }

  private List<Annotation> events(boolean alongX) {
    History history = run.solution().history();
    EventLines events = new EventLines(alongX);
    history
        .noteworthy()
        .forEach(firing -> events.add(firing.time(), history.trigger(firing).label()));
    return events.lines;
  }

  /** Draws a compartment's total in each group of a grouping, on any habitat. */
  public Drawing split(String compartment, String grouping) {
    List<Series> curves = new ArrayList<>();
    GroupSplit.names(run.bindings(), compartment, grouping)
        .forEach(
            (label, name) ->
                curves.add(Series.line(label, run.solution().times(), run.totals(name))));
    return overTime("total " + compartment, curves);
  }

  private double[] totalOf(List<String> compartments) {
    return Families.sum(compartments, run::totals);
  }

  private Drawing spaceAndTime(String compartment) {
    Solution solution = run.solution();
    double[][] frames =
        IntStream.range(0, solution.times().length)
            .mapToObj(k -> run.frame(k).drawn().of(compartment))
            .toArray(double[][]::new);
    Mesh mesh = run.problem().mesh().drawn();
    double step = mesh.spacing().x();
    int columns = mesh.cell(mesh.size() - 1) - mesh.cell(0) + 1;
    double[] times = solution.times();
    double[] cells = new double[MOST_ROWS * columns];
    Arrays.fill(cells, Double.NaN);
    for (int row = 0, frame = 1; row < MOST_ROWS; row++) {
      double time = (row + 0.5) / MOST_ROWS * solution.until();
      while (times[frame] < time) {
        frame++;
      }
      double later = (time - times[frame - 1]) / (times[frame] - times[frame - 1]);
      for (int place = 0; place < mesh.size(); place++) {
        cells[row * columns + mesh.cell(place) - mesh.cell(0)] =
            later * frames[frame][place] + (1 - later) * frames[frame - 1][place];
      }
    }
    double left = mesh.x(0) - step / 2;
    TimeOrigin origin = run.bindings().origin();
    double zero = origin.isDated() ? origin.epochDay() : 0;
    Mark field =
        new Mark.Field(
            left, left + columns * step, zero, zero + solution.until(), columns, MOST_ROWS, cells);
    double high = highest(List.of(compartment));
    return Plot.ofMarks(
            PlotAxis.of(mesh.habitat().shape().axisLabel("x")),
            origin.isDated() ? PlotAxis.ofDates("date") : PlotAxis.of("t"),
            PlotAxis.of(compartment).between(0, high > 0 ? high : Double.NaN),
            List.of(field))
        .annotated(events(false).stream().map(line -> line.moved(0, zero)).toList());
  }
}
