package org.epifront.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.io.text.TimeColumn;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A value over time, for a parameter: v(t) = v<sub>k</sub> for t<sub>k</sub> ≤ t &lt;
 * t<sub>k+1</sub>.
 */
public final class Schedule extends Facade<StepFunction> {
  private Schedule(StepFunction steps) {
    super(steps);
  }

  /**
   * Each row's value holds from its time until the next. The earliest value also holds before its
   * time, and the latest for ever. Rows may come in any order. Dates count from the scenario's
   * {@code startingOn} or, without that, from the earliest one.
   */
  public static Schedule steps(Table table, String timeColumn, String valueColumn) {
    TimeColumn column = TimeColumn.of(table, timeColumn, TimeOrigin.NONE);
    double[] times =
        TableColumns.numbers(
            Table.create(DoubleColumn.create(column.name(), column.times())), column.name());
    double[] values = TableColumns.numbers(table, valueColumn);
    Integer[] order = IntStream.range(0, times.length).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(row -> times[row]));
    return new Schedule(
        new StepFunction(
            Arrays.stream(order).mapToDouble(row -> times[row]).toArray(),
            Arrays.stream(order).mapToDouble(row -> values[row]).toArray(),
            0,
            column.origin()));
  }

  @Override
  protected Page page() {
    return Page.of(
        new Page.Text(toString()),
        new Page.Rows(
            content
                .origin()
                .dated(
                    Table.create(
                        DoubleColumn.create("from t", content.times()),
                        DoubleColumn.create("value", content.values())),
                    "from t")));
  }

  @Override
  public String toString() {
    double[] times = content.times();
    String steps = times.length + (times.length == 1 ? " step" : " steps");
    return "Schedule of "
        + steps
        + ", the last at "
        + content.origin().title(times[times.length - 1]);
  }
}
