package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * The names of a table's columns, found below any titles.
 *
 * @param names empty where the file gives none
 * @param start the index of the first line of the header; -1 if there is no header
 * @param end the index of the first line of data
 */
public record Header(List<String> names, int start, int end) {
  private static final int MOST_LEVELS = 5;
  private static final Pattern BRACKETED = Pattern.compile("[(\\[].*[)\\]]|(?i:units?:?)");

  /** A printed table has blanks between its columns. */
  public static Header find(
      List<Row> lines, TypicalRow typical, boolean printed, ReadHints hints, ReadReport report) {
    Integer given = hints.headerRow;
    if (given != null && given == 0) {
      return none(lines, 0, report);
    }
    int start = given == null ? Titles.end(lines, typical) : indexOf(lines, given);
    report.drop(lines.subList(0, start), "title");
    MultiRowHeader levels = new MultiRowHeader(lines, typical, start);
    List<String> names = lines.get(start).texts();
    int end = start + 1;
    while (given == null
        ? end < Math.min(lines.size() - 1, start + MOST_LEVELS) && levels.continues(names, end)
        : end < lines.size()
            && lines.get(end).number() < given + hints.headerRows
            && !levels.isIndexRow(end)) {
      names = MultiRowHeader.joined(names, lines.get(end++).texts());
    }
    if (given == null && end == start + 1 && looksLikeData(lines, start, typical)) {
      if (hints.columns != null) {
        return none(lines, start, report);
      }
      throw Words.refusal(
          "Row %s should name the columns, but looks like data: %s. Use"
              + " ReadOptions.defaults().headerRow(0) or columns(...) if there is no header, or"
              + " headerRow(%1$s) if this is it.",
          lines.get(start).number(), Words.list(names));
    }
    if (levels.isIndexRow(end)
        && (given == null
            ? levels.awaitsIndexRow(end, printed)
            : lines.get(end).number() < given + hints.headerRows)) {
      Row index = lines.get(end++);
      for (int k = 0; k < Math.min(index.span(), names.size()); k++) {
        names.set(k, index.text(k));
      }
    }
    String rows = ReadReport.rows(lines.subList(start, end));
    report.add(end == start + 1 ? "header in " + rows : "header joined from " + rows);
    int named = end;
    while (given == null
        && end < Math.min(lines.size() - 1, named + 4)
        && annotates(lines.get(end), typical)) {
      end++;
    }
    report.drop(lines.subList(named, end), "units or numbering");
    if (given == null
        && end < lines.size() - 1
        && (MultiRowHeader.repeats(names) || levels.mayBeYears(end))) {
      report.add(
          "row %d is data (to join it to the header, use headerRows(%d, %d))"
              .formatted(
                  lines.get(end).number(), lines.get(start).number(), lines.get(end).number()));
    }
    if (given == null) {
      // NumPy's comment sign, in a sheet or in quotes.
      names.set(0, names.get(0).replaceFirst("^# +(?!of )", ""));
    }
    return new Header(names, start, end);
  }

  /** Names that Tablesaw accepts: it takes those that differ only in capitals for the same. */
  public static List<String> distinct(List<String> names) {
    Set<String> written = names.stream().map(Header::folded).collect(Collectors.toSet());
    Set<String> taken = new HashSet<>();
    Map<String, Integer> copies = new HashMap<>();
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String base =
          name.isEmpty() && !distinct.isEmpty() ? "column " + (distinct.size() + 1) : name;
      String free = base;
      while (taken.contains(folded(free))
          || (!free.equals(name) && written.contains(folded(free)))) {
        free = base + " (" + (copies.merge(folded(base), 1, Integer::sum) + 1) + ")";
      }
      taken.add(folded(free));
      distinct.add(free);
    }
    return distinct;
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  private static Header none(List<Row> lines, int start, ReadReport report) {
    int end = start + (int) lines.stream().skip(start).takeWhile(Row::isComment).count();
    report.drop(lines.subList(start, end), "comment");
    report.add("no header");
    int width = lines.stream().skip(end).mapToInt(Row::span).max().orElse(1);
    return new Header(
        IntStream.rangeClosed(1, width).mapToObj(k -> "column " + k).toList(), -1, end);
  }

  private static int indexOf(List<Row> lines, int row) {
    int index = lines.stream().map(Row::number).toList().indexOf(row);
    Require.that(
        index >= 0,
        "Row " + row + " is empty, so it cannot be the header. Rows count from 1, blank ones too.");
    return index;
  }

  static boolean isBracketed(String text) {
    return BRACKETED.matcher(text).matches();
  }

  /** Whether a row gives units, or numbers the columns. */
  private static boolean annotates(Row line, TypicalRow typical) {
    if (typical.width() > 3
        && !typical.labelColumns().isEmpty()
        && IntStream.range(0, typical.width()).allMatch(k -> line.text(k).equals("" + (k + 1)))) {
      return true;
    }
    if (typical.valueColumns().isEmpty() || typical.hasData(line)) {
      return false;
    }
    if (typical.labelColumns().isEmpty()) {
      return line.isWords() && line.filled() > 1;
    }
    return typical.labelColumns().stream().allMatch(k -> !line.has(k) || isBracketed(line.text(k)));
  }

  /** Taking a first row of data for names would lose it without a word. */
  static boolean looksLikeData(List<Row> lines, int start, TypicalRow typical) {
    Row header = lines.get(start);
    List<Row> body = lines.subList(start + 1, lines.size());
    List<Integer> columns = typical.width() == 1 ? List.of(0) : typical.valueColumns();
    if (body.isEmpty()
        || !header.has(0)
        || (header.quoted() && header.width() == typical.width() - 1)
        || columns.stream().noneMatch(header::isValue)
        || !columns.stream().allMatch(header::isValueOrGap)) {
      return false;
    }
    List<String> names = columns.stream().map(header::text).toList();
    boolean labelled = !header.isValue(0);
    return !(labelled && (arePeriods(header, body.get(0), columns) || countsUp(names)))
        && !namesRows(names, body)
        && !namesRows(header.texts(), body);
  }

  /** Whether a row has a label, then years or dates, over columns that hold something else. */
  static boolean namesPeriods(List<Row> lines, int index, TypicalRow typical) {
    Row line = lines.get(index);
    return index + 1 < lines.size()
        && !line.isValue(0)
        && arePeriods(line, lines.get(index + 1), typical.valueColumns())
        && !typical.valueColumns().stream().allMatch(k -> lines.get(index + 1).isYear(k));
  }

  private static boolean arePeriods(Row line, Row below, List<Integer> columns) {
    return columns.stream()
        .filter(line::isValue)
        .allMatch(k -> line.isDate(k) ? !below.isDate(k) : line.isYear(k));
  }

  /** Ages or weeks: whole numbers in equal steps. */
  private static boolean countsUp(List<String> names) {
    double[] numbers = names.stream().mapToDouble(name -> Numbers.parse(name, '.')).toArray();
    return numbers.length > 3
        && numbers[1] > numbers[0]
        && IntStream.range(2, numbers.length)
            .allMatch(k -> numbers[k] - numbers[k - 1] == numbers[1] - numbers[0]);
  }

  /** Whether the names are those of the rows too, as in a matrix. */
  static boolean namesRows(List<String> names, List<Row> body) {
    return names.size() > 1
        && names.size() == body.size()
        && body.stream()
            .map(line -> line.text(0))
            .collect(Collectors.toSet())
            .equals(new HashSet<>(names));
  }
}
