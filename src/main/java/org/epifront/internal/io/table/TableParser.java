package org.epifront.internal.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.epifront.internal.io.table.rows.Comments;
import org.epifront.internal.io.table.rows.EurostatFlags;
import org.epifront.internal.io.table.rows.Footer;
import org.epifront.internal.io.table.rows.Header;
import org.epifront.internal.io.table.rows.ReadReport;
import org.epifront.internal.io.table.rows.Row;
import org.epifront.internal.io.table.rows.RowNames;
import org.epifront.internal.io.table.rows.Titles;
import org.epifront.internal.io.table.rows.TypicalRow;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.internal.support.table.TableTotals;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Makes a table of a file's rows, whatever its format.
 *
 * @param separator null for a workbook
 */
record TableParser(@Nullable Character separator, ReadHints hints, ReadReport report) {

  Table table(List<Row> all) {
    Integer last = hints.lastRow;
    List<Row> lines =
        report.without(all, line -> last != null && line.number() > last, "below lastRow");
    Predicate<Row> isRule = line -> line.isRule() && !hints.missing.contains(line.firstText());
    int lastRule = lines.stream().filter(isRule).mapToInt(Row::number).max().orElse(0);
    lines = lastRule == 0 ? lines : report.without(lines, isRule, "ruled line");
    if (separator != null) {
      lines = Comments.resolved(lines, separator, hints, report);
    }
    if (lines.isEmpty()) {
      throw new IllegalArgumentException("It has no rows with anything in them.");
    }
    // Without a header, columns are named by their position.
    lines = Objects.equals(hints.headerRow, 0) ? lines : Row.flushLeft(lines);
    lines = hints.headerRow == null ? Titles.unrepeated(lines) : lines;
    TypicalRow typical = TypicalRow.of(lines);
    Header header = Header.find(lines, typical, Objects.equals(separator, ' '), hints, report);
    List<Row> body = lines.subList(header.end(), lines.size());
    if (header.start() >= 0 && !typical.valueColumns().isEmpty()) {
      // Joined files repeat their header.
      Object[] repeated = lines.get(header.start()).cells();
      body =
          report.without(body, line -> Arrays.equals(line.cells(), repeated), "the header again");
    }
    if (last == null) {
      body = Footer.withoutNotes(body, lastRule, typical, report);
    }
    List<String> names = names(header, lines, body);
    EurostatFlags.remove(body, names, hints, report);
    List<Row> rows = last == null ? Footer.withoutTotal(body, report) : body;
    if (separator != null) {
      requireWithinHeader(rows, names.size());
    }
    List<Column<?>> columns = typed(names, rows);
    if (last == null) {
      dropMargin(columns, rows.size() < body.size());
    }
    return new TableAsRead(columns, report.line());
  }

  private List<String> names(Header header, List<Row> lines, List<Row> body) {
    List<String> given = hints.columns;
    if (given != null) {
      int width = body.stream().mapToInt(Row::span).max().orElse(given.size());
      if (given.size() != width
          && (given.size() < width || given.size() != header.names().size())) {
        throw Words.refusal(
            "It has %s columns, but columns(...) names %s. Name them all.", width, given.size());
      }
      report.add("names from columns(...)");
      return given;
    }
    List<String> names = new ArrayList<>(header.names());
    Row named = header.start() < 0 ? null : lines.get(header.end() - 1);
    if (named != null
        && (hints.rowNames
            ? body.stream().anyMatch(row -> row.span() > named.span())
            : separator != null && RowNames.areUnnamed(named, names, body, separator))) {
      names.add(0, "");
      report.add("the first column has the rows' names");
    }
    return names;
  }

  /**
   * A column of totals is often the one that is wanted, as beside men and women. It goes only from
   * a matrix, or with the row that pandas adds along with it.
   */
  private void dropMargin(List<Column<?>> columns, boolean droppedRow) {
    Column<?> total =
        columns.isEmpty() ? null : TableTotals.column(Table.create("", columns)).orElse(null);
    if (total == null) {
      return;
    }
    Column<?> first = columns.get(0);
    Set<String> rows = new HashSet<>();
    for (int row = 0; first.size() == columns.size() - 2 && row < first.size(); row++) {
      rows.add(TableColumns.text(first, row));
    }
    long named = columns.stream().skip(1).filter(column -> rows.contains(column.name())).count();
    if ((named > 0 && named == first.size()) || (droppedRow && total.name().equals("All"))) {
      columns.remove(total);
      report.add("the column " + Words.quote(total.name()) + " (totals) is left out");
    } else {
      report.add("kept the column " + Words.quote(total.name()) + ", which adds up the others");
    }
  }

  private static void requireWithinHeader(List<Row> body, int width) {
    for (Row line : body) {
      if (line.width() > width && line.span() > width) {
        throw Words.refusal(
            "Line %s has %s cells, but the header has %s. Put quotes around any cell that holds the"
                + " separator, such as a decimal comma, or use ReadOptions.defaults().separator(c),"
                + " headerRow(n) or lastRow(n), or rowNames() if each row begins with its name.",
            line.number(), line.span(), width);
      }
    }
  }

  private List<Column<?>> typed(List<String> header, List<Row> body) {
    int width = Math.max(header.size(), body.stream().mapToInt(Row::span).max().orElse(0));
    List<Integer> positions = new ArrayList<>();
    List<String> written = new ArrayList<>();
    for (int k = 0; k < width; k++) {
      int column = k;
      String name = k < header.size() ? header.get(k) : "";
      if (!name.isEmpty() || body.stream().anyMatch(line -> line.has(column))) {
        positions.add(column);
        written.add(name);
      }
    }
    List<String> names = Header.distinct(written);
    List<RawColumn> raw =
        IntStream.range(0, names.size())
            .mapToObj(k -> new RawColumn(names.get(k), positions.get(k), body, hints))
            .toList();
    for (String wanted : hints.textColumns) {
      if (names.stream().noneMatch(wanted::equalsIgnoreCase)) {
        throw Words.unknown("column", wanted, names);
      }
    }
    // Spreadsheets that write decimal commas separate by semicolons or tabs.
    boolean impliesPoint = separator != null && separator != ';' && separator != '\t';
    return new ColumnParser(hints, impliesPoint, report).columns(raw);
  }
}
