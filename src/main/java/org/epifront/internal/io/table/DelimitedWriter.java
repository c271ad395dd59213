package org.epifront.internal.io.table;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes CSV or TSV in UTF-8, with numbers in full and dates as ISO 8601. */
public final class DelimitedWriter {
  private static final Pattern LIKE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

  private DelimitedWriter() {}

  public static void write(Table table, char separator, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    if (!isAscii(table)) {
      // Without this mark Excel takes UTF-8 for its own code page.
      out.write('\ufeff');
    }
    String joint = String.valueOf(separator);
    out.write(
        String.join(joint, table.columnNames().stream().map(DelimitedWriter::quoted).toList()));
    out.write('\n');
    List<String> cells = new ArrayList<>();
    for (int row = 0; row < table.rowCount(); row++) {
      cells.clear();
      for (Column<?> column : table.columns()) {
        cells.add(column.isMissing(row) ? "" : cell(column, row, separator));
      }
      out.write(String.join(joint, cells));
      out.write('\n');
    }
    out.flush();
  }

  private static String cell(Column<?> column, int row, char separator) {
    String text = String.valueOf(column.get(row));
    if (!(column instanceof NumericColumn)) {
      return quoted(text);
    }
    // Between tabs, 1.234 could be taken for a thousand and more.
    return separator == '\t' && LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
  }

  /** Quotes every separator that a spreadsheet might choose, lest a formula begin after one. */
  private static String quoted(String text) {
    String guarded = FormulaGuard.add(text);
    return guarded.chars().anyMatch(c -> ",;|\t\"\r\n".indexOf(c) >= 0)
        ? '"' + guarded.replace("\"", "\"\"") + '"'
        : guarded;
  }

  private static boolean isAscii(Table table) {
    var ascii = StandardCharsets.US_ASCII.newEncoder();
    return table.columnNames().stream().allMatch(ascii::canEncode)
        && Stream.of(table.stringColumns())
            .allMatch(text -> text.asSet().stream().allMatch(ascii::canEncode));
  }
}
