package org.epifront.internal.io.table;

import java.util.List;
import java.util.Objects;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table that knows how its file was read. Tablesaw derives plain tables from it. */
public final class TableAsRead extends Table {
  private final String report;
  private final long asRead;

  TableAsRead(List<Column<?>> columns, String report) {
    super("", columns);
    this.report = report;
    this.asRead = fingerprint();
  }

  /** What the reader decided; empty unless the table is still just as it was read. */
  public static String report(Table table) {
    return table instanceof TableAsRead read && read.fingerprint() == read.asRead
        ? read.report
        : "";
  }

  private long fingerprint() {
    long hash = 0;
    for (Column<?> column : columns()) {
      hash = mixed(hash, column.name());
      for (int row = 0; row < column.size(); row++) {
        hash = mixed(hash, column.get(row));
      }
    }
    return hash;
  }

  private static long mixed(long hash, Object cell) {
    return (hash + Objects.hashCode(cell) + 1) * 0x9E3779B97F4A7C15L;
  }
}
