package org.epifront.plot;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A copy of a table's column as numbers, NaN where missing, and the axis that shows them. */
record PlotColumn(PlotAxis axis, double[] values) {
  private static final double MILLIS_PER_DAY = 86_400_000;

  /** Reads numbers, dates, or names, which count from 0 in order of first appearance. */
  static PlotColumn of(Table table, String name) {
    Column<?> column = column(table, name);
    double[] values = new double[column.size()];
    boolean dates =
        column instanceof DateColumn
            || column instanceof DateTimeColumn
            || column instanceof InstantColumn;
    Map<String, Integer> names = new LinkedHashMap<>();
    for (int row = 0; row < values.length; row++) {
      if (column.isMissing(row)) {
        values[row] = Double.NaN;
      } else if (column instanceof NumericColumn<?> numbers) {
        values[row] = numbers.getDouble(row);
      } else if (column instanceof BooleanColumn flags) {
        values[row] = flags.get(row) ? 1 : 0;
      } else if (dates) {
        values[row] = days(column.get(row));
      } else {
        values[row] = names.computeIfAbsent(column.getString(row), unused -> names.size());
      }
    }
    return new PlotColumn(
        dates ? PlotAxis.ofDates(name) : PlotAxis.ofNames(name, List.copyOf(names.keySet())),
        values);
  }

  /** Reads a column that must not hold text. */
  static PlotColumn quantity(Table table, String name) {
    PlotColumn variable = of(table, name);
    if (!variable.axis.names().isEmpty()) {
      throw Words.refusal(
          "The column %s holds text, such as %s, where numbers are needed. The columns of numbers"
              + " are: %s.",
          Words.quote(name),
          Words.quote(variable.axis.names().get(0)),
          Words.list(numericNames(table)));
    }
    return variable;
  }

  static List<String> numericNames(Table table) {
    return table.columns().stream()
        .filter(NumericColumn.class::isInstance)
        .map(Column::name)
        .toList();
  }

  /** Each row's value as a label. */
  static List<String> texts(Table table, String name) {
    Column<?> column = column(table, name);
    if (column instanceof NumericColumn<?> numbers) {
      return IntStream.range(0, column.size())
          .mapToObj(row -> column.isMissing(row) ? "" : Words.number(numbers.getDouble(row), 15))
          .toList();
    }
    return IntStream.range(0, column.size()).mapToObj(column::getString).toList();
  }

  private static Column<?> column(Table table, String name) {
    Require.value(name, "column name");
    List<String> names = Require.value(table, "table").columnNames();
    if (names.contains(name)) {
      return table.column(names.indexOf(name));
    }
    // A table of results answers to "t" for a column that a compartment T made it rename.
    if (table.containsColumn(name) && !table.column(name).name().equalsIgnoreCase(name)) {
      return table.column(name);
    }
    throw Words.unknown("column", name, names);
  }

  private static double days(Object moment) {
    if (moment instanceof LocalDate date) {
      return (double) date.toEpochDay();
    }
    Instant instant =
        moment instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : (Instant) moment;
    return instant.toEpochMilli() / MILLIS_PER_DAY;
  }
}
