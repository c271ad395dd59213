package org.epifront.internal.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.io.table.rows.ReadReport;
import org.epifront.internal.io.table.rows.Row;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.WrittenDecimals;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.columns.Column;

/**
 * Gives each column the type that all its cells have. Each is read both ways, with a decimal point
 * and a comma, or day first and month first. If both work and differ, the other columns decide.
 */
final class ColumnParser {
  private final RawColumn body;
  private final DateColumns dates;
  private final List<Row> rows;
  private final ReadHints hints;
  private final boolean separatorImpliesPoint;
  private final ReadReport report;
  private final Set<Character> decimalsSeen = new HashSet<>();

  /** A column that is made once every column has given its evidence. */
  interface Pending {
    Column<?> settle();
  }

  ColumnParser(List<Row> rows, ReadHints hints, boolean separatorImpliesPoint, ReadReport report) {
    this.body = new RawColumn(rows, hints);
    this.dates = new DateColumns(body, report);
    this.report = report;
    this.rows = rows;
    this.hints = hints;
    this.separatorImpliesPoint = separatorImpliesPoint;
  }

  /** The columns at some positions of the rows; those named in {@code asText} stay text. */
  List<Column<?>> columns(List<Integer> positions, List<String> names, Set<String> asText) {
    List<Pending> pending = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      Progress.checkStop();
      String name = names.get(k);
      int column = positions.get(k);
      pending.add(asText.contains(name) ? () -> body.text(name, column) : examine(name, column));
    }
    return pending.stream().map(Pending::settle).collect(Collectors.toList());
  }

  private Pending examine(String name, int column) {
    if (rows.stream().allMatch(row -> body.isMissing(row.cell(column)))) {
      return () -> body.text(name, column);
    }
    Pending counted = dates.asNumberedDates(name, column);
    if (counted != null) {
      return counted;
    }
    Pending numbers = asNumbers(name, column);
    Pending typed = numbers != null ? numbers : dates.asDates(name, column);
    if (typed != null) {
      return typed;
    }
    return rows.stream().allMatch(row -> isTruth(row.text(column)))
        ? () -> truths(name, column)
        : () -> body.text(name, column);
  }

  private @Nullable Pending asNumbers(String name, int column) {
    Character given = hints.decimal();
    double[] point = Objects.equals(given, ',') ? null : numbers(column, '.');
    double[] comma = Objects.equals(given, '.') ? null : numbers(column, ',');
    if (point != null && comma != null) {
      int row = Arrays.mismatch(point, comma);
      if (row < 0) {
        return () -> numeric(name, column, point, '.');
      }
      return () -> {
        char decimal = decimalFor(name, column, row);
        return numeric(name, column, decimal == '.' ? point : comma, decimal);
      };
    }
    double[] only = point != null ? point : comma;
    if (only == null) {
      return null;
    }
    char decimal = point != null ? '.' : ',';
    decimalsSeen.add(decimal);
    return () -> numeric(name, column, only, decimal);
  }

  private char decimalFor(String name, int column, int row) {
    String cell = rows.get(row).text(column);
    boolean presumedPoint = separatorImpliesPoint && cell.contains(".");
    if (presumedPoint && !decimalsSeen.equals(Set.of(','))) {
      return '.';
    }
    if (!presumedPoint && decimalsSeen.size() == 1) {
      return decimalsSeen.iterator().next();
    }
    throw new IllegalArgumentException(
        body.where(name, column, row)
            + " is "
            + Words.number(Numbers.parse(cell, '.'), 9)
            + " with a decimal point, but "
            + Words.number(Numbers.parse(cell, ','), 9)
            + " with a decimal comma, and the rest of the file does not tell which. Settle it with "
            + ReadHints.option("decimal('.')")
            + " or decimal(',').");
  }

  private double @Nullable [] numbers(int column, char decimal) {
    double[] numbers = new double[rows.size()];
    for (int row = 0; row < numbers.length; row++) {
      Object cell = rows.get(row).cell(column);
      numbers[row] = body.isDeclaredMissing(cell) ? Double.NaN : CellValues.number(cell, decimal);
      if (Double.isNaN(numbers[row])
          ? !body.isMissing(cell)
          : cell instanceof String text && Numbers.isCode(text)) {
        return null;
      }
    }
    return numbers;
  }

  private Column<?> numeric(String name, int column, double[] numbers, char decimal) {
    noteMarks(column, decimal);
    double largest = 0;
    for (int row = 0; row < numbers.length; row++) {
      if (!Double.isNaN(numbers[row])) {
        boolean whole =
            numbers[row] == Math.rint(numbers[row])
                && !(rows.get(row).cell(column) instanceof String text
                    && text.indexOf(decimal) >= 0);
        largest = Math.max(largest, whole ? Math.abs(numbers[row]) : Double.POSITIVE_INFINITY);
      }
    }
    if (largest > 0x1p53) {
      return decimals(DoubleColumn.create(name, numbers), column);
    }
    if (largest > Integer.MAX_VALUE) {
      long missing = Long.MIN_VALUE;
      return LongColumn.create(
          name,
          Arrays.stream(numbers).mapToLong(n -> Double.isNaN(n) ? missing : (long) n).toArray());
    }
    int missing = Integer.MIN_VALUE;
    return IntColumn.create(
        name, Arrays.stream(numbers).mapToInt(n -> Double.isNaN(n) ? missing : (int) n).toArray());
  }

  private void noteMarks(int column, char decimal) {
    if (holds(column, decimal)) {
      report.add(decimal == '.' ? "decimal point" : "decimal comma");
    }
    if (holds(column, decimal == '.' ? ',' : '.')) {
      report.add(decimal == '.' ? "commas mark thousands" : "points mark thousands");
    }
  }

  private boolean holds(int column, char mark) {
    return rows.stream()
        .anyMatch(
            row ->
                row.cell(column) instanceof String text
                    && text.indexOf(mark) >= 0
                    && !body.isMissing(text));
  }

  /** Numbers, unless they count from 1.1 by 1.9 to 1.10, as only labels do. */
  private Column<?> decimals(DoubleColumn numbers, int column) {
    List<String> written =
        rows.stream().map(row -> row.cell(column) instanceof String text ? text : "").toList();
    DoubleColumn decimals = WrittenDecimals.of(numbers, written);
    String twins = decimals instanceof WrittenDecimals kept ? kept.twins().orElse("") : "";
    if (twins.isEmpty()) {
      return decimals;
    }
    Set<String> cells = new HashSet<>(written);
    String stem = twins.substring(0, twins.indexOf('.') + 1);
    boolean labels =
        IntStream.rangeClosed(1, 10).allMatch(k -> cells.contains(stem + k))
            && cells.stream()
                .allMatch(cell -> body.isMissing(cell) || cell.matches("\\d+(\\.[1-9]\\d*)?"));
    report.add(
        twins
            + " in "
            + Words.quote(numbers.name())
            + (labels ? " are labels" : " are equal as numbers, and differ as names"));
    return labels ? body.text(numbers.name(), column) : decimals;
  }

  private boolean isTruth(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") || body.isMissing(text);
  }

  private Column<?> truths(String name, int column) {
    BooleanColumn truths = BooleanColumn.create(name);
    for (Row row : rows) {
      if (body.isMissing(row.cell(column))) {
        truths.appendMissing();
      } else {
        truths.append(Boolean.parseBoolean(row.text(column)));
      }
    }
    return truths;
  }
}
