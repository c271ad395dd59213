package org.epifront.internal.io.table.rows;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.Dates;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.table.TableColumns;

/**
 * A row of a file that is not blank. A cell is trimmed text, or, from a workbook, a Double or a
 * LocalDateTime.
 *
 * @param number the line of the file, or the row of the sheet, counted from 1
 * @param afterBlank whether a blank row comes just before
 * @param quoted whether the first cell was in quotes
 */
public record Row(int number, boolean afterBlank, boolean quoted, Object[] cells) {
  static final int MOST_COLUMNS = 16_384;
  static final int MOST_CELLS = 50_000_000;
  private static final Pattern STROKES = Pattern.compile("[-_=~*+:|\u2014\u2500-\u257f ]*+");

  public Object cell(int column) {
    return column < cells.length ? cells[column] : "";
  }

  public String text(int column) {
    Object cell = cell(column);
    if (cell instanceof LocalDateTime moment && moment.toLocalTime().toNanoOfDay() == 0) {
      return moment.toLocalDate().toString();
    }
    return cell instanceof String text ? text : TableColumns.name(cell);
  }

  public boolean has(int column) {
    return !cell(column).equals("");
  }

  boolean isNumber(int column) {
    return CellValues.isNumber(cell(column));
  }

  boolean isDate(int column) {
    return CellValues.isDate(cell(column));
  }

  boolean isYear(int column) {
    return Dates.isYear(text(column));
  }

  boolean isValue(int column) {
    return CellValues.isValue(cell(column));
  }

  boolean isGap(int column) {
    return TableColumns.marksMissing(text(column));
  }

  boolean isValueOrGap(int column) {
    return CellValues.isValueOrGap(cell(column));
  }

  public boolean holdsValue() {
    return Arrays.stream(cells).anyMatch(CellValues::isValue);
  }

  boolean isWords() {
    return !holdsValue() && columns().noneMatch(k -> has(k) && isGap(k));
  }

  boolean isComment() {
    boolean alone = cells.length == 1;
    return text(0).startsWith("#") ? alone || !quoted : alone && text(0).startsWith("% ");
  }

  /** The cells as names, each on one line. */
  List<String> texts() {
    return columns()
        .mapToObj(k -> text(k).lines().map(String::strip).collect(Collectors.joining(" ")))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private IntStream columns() {
    return IntStream.range(0, cells.length);
  }

  public int width() {
    return cells.length;
  }

  public int filled() {
    int filled = 0;
    for (int column = 0; column < cells.length; column++) {
      filled += has(column) ? 1 : 0;
    }
    return filled;
  }

  /** The number of cells up to the last one that is filled. */
  public int span() {
    int span = cells.length;
    while (span > 0 && !has(span - 1)) {
      span--;
    }
    return span;
  }

  public String firstText() {
    return text(indent());
  }

  private int indent() {
    int column = 0;
    while (column < cells.length && !has(column)) {
      column++;
    }
    return column;
  }

  public Row paddedTo(int width) {
    if (cells.length >= width) {
      return this;
    }
    Object[] padded = Arrays.copyOf(cells, width);
    Arrays.fill(padded, cells.length, width, "");
    return new Row(number, afterBlank, quoted, padded);
  }

  Row with(List<String> others) {
    return new Row(number, afterBlank, quoted, others.toArray(new Object[0]));
  }

  /** Moves a table that begins in a later column to the first. Titles may stand to its left. */
  public static List<Row> flushLeft(List<Row> lines) {
    Predicate<Row> counts = line -> line.filled() > 1 || line.isValue(0);
    if (lines.stream().anyMatch(line -> line.has(0) && counts.test(line))) {
      return lines;
    }
    int indent = lines.stream().filter(counts).mapToInt(Row::indent).min().orElse(0);
    return indent == 0 ? lines : lines.stream().map(line -> line.shifted(indent)).toList();
  }

  private Row shifted(int columns) {
    int from = Math.min(columns, indent());
    return new Row(number, afterBlank, quoted, Arrays.copyOfRange(cells, from, cells.length));
  }

  /** Whether the row is a line drawn with underscores, dashes or the like. */
  public boolean isRule() {
    boolean drawn = false;
    for (Object cell : cells) {
      if (!(cell instanceof String text) || opensWord(text) || !STROKES.matcher(text).matches()) {
        return false;
      }
      drawn |= text.length() >= 3 && !text.matches("[*+:|]+");
    }
    return drawn;
  }

  /** Spares nearly every row of a large file the pattern. */
  private static boolean opensWord(String text) {
    return !text.isEmpty() && Character.isLetterOrDigit(text.charAt(0));
  }

  /** Strips no-break and zero-width spaces too. */
  public static String trimmed(String text) {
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
  public static final class Collector {
    private final List<Row> lines = new ArrayList<>();
    private boolean afterBlank;
    private int widest;

    public void add(int number, boolean quoted, List<Object> cells) {
      Row line = new Row(number, afterBlank, quoted, cells.toArray());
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

    public void skipBlank() {
      afterBlank = true;
    }

    public List<Row> lines() {
      return lines;
    }
  }
}
