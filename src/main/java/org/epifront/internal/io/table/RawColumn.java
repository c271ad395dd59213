package org.epifront.internal.io.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.io.table.rows.Row;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** The cells at one position of the rows of data, before their type is known. */
record RawColumn(String name, int position, List<Row> rows, ReadHints hints) {
  int size() {
    return rows.size();
  }

  Object cell(int row) {
    return rows.get(row).cell(position);
  }

  String text(int row) {
    return rows.get(row).text(position);
  }

  /** What is written in each cell; empty for a gap, and for a workbook's number or date. */
  Stream<String> written() {
    return rows.stream()
        .map(row -> row.cell(position) instanceof String text && !isMissing(text) ? text : "");
  }

  boolean holds(char mark) {
    return rows.stream()
        .anyMatch(
            row ->
                row.cell(position) instanceof String text
                    && text.indexOf(mark) >= 0
                    && !isMissing(text));
  }

  Column<?> asText() {
    return StringColumn.create(
        name,
        IntStream.range(0, size()).mapToObj(row -> isDeclaredMissing(cell(row)) ? "" : text(row)));
  }

  boolean isMissing(Object cell) {
    return (cell instanceof String text && TableColumns.marksMissing(text))
        || isDeclaredMissing(cell);
  }

  boolean isDeclaredMissing(Object cell) {
    if (hints.missing.isEmpty()) {
      return false;
    }
    // In a column of decimals, -999 is written as -999.0.
    return hints.missing.contains(TableColumns.name(cell))
        || (cell instanceof String text
            && text.matches("-?\\d+[.,]0{1,2}|-?\\d+\\.0{4,}")
            && hints.missing.contains(text.replaceFirst("[.,]0+", "")));
  }

  /** Refuses a cell that can be read in two ways, and names the options that choose one. */
  IllegalArgumentException ambiguous(int row, String readings, String options) {
    return Words.refusal(
        "In row %s, column %s, %s is %s, and the rest of the file does not tell which. Settle it"
            + " with ReadOptions.defaults().%s.",
        rows.get(row).number(), Words.quote(name), Words.quote(text(row)), readings, options);
  }
}
