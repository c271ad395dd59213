package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.support.Words;

/**
 * Splits text into cells by RFC 4180, with any separator; a space stands for any run of blanks.
 * Library parsers let a quote that is never closed swallow the rows below it.
 */
public final class CsvSplitter {
  private static final int MOST_POOLS = 8;

  private final String text;
  private final char separator;
  private final boolean sampling;
  private final boolean padded;

  /** One for each column, since names repeat where the numbers beside them do not. */
  private final List<CellPool> pools = new ArrayList<>();

  private int at;
  private int line = 1;

  private CsvSplitter(String text, char separator, boolean sampling, boolean padded) {
    this.text = text;
    this.separator = separator;
    this.sampling = sampling;
    this.padded = padded;
  }

  public static List<Row> split(String text, char separator) {
    return new CsvSplitter(text, separator, false, true).lines(Integer.MAX_VALUE);
  }

  /** Takes two blanks in a row for an empty cell. */
  static List<Row> splitAtEveryBlank(String text) {
    return new CsvSplitter(text, ' ', true, false).lines(Integer.MAX_VALUE);
  }

  /** The first rows, forgiving what may be due to a wrong separator. */
  static List<Row> sample(String text, char separator) {
    return new CsvSplitter(text, separator, true, true).lines(200);
  }

  private List<Row> lines(int most) {
    Row.Collector rows = new Row.Collector();
    List<Object> cells = new ArrayList<>();
    while (at < text.length() && rows.lines().size() < most) {
      int number = line;
      boolean quoted = text.startsWith("\"", afterPadding(at));
      cells.clear();
      do {
        if (cells.size() == Row.MOST_COLUMNS) {
          if (sampling) {
            rows.add(number, quoted, cells);
            return rows.lines();
          }
          throw Words.refusal(
              "Line %s has more than the limit of 16,384 columns. Give a large matrix as a list of"
                  + " edges.",
              number);
        }
        cells.add(cell(pool(cells.size())));
      } while (at < text.length() && text.charAt(at++) != '\n');
      line++;
      rows.add(number, quoted, cells);
    }
    return rows.lines();
  }

  /** Reads a cell, and stops at the separator or line end that follows it. */
  private String cell(CellPool pool) {
    at = afterPadding(at);
    if (at < text.length() && text.charAt(at) == '"') {
      int close = closingQuote();
      String inner = close < 0 ? "" : text.substring(at + 1, close);
      int breaks = inner.indexOf('\n') < 0 ? 0 : (int) inner.chars().filter(c -> c == '\n').count();
      if (close >= 0 && (endsCell(close + 1) || endsCell(afterPadding(close + 1)))) {
        line += breaks;
        stopAt(endsCell(close + 1) ? close + 1 : afterPadding(close + 1));
        String cell = Row.trimmed(inner.replace("\"\"", "\""));
        return pool.of(cell, 0, cell.length());
      }
      if (!sampling && (close < 0 || breaks > 0)) {
        throw Words.refusal(
            "A quote opens on line %s and is not closed. Close it, or, if the file is cut short,"
                + " export it again.",
            line);
      }
    }
    int from = at;
    int to = at;
    while (!endsCell(to)) {
      to++;
    }
    stopAt(to);
    return Row.trimmed(pool.of(text, from, to));
  }

  private void stopAt(int end) {
    int next = separator == ' ' ? afterPadding(end) : end;
    at = next == text.length() || text.charAt(next) == '\n' ? next : end;
  }

  private int closingQuote() {
    int close = text.indexOf('"', at + 1);
    while (close >= 0 && text.startsWith("\"", close + 1)) {
      close = text.indexOf('"', close + 2);
    }
    return close;
  }

  private int afterPadding(int from) {
    int k = from;
    while (padded
        && k < text.length()
        && (text.charAt(k) == ' ' || (text.charAt(k) == '\t' && separator != '\t'))) {
      k++;
    }
    return k;
  }

  private boolean endsCell(int k) {
    if (k >= text.length()) {
      return true;
    }
    char c = text.charAt(k);
    return c == separator || c == '\n' || (separator == ' ' && c == '\t');
  }

  private CellPool pool(int column) {
    int index = Math.min(column, MOST_POOLS - 1);
    if (index == pools.size()) {
      pools.add(new CellPool());
    }
    return pools.get(index);
  }
}
