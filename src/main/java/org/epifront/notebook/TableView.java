package org.epifront.notebook;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.epifront.internal.io.table.TableAsRead;
import org.epifront.internal.support.Html;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The part of a table that fits a screen, as HTML and as aligned text. */
final class TableView {
  private static final int MOST_ROWS = 30;
  private static final int FIRST_ROWS = 10;
  private static final int MOST_COLUMNS = 20;
  private static final int FIRST_COLUMNS = 12;
  private static final int LAST = 5;
  private static final int LONGEST_CELL = 400;
  private static final int GAP = -1;

  /** A column as it is shown, with its heading first. */
  private record Strip(List<String> cells, boolean numeric) {}

  private final List<Strip> strips = new ArrayList<>();
  private final int lines;
  private final String title;
  private final String size;
  private final String decisions;

  TableView(Table table) {
    int[] rows = kept(table.rowCount(), MOST_ROWS, FIRST_ROWS);
    for (int index : kept(table.columnCount(), MOST_COLUMNS, FIRST_COLUMNS)) {
      List<String> cells = new ArrayList<>();
      cells.add(index == GAP ? "…" : shorten(table.column(index).name()));
      for (int row : rows) {
        cells.add(index == GAP || row == GAP ? "…" : cell(table.column(index), row));
      }
      strips.add(new Strip(cells, index != GAP && table.column(index) instanceof NumericColumn));
    }
    lines = rows.length + 1;
    decisions = TableAsRead.report(table);
    title = table.name() == null ? "" : shorten(table.name().strip());
    boolean whole = table.rowCount() <= MOST_ROWS && table.columnCount() <= MOST_COLUMNS;
    size =
        whole && table.rowCount() > 0
            ? ""
            : count(table.rowCount(), "row") + " × " + count(table.columnCount(), "column");
  }

  private static String count(int number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  private static int[] kept(int count, int most, int first) {
    if (count <= most) {
      return IntStream.range(0, count).toArray();
    }
    return IntStream.range(0, first + 1 + LAST)
        .map(i -> i < first ? i : i == first ? GAP : count - (first + 1 + LAST - i))
        .toArray();
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    if (column instanceof DoubleColumn || column instanceof FloatColumn) {
      return number(((NumericColumn<?>) column).getDouble(row));
    }
    return shorten(String.valueOf(column.get(row)));
  }

  /** Six digits, but never zeros in place of the last digits of a count. */
  static String number(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "∞" : "-∞";
    }
    double size = Math.abs(value);
    return size >= 1e5 && size < 1e12 ? Long.toString(Math.round(value)) : Words.number(value);
  }

  private static String shorten(String text) {
    return text.codePointCount(0, text.length()) <= LONGEST_CELL
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_CELL)) + "…";
  }

  String html() {
    StringBuilder html = new StringBuilder();
    if (!title.isEmpty()) {
      html.append("<p><b>").append(Html.text(title)).append("</b></p>");
    }
    html.append("<table style=\"margin-left:0\"><thead>").append(htmlRow(0, "th"));
    html.append("</thead><tbody>");
    for (int line = 1; line < lines; line++) {
      html.append(htmlRow(line, "td"));
    }
    html.append("</tbody></table>");
    for (String note : List.of(size, decisions)) {
      if (!note.isEmpty()) {
        html.append("<p><small>").append(Html.text(note)).append("</small></p>");
      }
    }
    return html.toString();
  }

  private String htmlRow(int line, String tag) {
    StringBuilder row = new StringBuilder("<tr>");
    for (Strip strip : strips) {
      String side = strip.numeric() ? "right" : "left";
      String content = Html.text(strip.cells().get(line));
      row.append("<%s style=\"text-align:%s\">%s</%s>".formatted(tag, side, content, tag));
    }
    return row + "</tr>\n";
  }

  String text() {
    List<String> text = new ArrayList<>();
    if (!title.isEmpty()) {
      text.add(title);
    }
    for (int line = 0; line < lines; line++) {
      List<String> cells = new ArrayList<>();
      for (Strip strip : strips) {
        String cell = strip.cells().get(line).replaceAll("\\p{Cntrl}", " ");
        int width = strip.cells().stream().mapToInt(String::length).max().orElseThrow();
        String padding = " ".repeat(width - cell.length());
        cells.add(strip.numeric() ? padding + cell : cell + padding);
      }
      text.add(String.join("  ", cells).stripTrailing());
    }
    if (!size.isEmpty()) {
      text.add(size);
    }
    text.add(decisions.replaceAll("\\p{Cntrl}", " "));
    return String.join("\n", text).stripTrailing();
  }
}
