package org.epifront.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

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
   * time, and the latest for ever. Rows may come in any order. Dates count as days since the
   * earliest one.
   */
  public static Schedule steps(Table table, String timeColumn, String valueColumn) {
    double[] times = times(table, timeColumn);
    double[] values = TableColumns.numbers(table, valueColumn);
    Integer[] order = IntStream.range(0, times.length).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(row -> times[row]));
    return new Schedule(
        new StepFunction(
            Arrays.stream(order).mapToDouble(row -> times[row]).toArray(),
            Arrays.stream(order).mapToDouble(row -> values[row]).toArray()));
  }

  @Override
  protected Page page() {
    return Page.of(
        new Page.Text(toString()),
        new Page.Rows(
            Table.create(
                DoubleColumn.create("from t", content.times()),
                DoubleColumn.create("value", content.values()))));
  }

  @Override
  public String toString() {
    double[] times = content.times();
    String steps = times.length + (times.length == 1 ? " step" : " steps");
    return "Schedule of " + steps + ", the last at t = " + Words.number(times[times.length - 1]);
  }

  private static double[] times(Table table, String timeColumn) {
    Column<?> column = TableColumns.find(table, timeColumn);
    return TableColumns.isCalendar(column)
        ? TableColumns.numbers(
            Table.create(DoubleColumn.create(column.name(), TableColumns.days(column))),
            column.name())
        : TableColumns.numbers(table, timeColumn);
  }
}
