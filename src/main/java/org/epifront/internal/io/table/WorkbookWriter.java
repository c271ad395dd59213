package org.epifront.internal.io.table;

import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a table as the one sheet of an XLSX workbook. No cell is ever a formula. */
public final class WorkbookWriter {
  private static final int LONGEST_TEXT = 32_767;
  private static final int ROWS_PER_FLUSH = 1000;

  /** Excel's dates are wrong before this day, and impossible before 1900. */
  private static final LocalDate FIRST_DATE = LocalDate.of(1900, 3, 1);

  /** What XML cannot hold, and an underscore that would pass for the start of an escape. */
  private static final Pattern TO_ESCAPE =
      Pattern.compile("[\\x00-\\x08\\x0b-\\x1f]|_(?=x[0-9A-Fa-f]{4}_)");

  private WorkbookWriter() {}

  public static void write(Table table, OutputStream out) throws IOException {
    if (table.rowCount() >= Worksheet.MAX_ROWS || table.columnCount() > Worksheet.MAX_COLS) {
      throw Words.refusal(
          "A sheet holds 1,048,575 rows and 16,384 columns, but the table has %s and %s. Write it"
              + " as CSV.",
          table.rowCount(), table.columnCount());
    }
    Workbook workbook = new Workbook(out, "epifront", null);
    Worksheet sheet = workbook.newWorksheet("table");
    sheet.freezePane(0, 1);
    for (int k = 0; k < table.columnCount(); k++) {
      sheet.value(0, k, escaped(table.column(k).name(), table.column(k)));
      sheet.style(0, k).bold().set();
      sheet.width(k, Math.max(20, Math.min(60, table.column(k).name().length() + 2)));
    }
    for (int row = 0; row < table.rowCount(); row++) {
      for (int k = 0; k < table.columnCount(); k++) {
        if (!table.column(k).isMissing(row)) {
          put(sheet, row + 1, k, table.column(k));
        }
      }
      if (row % ROWS_PER_FLUSH == ROWS_PER_FLUSH - 1) {
        sheet.flush();
      }
    }
    workbook.finish();
  }

  private static void put(Worksheet sheet, int row, int k, Column<?> column) {
    Object value = column.get(row - 1);
    if (value instanceof Number number && fitsDouble(number)) {
      sheet.value(row, k, number);
    } else if (value instanceof Boolean truth) {
      sheet.value(row, k, truth);
    } else if (value instanceof LocalDate date && !date.isBefore(FIRST_DATE)) {
      sheet.value(row, k, date);
      sheet.style(row, k).format("yyyy-mm-dd").set();
    } else if (value instanceof LocalDateTime moment
        && !moment.toLocalDate().isBefore(FIRST_DATE)) {
      sheet.value(row, k, moment);
      sheet.style(row, k).format("yyyy-mm-dd hh:mm:ss").set();
    } else {
      sheet.value(row, k, escaped(String.valueOf(value), column));
    }
  }

  private static boolean fitsDouble(Number number) {
    return number instanceof Long whole
        ? Math.abs(whole) <= 1L << 53
        : Double.isFinite(number.doubleValue());
  }

  private static String escaped(String text, Column<?> column) {
    if (text.length() > LONGEST_TEXT) {
      throw Words.refusal(
          "The column %s has a text longer than the 32,767 characters that a cell holds. Write the"
              + " table as CSV.",
          Words.quote(column.name()));
    }
    return TO_ESCAPE
        .matcher(text)
        .replaceAll(found -> String.format(Locale.ROOT, "_x%04X_", (int) found.group().charAt(0)));
  }
}
