package org.epifront.habitat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.internal.support.table.TableTotals;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table read as a square matrix, without its margins.
 *
 * @param places in the order of the rows
 * @param columns for each place, the weights towards it; NaN where a cell is empty
 */
record NamedMatrix(List<String> places, List<double[]> columns) {
  private static final Pattern OF_EDGES = Pattern.compile("(?i)from|origin|source|src");
  private static final Pattern PRINTED_ROW = Pattern.compile("\\[(\\d+),]");

  static NamedMatrix of(Table given) {
    Table table = withoutMargins(Require.value(given, "matrix"));
    int size = table.rowCount();
    List<String> headers = table.columnNames();
    if (isNamedByHeaderAlone(table)) {
      return new NamedMatrix(headers, weights(table, headers));
    }
    if (headers.size() != size + 1) {
      throw new IllegalArgumentException(
          "A matrix of %d rows needs a column of names and %d of weights, not %d in all. Drop any"
                  .formatted(size, size, headers.size())
              + " totals; for a list of edges use network(table, from, to, weight).");
    }
    List<String> rows = List.of(TableColumns.names(table, headers.get(0)));
    List<String> targets = headers.subList(1, size + 1);
    return areRowNumbers(rows, headers.get(0), targets)
        ? new NamedMatrix(targets, weights(table, targets))
        : new NamedMatrix(rows, weights(table, inOrderOf(rows, targets)));
  }

  private static List<double[]> weights(Table table, List<String> headers) {
    return headers.stream().map(header -> TableColumns.numbersOrNaN(table, header)).toList();
  }

  /** A place may be called All, so a margin must be the sum wherever it has a number. */
  private static Table withoutMargins(Table table) {
    if (table.rowCount() < 2) {
      return table;
    }
    Table rest = table;
    for (int row : new int[] {table.rowCount() - 1, 0}) {
      if (TableTotals.isName(table.column(0).getString(row)) && addsUp(table, row)) {
        rest = table.dropRows(row);
        break;
      }
    }
    List<Column<?>> columns = new ArrayList<>(rest.columns());
    TableTotals.column(rest).ifPresent(columns::remove);
    return Table.create("", columns);
  }

  private static boolean addsUp(Table table, int row) {
    List<Column<?>> columns = table.columns().subList(1, table.columnCount());
    return columns.stream().anyMatch(column -> !column.isMissing(row))
        && columns.stream()
            .filter(column -> !column.isMissing(row))
            .allMatch(
                column ->
                    column instanceof NumericColumn<?> numbers
                        && TableTotals.agree(
                            numbers.getDouble(row), numbers.sum() - numbers.getDouble(row)));
  }

  /** Square and all numbers, but neither three edges nor a matrix that has lost a column. */
  private static boolean isNamedByHeaderAlone(Table table) {
    List<String> headers = table.columnNames();
    if (headers.size() != table.rowCount()
        || headers.isEmpty()
        || !(table.column(0) instanceof NumericColumn<?> first)
        || headers.get(0).isEmpty()
        || headers.stream().anyMatch(header -> OF_EDGES.matcher(header).matches())) {
      return false;
    }
    List<String> cells =
        IntStream.range(0, first.size())
            .mapToObj(k -> TableColumns.name(first.getDouble(k)))
            .toList();
    return isNumber(headers.get(0)) || !cells.containsAll(headers.subList(1, headers.size()));
  }

  /** R counts the rows that have no names from 1, and pandas from 0. */
  private static boolean areRowNumbers(List<String> rows, String corner, List<String> targets) {
    int first = !rows.isEmpty() && rows.get(0).equals("0") ? 0 : 1;
    boolean counted =
        IntStream.range(0, rows.size())
            .allMatch(
                k -> PRINTED_ROW.matcher(rows.get(k)).replaceAll("$1").equals("" + (first + k)));
    long named =
        targets.stream().filter(t -> rows.contains(t.replaceFirst("^X?0*(?=\\d)", ""))).count();
    // Numbers under a named corner are a cross table, whose rows and columns differ.
    return counted
        && 2 * named < rows.size()
        && (corner.isEmpty() || targets.stream().noneMatch(NamedMatrix::isNumber));
  }

  private static boolean isNumber(String text) {
    return text.matches("[\\d.]+");
  }

  private static List<String> inOrderOf(List<String> rows, List<String> targets) {
    NameIndex places = NameIndex.of(rows);
    Map<String, String> unmangled = new HashMap<>();
    rows.forEach(row -> unmangled.merge(asInR(row), row, (a, b) -> asInR(row)));
    String[] ordered = new String[rows.size()];
    for (String header : targets) {
      int place =
          places.indexOf(places.has(header) ? header : unmangled.getOrDefault(header, header));
      if (ordered[place] != null) {
        throw new IllegalArgumentException(
            "Two columns stand for " + Words.quote(rows.get(place)) + ": merge or rename them.");
      }
      ordered[place] = header;
    }
    return Arrays.asList(ordered);
  }

  /** R's make.names turns the columns 0-4 and New York into X0.4 and New.York, but not the rows. */
  private static String asInR(String name) {
    return (Character.isLetter(name.charAt(0)) ? "" : "X")
        + name.replaceAll("[^\\p{L}\\p{N}_.]", ".");
  }
}
