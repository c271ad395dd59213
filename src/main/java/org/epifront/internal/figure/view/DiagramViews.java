package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.AliasedTable;
import org.epifront.internal.support.table.ResultTables;
import org.epifront.internal.theory.branch.Diagram;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A bifurcation diagram as tables and as a figure. */
public record DiagramViews(Diagram diagram) {
  /** Lists the user's compartments that it holds. */
  private List<String> shown() {
    return diagram.bindings().expansion().compartmentsOf(diagram.names());
  }

  private double[] means(String name, List<Diagram.State> states) {
    Reading reading = Reading.of(diagram.bindings(), name);
    int[] parts =
        reading.compartments().stream()
            .mapToInt(diagram.names()::indexOf)
            .filter(index -> index >= 0)
            .toArray();
    if (!reading.isPlainSum()
        || (parts.length == 0 && !shown().contains(IndexedName.baseOf(name)))) {
      throw Words.refusal(
          "A branch holds the compartments on which a rate depends, and %s is not one. Choose from"
              + " %s.",
          name, Words.list(shown()));
    }
    return states.stream()
        .mapToDouble(state -> StatUtils.sum(Vectors.pick(state.means(), parts)))
        .toArray();
  }

  public Table states() {
    List<Diagram.State> states = diagram.branches().stream().flatMap(List::stream).toList();
    IntColumn numbers = IntColumn.create("branch");
    for (int k = 0; k < diagram.branches().size(); k++) {
      Collections.nCopies(diagram.branches().get(k).size(), k + 1).forEach(numbers::append);
    }
    BooleanColumn stable = BooleanColumn.create("stable");
    states.forEach(state -> stable.append(state.stable()));
    TidyRows rows = TidyRows.of(diagram.bindings());
    List<Column<?>> keys =
        rows.keys(
            Table.create(
                numbers,
                stable,
                StringColumn.create("point", states.stream().map(Diagram.State::kind))));
    int groups = (int) diagram.bindings().expansion().groups().count();
    keys.add(
        0,
        DoubleColumn.create(
            diagram.range().name(),
            IntStream.range(0, groups * states.size())
                .mapToDouble(row -> states.get(row / groups).value())));
    List<Column<?>> values = new ArrayList<>();
    shown()
        .forEach(compartment -> values.add(rows.column(compartment, name -> means(name, states))));
    return AliasedTable.of("steady states", keys, values);
  }

  public Table points() {
    List<Diagram.Point> points = diagram.points();
    return ResultTables.of(
        "points along " + diagram.range().name(),
        StringColumn.create("point", points.stream().map(Diagram.Point::kind)),
        DoubleColumn.create("value", points.stream().mapToDouble(Diagram.Point::value)),
        DoubleColumn.create(
            "error",
            points.stream()
                .mapToDouble(point -> Double.parseDouble(Words.number(point.error(), 2)))));
  }

  /** Draws stable stretches solid and the others dashed, and marks the points. */
  public Drawing plot(String compartment) {
    Bindings bindings = diagram.bindings();
    List<Annotation> marks = new ArrayList<>();
    List<Diagram.State> all = diagram.branches().stream().flatMap(List::stream).toList();
    for (Diagram.Point point : diagram.points()) {
      all.stream()
          .filter(state -> state.kind().equals(point.kind()))
          .min(Comparator.comparingDouble(state -> Math.abs(state.value() - point.value())))
          .ifPresent(
              state ->
                  marks.add(
                      new Annotation(
                          state.value(), means(compartment, List.of(state))[0], point.kind())));
    }
    PlotAxis along = PlotAxis.of(diagram.range().name());
    return Plot.ofSeries(
            diagram.range().isLogarithmic() ? along.logarithmic() : along,
            PlotAxis.of((bindings.habitat().shape().isOnePlace() ? "" : "mean ") + compartment),
            Stream.of(true, false)
                .map(stable -> stretches(compartment, stable))
                .filter(series -> series.x().length > 0)
                .toList())
        .annotated(marks)
        .titled("steady states");
  }

  /** Joins all the stretches of one kind, with gaps between them. */
  private Series stretches(String compartment, boolean stable) {
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (List<Diagram.State> branch : diagram.branches()) {
      double[] means = means(compartment, branch);
      for (int k = 0; k < branch.size(); k++) {
        boolean goesOn = k + 1 < branch.size() && branch.get(k).stable() == stable;
        if (goesOn || (k > 0 && branch.get(k - 1).stable() == stable)) {
          x.add(branch.get(k).value());
          y.add(means[k]);
          if (!goesOn) {
            x.add(Double.NaN);
            y.add(Double.NaN);
          }
        }
      }
    }
    return new Series(
        stable ? "stable" : "unstable",
        x.build().toArray(),
        y.build().toArray(),
        stable ? Series.Style.LINE : Series.Style.DASHED,
        null);
  }
}
