package org.epifront.internal.figure.view;

import java.util.List;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.simulate.events.Firing;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.run.FrameTimes;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What happened in a run: the amounts of a named flow, and the events. */
public final class RunTables {
  private static final int MOST_INTERVALS = 1_000_000;

  private RunTables() {}

  /** Gives a named flow's amount in each whole interval, in all or by place. */
  public static Table incidence(Trajectory run, String flow, double interval, boolean byPlace) {
    requireNamed(run.bindings().typed().model(), flow);
    double[] ends =
        FrameTimes.ends(
            run.solution().until(), Require.positive(interval, "interval"), MOST_INTERVALS);
    TidyRows rows = TidyRows.of(run.bindings()).within(flow);
    Mesh mesh = run.problem().meshOfResult(flow);
    Require.memory(
        ends.length * (byPlace ? mesh.size() : 1.0),
        100 * rows.groups().count(),
        "Use a longer interval.");
    DoubleColumn amounts = DoubleColumn.create(flow);
    double[][] before = {new double[0]};
    run.visit(
        ends,
        (state, k) -> {
          double[] sums =
              rows.column(
                      flow,
                      name ->
                          byPlace ? state.values(name).clone() : new double[] {state.total(name)})
                  .asDoubleArray();
          double noise = -1e-12 * Vectors.largest(sums);
          for (int row = 0; row < sums.length; row++) {
            double amount = sums[row] - (k == 0 ? 0 : before[0][row]);
            // A count that has stopped may still wobble in its last digits.
            amounts.append(amount < 0 && amount > noise ? 0 : amount);
          }
          before[0] = sums;
        });
    Table places = byPlace ? FrameTables.places("", mesh.habitat(), mesh) : Table.create();
    return FrameTables.overTime(
        "incidence", run.bindings().origin(), ends, places, rows, List.of(amounts));
  }

  private static void requireNamed(ModelSpec model, String flow) {
    if (!model.counters().contains(IndexedName.baseOf(Require.value(flow, "name of a flow")))) {
      throw Words.refusal(
          "No flow is named %s. Name one as in infection(\"S\", \"I\", rate).named(\"cases\").%s",
          Words.quote(flow),
          model.counters().isEmpty() ? "" : " " + Words.suggestion(flow, model.counters()));
    }
  }

  public static Table events(Trajectory run) {
    History history = run.solution().history();
    List<Firing> firings = history.noteworthy();
    Table events =
        ResultTables.of(
            "events",
            DoubleColumn.create("t", firings.stream().mapToDouble(Firing::time)),
            StringColumn.create(
                "event", firings.stream().map(firing -> history.trigger(firing).label())));
    return run.bindings().origin().dated(events, "t");
  }
}
