package org.epifront.habitat;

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
    Table table = TableTotals.withoutMargins(Require.value(given, "matrix"));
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
    rows.forEach(row -> unmangled.merge(NameIndex.asInR(row), row, (a, b) -> NameIndex.asInR(row)));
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
}
