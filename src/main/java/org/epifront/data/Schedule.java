package org.epifront.data;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.epifront.internal.facade.Facade;
import org.epifront.internal.facade.Page;
import org.epifront.internal.layer.Columns;
import org.epifront.internal.layer.Steps;
import org.epifront.internal.text.Words;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A value over time, for a parameter: v(t) = v<sub>k</sub> for t<sub>k</sub> ≤ t &lt;
 * t<sub>k+1</sub>.
 */
public final class Schedule extends Facade<Steps> {
  private Schedule(Steps steps) {
    super(steps);
  }

  /**
   * Each row's value holds from its time until the next. The earliest value also holds before its
   * time, and the latest for ever. Rows may come in any order. Dates count as days since the
   * earliest one.
   */
  public static Schedule steps(Table table, String timeColumn, String valueColumn) {
    double[] times = times(table, timeColumn);
    double[] values = Columns.numbers(table, valueColumn);
    int[] order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> times[row]))
            .mapToInt(row -> row)
            .toArray();
    return new Schedule(
        new Steps(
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
    return "Schedule of "
        + times.length
        + (times.length == 1 ? " step" : " steps")
        + ", the last at t = "
        + Words.number(times[times.length - 1]);
  }

  private static double[] times(Table table, String timeColumn) {
    Column<?> column = Columns.find(table, timeColumn);
    if (!(column instanceof DateColumn || column instanceof DateTimeColumn)) {
      return Columns.numbers(table, timeColumn);
    }
    DoubleColumn seconds = DoubleColumn.create(column.name(), column.size());
    for (int row = 0; row < column.size(); row++) {
      if (!column.isMissing(row)) {
        Object cell = column.get(row);
        LocalDateTime moment =
            cell instanceof LocalDate date ? date.atStartOfDay() : (LocalDateTime) cell;
        seconds.set(row, (double) moment.toEpochSecond(ZoneOffset.UTC));
      }
    }
    double[] moments = Columns.numbers(Table.create(seconds), column.name());
    double first = Arrays.stream(moments).min().orElse(0);
    return Arrays.stream(moments).map(moment -> (moment - first) / 86_400).toArray();
  }
}
