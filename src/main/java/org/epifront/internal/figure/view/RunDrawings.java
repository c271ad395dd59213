package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.epifront.internal.figure.model.AnimationSpec;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.ModelSpec;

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
    ModelSpec model = run.bindings().model();
    return Arrays.stream(run.solution().states())
        .skip(1)
        .mapToDouble(
            state -> Families.highest(Families.sum(compartments, c -> state[model.indexOf(c)])))
        .max()
        .orElse(0);
  }

  private Drawing totals(List<String> compartments) {
    List<Series> curves = new ArrayList<>();
    Families.of(compartments, members -> Families.highest(totalOf(members)))
        .forEach(
            (name, members) ->
                curves.add(Series.line(name, run.solution().times(), totalOf(members))));
    return Plot.ofSeries(
        PlotAxis.of("t"),
        PlotAxis.of(compartments.size() == 1 ? "total " + compartments.get(0) : "total"),
        List.copyOf(curves));
  }

  private double[] totalOf(List<String> compartments) {
    return Families.sum(
        compartments, c -> run.solution().totals()[run.bindings().model().indexOf(c)]);
  }

  private Drawing spaceAndTime(String compartment) {
    Solution solution = run.solution();
    int index = run.bindings().model().indexOf(compartment);
    Mesh mesh = run.problem().mesh();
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
            later * solution.states()[frame][index][place]
                + (1 - later) * solution.states()[frame - 1][index][place];
      }
    }
    double left = mesh.x(0) - step / 2;
    Mark field =
        new Mark.Field(left, left + columns * step, 0, solution.until(), columns, MOST_ROWS, cells);
    double high = highest(List.of(compartment));
    return Plot.ofMarks(
        PlotAxis.of(mesh.habitat().shape().axisLabel("x")),
        PlotAxis.of("t"),
        PlotAxis.of(compartment).between(0, high > 0 ? high : Double.NaN),
        List.of(field));
  }
}
