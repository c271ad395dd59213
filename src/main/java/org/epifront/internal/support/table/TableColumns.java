package org.epifront.internal.support.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Takes names and numbers out of users' tables. Messages count rows from 1, below the header. */
public final class TableColumns {
  private static final Pattern PLAIN_NUMBER =
      Pattern.compile("[+-]?([0-9]++\\.?+[0-9]*+|\\.[0-9]++)([eE][+-]?[0-9]++)?");

  /** What R, pandas, spreadsheets and statistics offices write for a missing number. */
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "#n/a", "n.a.", "n.d.", "nan", "null", "none", "<na>", ".", "..", "...",
          "\u2026", ":", "-", "\u2013", "\u2014");

  private TableColumns() {}

  public static Column<?> find(Table table, String column) {
    if (table == null || column == null) {
      throw new IllegalArgumentException(
          "A table and a column's name are needed, but one is null.");
    }
    List<String> names = table.columnNames();
    int index = NameIndex.of(names).find(column);
    if (index < 0) {
      throw Words.unknown("column", column, names);
    }
    // A table of results answers to "t" for a column that a compartment T made it rename.
    return table.containsColumn(column) ? table.column(column) : table.column(index);
  }

  /** The text of each cell; a whole number has no decimals, whatever the column's type. */
  public static String[] names(Table table, String column) {
    Column<?> cells = find(table, column);
    String[] names = new String[cells.size()];
    for (int row = 0; row < names.length; row++) {
      names[row] = text(cells, row);
      if (names[row].isEmpty()) {
        throw Words.refusal(
            "%s is empty, but must name a place. Fill it in, or drop such rows with"
                + " table.dropWhere(table.column(\"%s\").isMissing()).",
            where(cells, row), cells.name());
      }
    }
    return names;
  }

  /** Finite numbers, none missing. */
  public static double[] numbers(Table table, String column) {
    double[] numbers = numbersOrNaN(table, column);
    for (int row = 0; row < numbers.length; row++) {
      if (Double.isNaN(numbers[row])) {
        throw new IllegalArgumentException(
            where(find(table, column), row)
                + " is missing, but must be a number. Fill it in, or drop the row.");
      }
    }
    return numbers;
  }

  /** Finite numbers, with NaN for a missing one. */
  public static double[] numbersOrNaN(Table table, String column) {
    Column<?> cells = find(table, column);
    double[] numbers = new double[cells.size()];
    for (int row = 0; row < numbers.length; row++) {
      if (cells.isMissing(row)) {
        numbers[row] = Double.NaN;
      } else if (cells instanceof NumericColumn<?> numeric) {
        numbers[row] = numeric.getDouble(row);
      } else {
        numbers[row] = parse(cells, row);
      }
      if (Double.isInfinite(numbers[row])) {
        throw new IllegalArgumentException(
            where(cells, row) + " is infinite, but must be a finite number.");
      }
    }
    return numbers;
  }

  /** A cell's text, without the column's display format; empty if it is missing. */
  public static String text(Column<?> cells, int row) {
    if (cells.isMissing(row)) {
      return "";
    }
    if (cells instanceof WrittenDecimals written) {
      return written.label(row);
    }

    if (cells instanceof FloatColumn single) {
      return name(Double.valueOf(Float.toString(single.getFloat(row))));
    }
    Object value = cells.get(row);
    return value == null ? "" : name(value);
  }

  /** The text by which a value names a place. */
  public static String name(Object value) {
    if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      if (number == Math.rint(number) && Math.abs(number) < 1e18) {
        return Long.toString((long) number);
      }
      if (Double.isFinite(number)) {
        return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
      }
    }
    return value.toString().strip();
  }

  /** Tells whether some text, found among numbers, stands for a missing one. */
  public static boolean marksMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  private static double parse(Column<?> cells, int row) {
    String text = text(cells, row);
    if (PLAIN_NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    if (marksMissing(text)) {
      return Double.NaN;
    }
    // A word keeps a whole column as text, so it is the cause rather than a "1,5" above it.
    int culprit = row;
    for (int other = row; other < cells.size(); other++) {
      String cell = text(cells, other);
      if (!marksMissing(cell)
          && !PLAIN_NUMBER.matcher(cell).matches()
          && cell.chars().anyMatch(Character::isLetter)) {
        culprit = other;
        break;
      }
    }
    throw Words.refusal(
        "%s is %s, which is not a number. Correct it, or, if it marks a missing value, read the"
            + " file with ReadOptions.defaults().missing(...).",
        where(cells, culprit), Words.quote(text(cells, culprit)));
  }

  private static String where(Column<?> cells, int row) {
    return "Row " + (row + 1) + " of the column " + Words.quote(cells.name());
  }
}
