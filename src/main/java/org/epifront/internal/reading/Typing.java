package org.epifront.internal.reading;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.epifront.internal.layer.Columns;
import org.epifront.internal.progress.Progress;
import org.epifront.internal.text.Words;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * Gives each column the type that all its cells have. Each is read both ways, with a decimal point
 * and a comma, or day first and month first. If both work and differ, the other columns decide.
 */
final class Typing {
  private final List<Line> rows;
  private final Hints hints;
  private final boolean separatorImpliesPoint;
  private final Set<Character> decimalsSeen = new HashSet<>();
  private final Set<Boolean> dayFirstSeen = new HashSet<>();

  /** A column that is made once every column has given its evidence. */
  private interface Pending {
    Column<?> settle();
  }

  Typing(List<Line> rows, Hints hints, boolean separatorImpliesPoint) {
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
      pending.add(asText.contains(name) ? () -> text(name, column) : examine(name, column));
    }
    return pending.stream().map(Pending::settle).collect(Collectors.toList());
  }

  private Pending examine(String name, int column) {
    if (rows.stream().allMatch(row -> isMissing(row.cell(column)))) {
      return () -> text(name, column);
    }
    Pending numbers = asNumbers(name, column);
    Pending typed = numbers != null ? numbers : asDates(name, column);
    if (typed != null) {
      return typed;
    }
    return rows.stream().allMatch(row -> isTruth(row.text(column)))
        ? () -> truths(name, column)
        : () -> text(name, column);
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
        where(name, column, row)
            + " is "
            + Words.number(Numbers.parse(cell, '.'), 9)
            + " with a decimal point, but "
            + Words.number(Numbers.parse(cell, ','), 9)
            + " with a decimal comma, and the rest of the file does not tell which. Settle it with "
            + Hints.option("decimal('.')")
            + " or decimal(',').");
  }

  private double @Nullable [] numbers(int column, char decimal) {
    double[] numbers = new double[rows.size()];
    for (int row = 0; row < numbers.length; row++) {
      Object cell = rows.get(row).cell(column);
      numbers[row] = isDeclaredMissing(cell) ? Double.NaN : Values.number(cell, decimal);
      if (Double.isNaN(numbers[row])
          ? !isMissing(cell)
          : cell instanceof String text && Numbers.isCode(text)) {
        return null;
      }
    }
    return numbers;
  }

  private Column<?> numeric(String name, int column, double[] numbers, char decimal) {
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
      return DoubleColumn.create(name, numbers);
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

  private @Nullable Pending asDates(String name, int column) {
    Boolean given = hints.dayFirst();
    var byDay = Objects.equals(given, false) ? null : dates(column, true);
    var byMonth = Objects.equals(given, true) ? null : dates(column, false);
    if (byDay != null && byMonth != null) {
      int row = Arrays.mismatch(byDay, byMonth);
      return () -> temporal(name, row < 0 || isDayFirst(name, column, row) ? byDay : byMonth);
    }
    var only = byDay != null ? byDay : byMonth;
    if (only == null) {
      return null;
    }
    dayFirstSeen.add(byDay != null);
    return () -> temporal(name, only);
  }

  private boolean isDayFirst(String name, int column, int row) {
    if (dayFirstSeen.size() == 1) {
      return dayFirstSeen.contains(true);
    }
    throw new IllegalArgumentException(
        where(name, column, row)
            + " is a date that may have the day or the month first, and the"
            + " rest of the file does not tell which. Settle it with "
            + Hints.option("dayFirst()")
            + " or monthFirst().");
  }

  private @Nullable LocalDateTime @Nullable [] dates(int column, boolean dayFirst) {
    @Nullable LocalDateTime[] dates = new LocalDateTime[rows.size()];
    Map<String, LocalDateTime> parsed = new HashMap<>();
    for (int row = 0; row < dates.length; row++) {
      Object cell = rows.get(row).cell(column);
      if (isMissing(cell)) {
        continue;
      }
      if (cell instanceof LocalDateTime moment) {
        dates[row] = moment;
      } else if (cell instanceof String text) {
        dates[row] = parsed.computeIfAbsent(text, written -> Dates.parse(written, dayFirst));
      }
      if (dates[row] == null) {
        return null;
      }
    }
    return dates;
  }

  private static Column<?> temporal(String name, @Nullable LocalDateTime[] moments) {
    DateColumn days = DateColumn.create(name);
    DateTimeColumn times = DateTimeColumn.create(name);
    boolean wholeDays = true;
    for (LocalDateTime moment : moments) {
      if (moment == null) {
        days.appendMissing();
        times.appendMissing();
      } else {
        days.append(moment.toLocalDate());
        times.append(moment);
        wholeDays &= moment.toLocalTime().equals(LocalTime.MIDNIGHT);
      }
    }
    return wholeDays ? days : times;
  }

  private boolean isTruth(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") || isMissing(text);
  }

  private Column<?> truths(String name, int column) {
    BooleanColumn truths = BooleanColumn.create(name);
    for (Line row : rows) {
      if (isMissing(row.cell(column))) {
        truths.appendMissing();
      } else {
        truths.append(Boolean.parseBoolean(row.text(column)));
      }
    }
    return truths;
  }

  private Column<?> text(String name, int column) {
    StringColumn text = StringColumn.create(name);
    rows.forEach(row -> text.append(isDeclaredMissing(row.cell(column)) ? "" : row.text(column)));
    return text;
  }

  private boolean isMissing(Object cell) {
    return (cell instanceof String text && Columns.marksMissing(text)) || isDeclaredMissing(cell);
  }

  private boolean isDeclaredMissing(Object cell) {
    return !hints.missing().isEmpty() && hints.missing().contains(Columns.name(cell));
  }

  private String where(String name, int column, int row) {
    return "In row "
        + rows.get(row).number()
        + ", column "
        + Words.quote(name)
        + ", "
        + Words.quote(rows.get(row).text(column));
  }
}
