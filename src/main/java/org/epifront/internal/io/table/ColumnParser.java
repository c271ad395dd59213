package org.epifront.internal.io.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.io.table.rows.ReadReport;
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
  private final ReadHints hints;
  private final boolean separatorImpliesPoint;
  private final ReadReport report;
  private final DateColumns dates;
  private final Set<Character> decimalsSeen = new HashSet<>();

  /** A column that is made once every column has given its evidence. */
  interface Pending {
    Column<?> settle();
  }

  ColumnParser(ReadHints hints, boolean separatorImpliesPoint, ReadReport report) {
    this.hints = hints;
    this.separatorImpliesPoint = separatorImpliesPoint;
    this.report = report;
    dates = new DateColumns(hints, report);
  }

  List<Column<?>> columns(List<RawColumn> raw) {
    List<Pending> pending = raw.stream().map(this::examine).toList();
    return pending.stream().map(Pending::settle).collect(Collectors.toList());
  }

  private Pending examine(RawColumn raw) {
    Progress.checkStop();
    if (hints.textColumns.stream().anyMatch(raw.name()::equalsIgnoreCase)
        || IntStream.range(0, raw.size()).mapToObj(raw::cell).allMatch(raw::isMissing)) {
      return raw::asText;
    }
    Pending typed = dates.asNumberedDates(raw);
    typed = typed != null ? typed : asNumbers(raw);
    typed = typed != null ? typed : dates.asDates(raw);
    return typed != null ? typed : () -> truthsOrText(raw);
  }

  private @Nullable Pending asNumbers(RawColumn raw) {
    double[] point = Objects.equals(hints.decimal, ',') ? null : numbers(raw, '.');
    double[] comma = Objects.equals(hints.decimal, '.') ? null : numbers(raw, ',');
    if (point != null && comma != null) {
      int row = Arrays.mismatch(point, comma);
      return () -> {
        char decimal = row < 0 ? '.' : decimalFor(raw, row);
        return numeric(raw, decimal == '.' ? point : comma, decimal);
      };
    }
    double[] only = point != null ? point : comma;
    if (only == null) {
      return null;
    }
    char decimal = point != null ? '.' : ',';
    decimalsSeen.add(decimal);
    return () -> numeric(raw, only, decimal);
  }

  private char decimalFor(RawColumn raw, int row) {
    String cell = raw.text(row);
    boolean presumedPoint = separatorImpliesPoint && cell.contains(".");
    if (presumedPoint && !decimalsSeen.equals(Set.of(','))) {
      return '.';
    }
    if (!presumedPoint && decimalsSeen.size() == 1) {
      return decimalsSeen.iterator().next();
    }
    String point = Words.number(Numbers.parse(cell, '.'), 9);
    String comma = Words.number(Numbers.parse(cell, ','), 9);
    throw raw.ambiguous(
        row,
        point + " with a decimal point, but " + comma + " with a decimal comma",
        "decimal('.') or decimal(',')");
  }

  private static double @Nullable [] numbers(RawColumn raw, char decimal) {
    double[] numbers = new double[raw.size()];
    for (int row = 0; row < numbers.length; row++) {
      Object cell = raw.cell(row);
      numbers[row] = raw.isDeclaredMissing(cell) ? Double.NaN : CellValues.number(cell, decimal);
      if (Double.isNaN(numbers[row])
          ? !raw.isMissing(cell)
          : cell instanceof String text && Numbers.isCode(text)) {
        return null;
      }
    }
    return numbers;
  }

  private Column<?> numeric(RawColumn raw, double[] numbers, char decimal) {
    boolean fractions = raw.holds(decimal);
    if (fractions) {
      report.add(decimal == '.' ? "decimal point" : "decimal comma");
    }
    if (raw.holds(decimal == '.' ? ',' : '.')) {
      report.add(decimal == '.' ? "commas mark thousands" : "points mark thousands");
    }
    if (fractions
        || Arrays.stream(numbers).anyMatch(n -> Math.abs(n) > 0x1p53 || n > Math.floor(n))) {
      return decimals(raw, DoubleColumn.create(raw.name(), numbers));
    }
    // Tablesaw marks a gap with the least value of the type.
    if (Arrays.stream(numbers).anyMatch(n -> Math.abs(n) > Integer.MAX_VALUE)) {
      long[] whole = new long[numbers.length];
      Arrays.setAll(
          whole, row -> Double.isNaN(numbers[row]) ? Long.MIN_VALUE : (long) numbers[row]);
      return LongColumn.create(raw.name(), whole);
    }
    int[] whole = new int[numbers.length];
    Arrays.setAll(
        whole, row -> Double.isNaN(numbers[row]) ? Integer.MIN_VALUE : (int) numbers[row]);
    return IntColumn.create(raw.name(), whole);
  }

  /** Numbers, unless they count from 1.1 by 1.9 to 1.10, as only labels do. */
  private Column<?> decimals(RawColumn raw, DoubleColumn numbers) {
    List<String> written = raw.written().toList();
    DoubleColumn decimals = WrittenDecimals.of(numbers, written);
    String twins = decimals instanceof WrittenDecimals kept ? kept.twins().orElse("") : "";
    if (twins.isEmpty()) {
      return decimals;
    }
    Set<String> cells = new HashSet<>(written);
    String stem = twins.substring(0, twins.indexOf('.') + 1);
    boolean labels =
        IntStream.rangeClosed(1, 10).allMatch(k -> cells.contains(stem + k))
            && cells.stream().allMatch(cell -> cell.matches("|\\d+(\\.[1-9]\\d*)?"));
    String verdict = labels ? " are labels" : " are equal as numbers, and differ as names";
    report.add(twins + " in " + Words.quote(raw.name()) + verdict);
    return labels ? raw.asText() : decimals;
  }

  private static Column<?> truthsOrText(RawColumn raw) {
    BooleanColumn truths = BooleanColumn.create(raw.name());
    for (int row = 0; row < raw.size(); row++) {
      String text = raw.text(row);
      if (raw.isMissing(raw.cell(row))) {
        truths.appendMissing();
      } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
        truths.append(Boolean.parseBoolean(text));
      } else {
        return raw.asText();
      }
    }
    return truths;
  }
}
