package org.epifront.internal.study.job;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Turns a table's rows into the positions of one axis. */
public final class TableAxis {
  private TableAxis() {}

  /** With no column chosen, every column of numbers must be a parameter, so that typos show. */
  public static Design.Axis of(Table table, List<String> chosen, Set<String> parameters) {
    if (table.rowCount() == 0) {
      throw new IllegalArgumentException("The table has no rows, so there is nothing to sweep.");
    }
    chosen.forEach(name -> TableColumns.find(table, name));
    List<String> names = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    Map<String, List<String>> labels = new LinkedHashMap<>();
    for (Column<?> column : table.columns()) {
      String name = parameterOf(column.name(), parameters);
      boolean varies =
          chosen.isEmpty()
              ? parameters.contains(IndexedName.baseOf(name))
              : chosen.contains(column.name()) || chosen.contains(name);
      if (varies) {
        names.add(name);
        values.add(TableColumns.numbersOrNaN(table, column.name()));
      } else if (chosen.isEmpty() && column instanceof NumericColumn) {
        throw new IllegalArgumentException(
            "The column %s is no parameter. %s To use only some columns, name them: rows(table, \"beta\")."
                .formatted(Words.quote(name), Words.suggestion(name, parameters)));
      } else {
        labels.put(
            column.name(),
            IntStream.range(0, column.size())
                .mapToObj(row -> TableColumns.text(column, row))
                .toList());
      }
    }
    if (names.isEmpty() || names.size() < chosen.size()) {
      throw new IllegalArgumentException(
          "Name the columns exactly as the parameters, which are: " + Words.list(parameters) + ".");
    }
    return new Design.Axis(List.copyOf(names), values.toArray(double[][]::new), labels, false);
  }

  /** A table cannot hold both d and D, so D_ stands for D, as it does in a result. */
  private static String parameterOf(String column, Set<String> parameters) {
    String bare = column.replaceFirst("_+$", "");
    return !parameters.contains(column) && parameters.contains(bare) ? bare : column;
  }
}
