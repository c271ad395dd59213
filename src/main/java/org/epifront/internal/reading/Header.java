package org.epifront.internal.reading;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.layer.Columns;
import org.epifront.internal.text.Words;

/**
 * The names of a table's columns, found below any titles.
 *
 * @param names empty where the file gives none
 * @param start the index of the first line of the header; -1 if there is no header
 * @param end the index of the first line of data
 */
record Header(List<String> names, int start, int end) {
  private static final int MOST_TITLE_ROWS = 100;
  private static final Pattern YEAR = Pattern.compile("(1[89]|2[01])\\d\\d");
  private static final Pattern BRACKETED = Pattern.compile("[(\\[].*[)\\]]|(?i:units?:?)");

  static Header find(List<Line> lines, Profile profile, Hints hints) {
    Integer given = hints.headerRow();
    if (given != null) {
      return given == 0 ? none(lines) : at(lines, given);
    }
    int start = belowTitles(lines, profile);
    List<String> names = texts(lines.get(start));
    int end = start + 1;
    while (end < lines.size() - 1 && end < start + 4 && continues(names, lines.get(end), profile)) {
      names = joined(names, texts(lines.get(end++)));
    }
    if (end == start + 1) {
      requireNames(lines, start, profile);
    }
    while (end < lines.size() - 1 && end < start + 6 && annotates(lines.get(end), profile)) {
      end++;
    }
    // R leaves out the corner cell of a matrix.
    if (names.size() == profile.width() - 1 && namesRows(names, lines.subList(end, lines.size()))) {
      names.add(0, "");
    }
    // NumPy writes its header as a comment.
    names.set(0, names.get(0).replaceFirst("^# +(?!of )", ""));
    return new Header(names, start, end);
  }

  /** Names that Tablesaw accepts: it takes those that differ only in capitals for the same. */
  static List<String> distinct(List<String> names) {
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

  private static Header none(List<Line> lines) {
    int comments = (int) lines.stream().takeWhile(Header::isComment).count();
    int width = lines.stream().skip(comments).mapToInt(Line::span).max().orElse(1);
    return new Header(
        IntStream.rangeClosed(1, width).mapToObj(k -> "column " + k).toList(), -1, comments);
  }

  private static Header at(List<Line> lines, int row) {
    for (int k = 0; k < lines.size(); k++) {
      if (lines.get(k).number() == row) {
        return new Header(texts(lines.get(k)), k, k + 1);
      }
    }
    throw new IllegalArgumentException(
        "Row " + row + " is empty, so it cannot be the header. Rows count from 1, blank ones too.");
  }

  private static int belowTitles(List<Line> lines, Profile profile) {
    int limit = Math.min(lines.size() - 1, MOST_TITLE_ROWS);
    int first = 0;
    while (first < limit && isTitle(lines, first, profile)) {
      first++;
    }
    // Details such as "Source, ISTAT" count as titles only if something like a header follows.
    int next = first;
    while (next < limit && isDetail(lines.get(next), profile)) {
      next++;
    }
    Line found = lines.get(next);
    if (next > first
        && (found.afterBlank() || (!profile.valueColumns().isEmpty() && !profile.hasData(found)))) {
      return next;
    }
    // Titles as wide as the table: at most one of them may have a number, such as a year.
    int withData = 0;
    for (int k = first + 1; k < limit && withData < 2; k++) {
      Line line = lines.get(k);
      Line below = lines.get(k + 1);
      if (line.afterBlank()
          && line.filled() >= profile.width()
          && isWords(line)
          && !below.afterBlank()
          && profile.hasData(below)) {
        return k;
      }
      withData += profile.hasData(line) ? 1 : 0;
    }
    return first;
  }

  private static boolean isTitle(List<Line> lines, int index, Profile profile) {
    Line line = lines.get(index);
    Line next = lines.get(index + 1);
    if (isComment(line)) {
      return line.filled() < profile.width() || isComment(next) || !profile.hasData(next);
    }
    if (profile.width() == 1) {
      return index == 0
          && next.afterBlank()
          && !Profile.holdsValue(next)
          && line.text(0).contains(" ");
    }
    // A series from pandas has an empty corner and a single name.
    boolean series = line.span() == profile.width() && profile.hasData(next) && !next.afterBlank();
    return (line.filled() == 1 && !series)
        || (line.filled() == 2 && line.firstText().endsWith(":"));
  }

  private static boolean isComment(Line line) {
    return line.text(0).startsWith("#");
  }

  private static boolean isDetail(Line line, Profile profile) {
    return line.filled() == 1
        || (line.span() < profile.width()
            && (line.span() <= 2 || 2 * line.span() <= profile.width()));
  }

  private static boolean isWords(Line line) {
    return !Profile.holdsValue(line)
        && IntStream.range(0, line.span())
            .noneMatch(k -> line.has(k) && Columns.marksMissing(line.text(k)));
  }

  /** Whether a row names columns that the rows above leave open, as under a merged cell. */
  private static boolean continues(List<String> names, Line line, Profile profile) {
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    boolean fillsGap =
        IntStream.range(1, Math.min(names.size(), line.span()))
                .anyMatch(k -> names.get(k).isEmpty() && line.has(k))
            || (!line.has(0) && given.size() > new HashSet<>(given).size());
    if (!fillsGap || profile.valueColumns().isEmpty()) {
      return false;
    }
    List<Integer> valued =
        profile.valueColumns().stream().filter(k -> Values.isValue(line.cell(k))).toList();
    boolean years =
        valued.size() > 1 && valued.stream().allMatch(k -> YEAR.matcher(line.text(k)).matches());
    return years
        || (valued.isEmpty()
            && profile.valueColumns().stream().anyMatch(k -> !Columns.marksMissing(line.text(k))));
  }

  /** The lower names, if they suffice; otherwise each after the group name above it. */
  private static List<String> joined(List<String> upper, List<String> lower) {
    int width = Math.max(upper.size(), lower.size());
    List<String> names = new ArrayList<>();
    List<String> given = lower.stream().filter(name -> !name.isEmpty()).toList();
    boolean suffice =
        given.size() == new HashSet<>(given).size()
            && IntStream.range(0, upper.size())
                .allMatch(
                    k -> upper.get(k).isEmpty() || (k < lower.size() && !lower.get(k).isEmpty()));
    String group = "";
    for (int k = 0; k < width; k++) {
      String above = k < upper.size() ? upper.get(k) : "";
      String below = k < lower.size() ? lower.get(k) : "";
      group = above.isEmpty() && !below.isEmpty() ? group : above;
      names.add(suffice ? below : (group + " " + below).strip());
      group = below.isEmpty() ? "" : group;
    }
    return names;
  }

  /** Whether a row gives units, or numbers the columns. */
  private static boolean annotates(Line line, Profile profile) {
    if (profile.width() > 3
        && !profile.labelColumns().isEmpty()
        && IntStream.range(0, profile.width()).allMatch(k -> line.text(k).equals("" + (k + 1)))) {
      return true;
    }
    if (profile.valueColumns().isEmpty() || profile.hasData(line)) {
      return false;
    }
    if (profile.labelColumns().isEmpty()) {
      return isWords(line) && line.filled() > 1;
    }
    return profile.labelColumns().stream()
        .allMatch(k -> !line.has(k) || BRACKETED.matcher(line.text(k)).matches());
  }

  /** Taking a first row of data for names would lose it without a word. */
  private static void requireNames(List<Line> lines, int start, Profile profile) {
    Line header = lines.get(start);
    List<Line> body = lines.subList(start + 1, lines.size());
    List<Integer> columns = profile.width() == 1 ? List.of(0) : profile.valueColumns();
    if (body.isEmpty()
        || columns.isEmpty()
        || !header.has(0)
        || !columns.stream().allMatch(k -> Values.isValue(header.cell(k)))) {
      return;
    }
    List<String> names = columns.stream().map(header::text).toList();
    boolean labelled = !Values.isValue(header.cell(0));
    boolean periods =
        columns.stream()
            .allMatch(
                k ->
                    Values.isDate(header.cell(k))
                        ? !Values.isDate(body.get(0).cell(k))
                        : YEAR.matcher(header.text(k)).matches());
    if ((labelled && (periods || countsUp(names))) || namesRows(names, body)) {
      return;
    }
    throw new IllegalArgumentException(
        "Row "
            + header.number()
            + " should name the columns, but looks like data: "
            + Words.list(texts(header))
            + ". Use "
            + Hints.option("headerRow(0)")
            + " if there is no header, or headerRow(n) if it is row n.");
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
  private static boolean namesRows(List<String> names, List<Line> body) {
    return names.size() > 1
        && names.size() == body.size()
        && body.stream()
            .map(line -> line.text(0))
            .collect(Collectors.toSet())
            .equals(new HashSet<>(names));
  }

  private static List<String> texts(Line line) {
    List<String> texts = new ArrayList<>(Collections.nCopies(line.cells().length, ""));
    for (int k = 0; k < texts.size(); k++) {
      texts.set(k, line.text(k).lines().map(String::strip).collect(Collectors.joining(" ")));
    }
    return texts;
  }
}
