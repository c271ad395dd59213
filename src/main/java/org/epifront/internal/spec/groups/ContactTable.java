package org.epifront.internal.spec.groups;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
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
 * Reads a contact matrix as it is published: square, with or without labels, or as a row per pair.
 */
public final class ContactTable {
  /**
   * What programs call columns and rows that have no names: X1, V1, C0, [,1], [1,], or just 0 or 1.
   */
  private static final Pattern COUNTED =
      Pattern.compile("(?i)(?:[xvc]|col(?:umn)? ?|var|\\[,?|\\.{3})?(\\d{1,5}),?]?");

  /** What long tables call the column of those who are met. */
  private static final Pattern MET =
      Pattern.compile(
          "(?i).*(con?tactee|cnt|alter).*|(age[ ._]?)?(group[ ._]?)?(to|(of[ ._])?contacts?)(["
              + " ._]?age)?([ ._]?group)?");

  private ContactTable() {}

  public static ContactMatrix read(String grouping, Table given) {
    Require.that(
        given.rowCount() > 0 && given.columnCount() > 0,
        "The table of contacts is empty. Check the file, or the filter that made it.");
    List<Column<?>> columns = new ArrayList<>(given.columns());
    // A table cut from a larger one still names its country or setting in every row.
    columns.removeIf(column -> given.rowCount() > 1 && isText(column) && column.countUnique() == 1);
    Table table = TableTotals.withoutMargins(Table.create("", columns));
    boolean isLong = table.columnCount() > 2 && isLong(table);
    return isLong ? pairs(grouping, table) : square(grouping, table);
  }

  private static boolean isText(Column<?> column) {
    return !(column instanceof NumericColumn)
        && IntStream.range(0, column.size())
            .noneMatch(row -> TableColumns.text(column, row).matches("-?[\\d.,]+"));
  }

  /** Two columns of labels, or three columns in which the first two repeat theirs. */
  private static boolean isLong(Table table) {
    List<Column<?>> columns = varying(table);
    return columns.stream().filter(ContactTable::isText).count() > 1
        || (columns.size() == 3
            && table.rowCount() > 3
            && columns.stream()
                .limit(2)
                .allMatch(column -> 2 * column.countUnique() <= table.rowCount()));
  }

  /** Leaves out constant numbers such as a year, and a first column that only counts the rows. */
  private static List<Column<?>> varying(Table table) {
    List<Column<?>> columns = new ArrayList<>(table.columns());
    columns.removeIf(
        column ->
            columns.size() > 3
                && (column.countUnique() == 1
                    || (column.equals(table.column(0)) && isCounted(texts(column)))));
    return columns;
  }

  private static ContactMatrix pairs(String grouping, Table table) {
    List<Column<?>> columns = varying(table);
    if (columns.size() != 3) {
      throw Words.refusal(
          "The table has a row for each pair of groups, but its columns %s all vary. Keep one"
              + " setting and country with where(...), or name the columns: Contacts.of(grouping,"
              + " table, atRisk, met, contacts).",
          Words.list(columns.stream().map(Column::name).toList()));
    }
    List<Column<?>> labels = new ArrayList<>(columns);
    Column<?> values =
        columns.stream()
            .filter(column -> !isText(column))
            .reduce((first, last) -> last)
            .orElse(columns.get(2));
    labels.remove(values);
    boolean metFirst =
        MET.matcher(labels.get(0).name()).matches() && !MET.matcher(labels.get(1).name()).matches();
    return pairs(
        grouping,
        table,
        labels.get(metFirst ? 1 : 0).name(),
        labels.get(metFirst ? 0 : 1).name(),
        values.name());
  }

  /** Reads a row for each pair of groups. */
  public static ContactMatrix pairs(
      String grouping, Table table, String atRisk, String met, String contacts) {
    List<String> rows = labels(TableColumns.find(table, atRisk));
    List<String> columns = labels(TableColumns.find(table, met));
    double[] values = TableColumns.numbers(table, contacts);
    List<String> labels = rows.stream().distinct().toList();
    Require.count(labels.size(), 1, 5000, "groups in a contact matrix");
    Map<String, Integer> columnOf = matched(labels, columns.stream().distinct().toList());
    double[][] matrix = new double[labels.size()][labels.size()];
    Arrays.stream(matrix).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int row = 0; row < values.length; row++) {
      double[] own = matrix[labels.indexOf(rows.get(row))];
      int column = Objects.requireNonNull(columnOf.get(columns.get(row)));
      if (!Double.isNaN(own[column])) {
        throw Words.refusal(
            "The contacts of %s with %s come again in row %s. Keep one setting and country, with"
                + " table.where(...).",
            Words.quote(rows.get(row)), Words.quote(columns.get(row)), row + 1);
      }
      own[column] = values[row];
    }
    return ContactMatrix.of(grouping, labels, matrix);
  }

  private static ContactMatrix square(String grouping, Table table) {
    int size = table.rowCount();
    Column<?> labels =
        table.columns().stream().filter(ContactTable::isText).findFirst().orElse(table.column(0));
    boolean labelled = table.columnCount() == size + 1 || isText(labels);
    List<String> columns =
        table.columnNames().stream()
            .filter(name -> !labelled || !name.equals(labels.name()))
            .toList();
    if (columns.size() != size) {
      throw Words.refusal(
          "A contact matrix is square, but the table has %s rows and %s columns of numbers. Drop"
              + " any other rows or columns; if the file has no header, read it with"
              + " ReadOptions.defaults().headerRow(0).",
          size, columns.size());
    }
    List<String> rows = labelled ? labels(labels) : List.of();
    boolean byRows = labelled && !isCounted(rows);
    boolean byColumns =
        !isCounted(columns) || (byRows && Set.copyOf(rows).equals(Set.copyOf(columns)));
    Map<String, Integer> columnOf = byRows && byColumns ? matched(rows, columns) : Map.of();
    double[][] matrix = new double[size][size];
    for (int k = 0; k < size; k++) {
      double[] values = TableColumns.numbersOrNaN(table, columns.get(k));
      for (int row = 0; row < size; row++) {
        matrix[row][columnOf.getOrDefault(columns.get(k), k)] = values[row];
      }
    }
    return ContactMatrix.of(grouping, byRows ? rows : byColumns ? columns : List.of(), matrix);
  }

  /** Finds each column's row, though R may have respelt it. */
  private static Map<String, Integer> matched(List<String> rows, List<String> columns) {
    Grouping known = new Grouping("the matrix's rows", rows);
    List<String> inR = rows.stream().map(NameIndex::asInR).toList();
    Map<String, Integer> indices = new HashMap<>();
    for (String column : columns) {
      int row =
          !rows.contains(column) && inR.contains(column)
              ? inR.indexOf(column)
              : known.labelled(column, "A column of the contact matrix");
      if (indices.containsValue(row)) {
        throw Words.refusal(
            "Two columns of the contact matrix stand for %s. Give each group once.",
            Words.quote(rows.get(row)));
      }
      indices.put(column, row);
    }
    return indices;
  }

  private static List<String> texts(Column<?> column) {
    return IntStream.range(0, column.size())
        .mapToObj(row -> TableColumns.text(column, row))
        .toList();
  }

  private static List<String> labels(Column<?> column) {
    List<String> labels = texts(column);
    if (labels.contains("")) {
      throw Words.refusal(
          "Row %s of the column %s is empty, but must name a group. Fill it in, or drop the row.",
          labels.indexOf("") + 1, Words.quote(column.name()));
    }
    return labels;
  }

  /** Whether labels only count, from 0 or 1 or, beside a column of labels, 2. */
  private static boolean isCounted(List<String> labels) {
    int first = -1;
    for (int k = 0; k < labels.size(); k++) {
      Matcher number = COUNTED.matcher(labels.get(k));
      if (!number.matches()) {
        return false;
      }
      first = k == 0 ? Integer.parseInt(number.group(1)) : first;
      if (first > (labels.get(k).matches("\\d+") ? 1 : 2)
          || Integer.parseInt(number.group(1)) != first + k) {
        return false;
      }
    }
    return true;
  }
}
