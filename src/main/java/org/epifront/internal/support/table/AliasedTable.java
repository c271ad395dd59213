package org.epifront.internal.support.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Coordinates beside compartments. Tablesaw ignores case, so beside a compartment T the column t is
 * called "time", and beside X or Y the column is "x position" or "y position". Asking for exactly
 * "t", "x" or "y" still finds the coordinate.
 */
public final class AliasedTable extends Table {
  private final Map<String, String> renamed;

  private AliasedTable(String title, List<Column<?>> columns, Map<String, String> renamed) {
    super(title, columns);
    this.renamed = renamed;
  }

  /** Takes the columns over. Of two compartments such as S and s, the second gets a suffix. */
  public static Table of(String title, List<Column<?>> coordinates, List<Column<?>> compartments) {
    List<Column<?>> named = new ArrayList<>();
    Map<String, String> renamed = new HashMap<>();
    for (Column<?> column : compartments) {
      name(column, column.name() + "_", named, renamed);
    }
    for (Column<?> column : coordinates) {
      name(
          column, column.name().equals("t") ? "time" : column.name() + " position", named, renamed);
    }
    compartments.forEach(column -> renamed.remove(column.name()));
    List<Column<?>> all = new ArrayList<>(coordinates);
    all.addAll(compartments);
    return made(title, all, renamed);
  }

  /** Lets a column that became D_ beside d still answer to exactly "D". */
  public static Table ofSuffixed(String title, List<Column<?>> columns) {
    Map<String, String> renamed = new HashMap<>();
    for (Column<?> column : columns) {
      renamed.putIfAbsent(column.name().replaceFirst("_+$", ""), column.name());
    }
    columns.forEach(column -> renamed.remove(column.name()));
    return made(title, columns, renamed);
  }

  private static Table made(String title, List<Column<?>> columns, Map<String, String> renamed) {
    return ResultTables.printable(
        renamed.isEmpty()
            ? Table.create(title, columns)
            : new AliasedTable(title, columns, renamed));
  }

  private static void name(
      Column<?> column, String otherwise, List<Column<?>> named, Map<String, String> renamed) {
    String wanted = column.name();
    for (String next = otherwise;
        named.stream().anyMatch(other -> other.name().equalsIgnoreCase(column.name()));
        next += "_") {
      column.setName(next);
      renamed.put(wanted, next);
    }
    named.add(column);
  }

  @Override
  public Column<?> column(String name) {
    return super.column(renamed.getOrDefault(name, name));
  }

  @Override
  public int columnIndex(String name) {
    return super.columnIndex(renamed.getOrDefault(name, name));
  }

  @Override
  public Table copy() {
    return alike(super.copy());
  }

  @Override
  public Table emptyCopy() {
    return alike(super.emptyCopy());
  }

  @Override
  public Table emptyCopy(int rows) {
    return alike(super.emptyCopy(rows));
  }

  private Table alike(Table plain) {
    return new AliasedTable(name(), plain.columns(), renamed);
  }
}
