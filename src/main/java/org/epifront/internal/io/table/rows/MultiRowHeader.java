package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.Dates;
import org.epifront.internal.support.Words;

/** The rows of a header below its first, as in pivot tables and under merged cells. */
record MultiRowHeader(List<Row> lines, TypicalRow typical, int start) {
  private static final int SAMPLED_ROWS = 200;
  private static final int MOST_YEARS_APART = 20;
  private static final Pattern TIME =
      Pattern.compile("(?iu)years?|time|period|jahr|ann[ée]e|anno|año|ano|år|jaar|rok");
  private static final Pattern PLACE =
      Pattern.compile(
          "(?iu)place|region[e]?|town|city|country|county|district|province|state|area|name|code"
              + "|id|geo|land|kreis|ort|gemeinde|provincia|comune|pays|commune");

  /** Whether a row tells apart columns that the names above leave open, or dates them. */
  boolean continues(List<String> names, int index) {
    Row line = lines.get(index);
    List<Integer> filled = typical.valueColumns().stream().filter(k -> !line.isGap(k)).toList();
    List<Integer> valued = filled.stream().filter(line::isValue).toList();
    if (filled.isEmpty() || valued.contains(0) || isIndexRow(index)) {
      return false;
    }
    boolean aboveIndex = names.get(0).isEmpty() && isIndexRow(index + 1);
    if (valued.isEmpty()) {
      return filled.stream().noneMatch(k -> EurostatFlags.isFlagged(line.text(k)))
          && (aboveIndex || fillsGap(names, line) || tellsApart(names, line));
    }
    List<List<String>> groups = groups(names, line, valued);
    boolean spans = groups.stream().anyMatch(group -> group.size() > 1);
    if ((spans && aboveIndex) || isCyclic(groups)) {
      return true;
    }
    if (valued.stream().allMatch(line::isDate)) {
      return (valued.size() > 1 || !line.has(0))
          && below(index).stream().noneMatch(row -> valued.stream().anyMatch(row::isDate));
    }
    if (!areYears(index, valued)) {
      return false;
    }
    if (namesTime(line.text(0)) || (line.has(0) && line.text(0).equals(names.get(0)))) {
      return true;
    }
    boolean emptyCorner = names.get(0).isEmpty();
    if (!line.has(0)) {
      return spans || below(index).stream().allMatch(row -> row.has(0) || row.filled() == 1);
    }
    boolean close = spans && groups.stream().allMatch(MultiRowHeader::areClose);
    if (namesPlace(line.text(0))
        ? emptyCorner || spans
        : close && (emptyCorner || standsOut(index, valued))) {
      return true;
    }
    if (!spans && !(emptyCorner && valued.size() > 1 && standsOut(index, valued))) {
      return false;
    }
    throw Words.refusal(
        "Row %s may be data, or years that belong to the header: %s. Use"
            + " ReadOptions.defaults().headerRow(%s) if it is data, or headerRows(%3$s, %1$s).",
        line.number(), Words.list(line.texts()), lines.get(start).number());
  }

  /** Whether a row that is taken for data has years, over columns that have other numbers. */
  boolean mayBeYears(int index) {
    List<Integer> columns = typical.valueColumns().stream().filter(k -> k > 0).toList();
    return columns.size() > 1 && areYears(index, columns);
  }

  /**
   * Whether a row has nothing but the names of the columns of labels, which pandas puts below the
   * others. The first of several such rows heads a section.
   */
  boolean isIndexRow(int index) {
    if (index >= lines.size() - 1) {
      return false;
    }
    Row line = lines.get(index);
    return line.filled() == line.span()
        && line.span() < typical.width()
        && line.isWords()
        && below(index).stream()
            .dropWhile(typical::hasData)
            .dropWhile(Row::isWords)
            .noneMatch(typical::hasData)
        && typical.hasData(lines.get(index + 1));
  }

  /** Whether the header, which ends above a row, leaves the column of labels to be named. */
  boolean awaitsIndexRow(int index, boolean printed) {
    Row top = lines.get(start);
    Row last = lines.get(index - 1);
    if (index > start + 1) {
      return last.has(0) ? !namesPlace(last.text(0)) : !top.has(0);
    }
    // One row of names is the foot of a pivot's header if it is under a merged cell, or printed.
    List<String> columns = top.texts().subList(1, top.width());
    Row above = lines.get(Math.max(0, start - 1));
    return (printed && !top.has(0))
        || (start > 0
            && !top.afterBlank()
            && !above.has(0)
            && top.has(0)
            && !namesPlace(top.text(0)))
        || (namesTime(top.text(0)) && columns.stream().allMatch(Dates::isYear))
        || Header.namesRows(columns, lines.subList(index + 1, lines.size()));
  }

  /** The lower names, if they suffice; otherwise each after the group name above it. */
  static List<String> joined(List<String> upper, List<String> lower) {
    int width = Math.max(upper.size(), lower.size());
    List<String> names = new ArrayList<>();
    boolean spans =
        repeats(upper) || IntStream.range(1, width).anyMatch(k -> at(upper, k).isEmpty());
    boolean suffice =
        spans
            && !repeats(lower)
            && IntStream.range(0, width)
                .allMatch(k -> at(upper, k).isEmpty() || !at(lower, k).isEmpty());
    String group = "";
    for (int k = 0; k < width; k++) {
      String above = at(upper, k);
      String below = at(lower, k).replaceFirst("[ T]00:00:00$", "");
      group = above.isEmpty() ? group : above;
      boolean alone = suffice || group.equals(below) || (above + below).isEmpty();
      names.add(alone ? below : (group + " " + below).strip());
      group = below.isEmpty() && !above.isEmpty() ? "" : group;
    }
    return names;
  }

  private static boolean namesTime(String text) {
    return TIME.matcher(text).matches();
  }

  private static boolean namesPlace(String text) {
    return PLACE.matcher(text).matches();
  }

  static boolean repeats(List<String> names) {
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    return given.size() > new HashSet<>(given).size();
  }

  private static String at(List<String> names, int column) {
    return column < names.size() ? names.get(column) : "";
  }

  private static boolean fillsGap(List<String> names, Row line) {
    return IntStream.range(1, Math.min(names.size(), line.span()))
        .anyMatch(k -> names.get(k).isEmpty() && line.has(k));
  }

  private static boolean tellsApart(List<String> names, Row line) {
    List<String> pairs =
        IntStream.range(0, names.size()).mapToObj(k -> names.get(k) + "\n" + line.text(k)).toList();
    return repeats(names) && (!line.has(0) || Set.copyOf(pairs).size() > Set.copyOf(names).size());
  }

  /** A row's cells by the name above them, which reaches over the unnamed columns to its right. */
  private static List<List<String>> groups(List<String> names, Row line, List<Integer> columns) {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    String name = "";
    for (int k : columns) {
      name = k < names.size() && names.get(k).isEmpty() ? name : at(names, k);
      groups.computeIfAbsent(name, key -> new ArrayList<>()).add(line.text(k));
    }
    return List.copyOf(groups.values());
  }

  /** As 0, 5, 0, 5 under men, men, women, women. */
  private static boolean isCyclic(List<List<String>> groups) {
    List<String> first = groups.get(0);
    return groups.size() > 1
        && first.size() > 1
        && !repeats(first)
        && groups.stream().allMatch(first::equals);
  }

  private static boolean areClose(List<String> years) {
    return !repeats(years)
        && IntStream.range(1, years.size())
            .map(k -> year(years.get(k)) - year(years.get(k - 1)))
            .allMatch(step -> Math.abs(step) <= MOST_YEARS_APART);
  }

  private static int year(String text) {
    return Integer.parseInt(text, 0, 4, 10);
  }

  /** Whether no number below a row of years is even of their size. */
  private boolean standsOut(int index, List<Integer> columns) {
    return below(index).stream()
        .flatMap(row -> columns.stream().map(k -> CellValues.number(row.cell(k), '.')))
        .noneMatch(number -> number > 500 && number < 8000);
  }

  private boolean areYears(int index, List<Integer> columns) {
    return columns.stream().allMatch(lines.get(index)::isYear)
        && below(index).stream()
            .anyMatch(row -> columns.stream().anyMatch(k -> row.isNumber(k) && !row.isYear(k)));
  }

  private List<Row> below(int index) {
    return lines.subList(index + 1, Math.min(lines.size(), index + 1 + SAMPLED_ROWS));
  }
}
