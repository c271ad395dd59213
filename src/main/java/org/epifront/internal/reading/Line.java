package org.epifront.internal.reading;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.layer.Columns;
import org.epifront.internal.progress.Progress;

/**
 * A row of a file that is not blank. A cell is trimmed text, or, from a workbook, a Double or a
 * LocalDateTime.
 *
 * @param number the line of the file, or the row of the sheet, counted from 1
 * @param afterBlank whether a blank row comes just before
 */
record Line(int number, boolean afterBlank, Object[] cells) {
  static final int MOST_COLUMNS = 16_384;
  static final int MOST_CELLS = 50_000_000;

  Object cell(int column) {
    return column < cells.length ? cells[column] : "";
  }

  String text(int column) {
    Object cell = cell(column);
    if (cell instanceof LocalDateTime moment && moment.toLocalTime().toNanoOfDay() == 0) {
      return moment.toLocalDate().toString();
    }
    return cell instanceof String text ? text : Columns.name(cell);
  }

  boolean has(int column) {
    return !cell(column).equals("");
  }

  int filled() {
    int filled = 0;
    for (int column = 0; column < cells.length; column++) {
      filled += has(column) ? 1 : 0;
    }
    return filled;
  }

  /** The number of cells up to the last one that is filled. */
  int span() {
    int span = cells.length;
    while (span > 0 && !has(span - 1)) {
      span--;
    }
    return span;
  }

  String firstText() {
    int column = 0;
    while (column < cells.length && !has(column)) {
      column++;
    }
    return text(column);
  }

  Line paddedTo(int width) {
    if (cells.length >= width) {
      return this;
    }
    Object[] padded = Arrays.copyOf(cells, width);
    Arrays.fill(padded, cells.length, width, "");
    return new Line(number, afterBlank, padded);
  }

  boolean repeats(Line other) {
    return Arrays.equals(cells, other.cells);
  }

  /** Strips no-break and zero-width spaces too. */
  static String trimmed(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == '\u200b'));
  }

  /** Gathers the rows that are not blank, within the limits of size. */
  static final class Collector {
    private final List<Line> lines = new ArrayList<>();
    private boolean afterBlank;
    private int widest;

    void add(int number, List<Object> cells) {
      Line line = new Line(number, afterBlank, cells.toArray());
      int span = line.span();
      afterBlank = span == 0;
      if (span == 0) {
        return;
      }
      lines.add(line);
      widest = Math.max(widest, span);
      if ((long) widest * lines.size() > MOST_CELLS) {
        throw new IllegalArgumentException(
            "It has more than the limit of 50 million cells. Keep only the part that you need.");
      }
      if (lines.size() % 4096 == 0) {
        Progress.checkStop();
      }
    }

    void skipBlank() {
      afterBlank = true;
    }

    List<Line> lines() {
      return lines;
    }
  }
}
