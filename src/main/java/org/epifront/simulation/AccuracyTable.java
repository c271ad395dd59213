package org.epifront.simulation;

import org.epifront.internal.simulate.measure.Fronts;
import org.epifront.internal.simulate.run.ErrorEstimate;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Tabulates the errors of a run's final totals and front. */
final class AccuracyTable {
  private final StringColumn quantities = StringColumn.create("quantity");
  private final DoubleColumn values = DoubleColumn.create("value");
  private final DoubleColumn errors = DoubleColumn.create("error");
  private final DoubleColumn shares = DoubleColumn.create("relative error");

  private AccuracyTable() {}

  static Table of(Trajectory run) {
    AccuracyTable table = new AccuracyTable();
    Solution solution = run.solution();
    ErrorEstimate estimate = run.estimate();
    ModelSpec model = run.bindings().model();
    int last = solution.times().length - 1;
    for (String name : run.bindings().typed().model().compartments()) {
      double error =
          run.bindings().expansion().partsOf(name).stream()
              .mapToDouble(part -> estimate.ofTotal(solution, model.indexOf(part), last))
              .sum();
      table.add("total " + name, run.totals(name)[last], error);
    }
    if (Fronts.existIn(run)) {
      Fronts fronts = new Fronts(run, Double.NaN);
      double front = fronts.position(solution, solution.last());
      double gap = Math.abs(front - fronts.position(estimate.other(), estimate.other().last()));
      if (!Double.isNaN(gap)) {
        table.add("front", front, estimate.factor() * gap);
      }
    }
    return ResultTables.of(
        "accuracy at the end", table.quantities, table.values, table.errors, table.shares);
  }

  private void add(String quantity, double value, double error) {
    quantities.append(quantity);
    values.append(value);
    errors.append(error);
    shares.append(error == 0 ? 0 : error / Math.max(Math.abs(value), error));
  }
}
