package org.epifront.internal.io.table;

import java.util.List;
import org.epifront.internal.io.table.rows.Row;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** The rows of data, and what counts as missing in them. */
record RawColumn(List<Row> rows, ReadHints hints) {
  Column<?> text(String name, int column) {
    StringColumn text = StringColumn.create(name);
    rows.forEach(row -> text.append(isDeclaredMissing(row.cell(column)) ? "" : row.text(column)));
    return text;
  }

  boolean isMissing(Object cell) {
    return (cell instanceof String text && TableColumns.marksMissing(text))
        || isDeclaredMissing(cell);
  }

  boolean isDeclaredMissing(Object cell) {
    if (hints.missing().isEmpty()) {
      return false;
    }
    // In a column of decimals, -999 is written as -999.0.
    return hints.missing().contains(TableColumns.name(cell))
        || (cell instanceof String text
            && text.matches("-?\\d+[.,]0{1,2}|-?\\d+\\.0{4,}")
            && hints.missing().contains(text.replaceFirst("[.,]0+", "")));
  }

  String where(String name, int column, int row) {
    return "In row "
        + rows.get(row).number()
        + ", column "
        + Words.quote(name)
        + ", "
        + Words.quote(rows.get(row).text(column));
  }
}
