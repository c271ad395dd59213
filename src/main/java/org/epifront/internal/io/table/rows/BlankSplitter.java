package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Splits columns that are set apart by blanks, where a blank may also be in a name or be a gap. */
public final class BlankSplitter {
  private final String text;
  private final ReadHints hints;

  /** Every line, cut at every run of blanks. */
  private final List<Row> all;

  /** Those of the header and the data. */
  private final List<Row> table;

  private BlankSplitter(String text, List<Row> all, ReadHints hints) {
    this.text = text;
    this.all = all;
    this.hints = hints;
    this.table = withoutProse(all, hints);
  }

  /** Titles, comments and notes stay in one cell. */
  public static List<Row> split(String text, ReadHints hints) {
    String plain = withPlainBlanks(text);
    return new BlankSplitter(plain, CsvSplitter.split(plain, ' '), hints).lines();
  }

  /** Whether a text that has no tabs or semicolons between its cells has blanks, not commas. */
  static boolean fits(String written, List<Row> byComma, ReadHints hints) {
    String text = withPlainBlanks(written);
    BlankSplitter sample = new BlankSplitter(text, CsvSplitter.sample(text, ' '), hints);
    List<Row> table = sample.table;
    if (table.size() <= byComma.size()
        || (byComma.size() > 1 && byComma.get(0).number() == table.get(0).number())) {
      return false;
    }
    Row first = table.get(0);
    List<Row> rows = table.size() == 1 ? table : table.subList(1, table.size());
    List<Row> full = rows.stream().filter(row -> row.span() > 1).toList();
    if (2 * full.size() <= rows.size() || full.stream().allMatch(BlankSplitter::isDate)) {
      return false;
    }
    if (first.quoted() && full.stream().allMatch(Row::quoted)) {
      return true;
    }
    if (first.span() == 1) {
      return false;
    }
    if (full.stream().allMatch(row -> row.isValueOrGap(row.span() - 1))) {
      return true;
    }
    // Anything less may be one column of text, such as addresses.
    boolean valued = 5 * full.stream().filter(Row::isWords).count() <= full.size();
    List<Row> cut = valued ? sample.cut(text.split("\n", -1)) : null;
    return cut != null
        && (cut.get(0).width() == cut.get(cut.size() - 1).width()
            || RowNames.areUnnamed(first, first.texts(), rows, ' '));
  }

  /** Cuts a header into so many names; empty if it does not fall into them. */
  static List<String> names(String header, int count) {
    // Wide gaps, then any blanks, then any blanks but those before a unit in brackets.
    return Stream.of("\\s{2,}|\\t", "\\s+", "\\s+(?![\\s(\\[])")
        .map(gap -> List.of(header.strip().split(gap)))
        .filter(names -> names.size() == count)
        .findFirst()
        .orElse(List.of());
  }

  /** A table that is copied from a web page is padded with no-break spaces. */
  private static String withPlainBlanks(String text) {
    boolean padded = text.contains("\u00a0\u00a0") || text.contains("\u00a0 ");
    return padded ? text.replace('\u00a0', ' ') : text;
  }

  private static boolean isDate(Row row) {
    return CellValues.isDate(
        IntStream.range(0, row.span()).mapToObj(row::text).collect(Collectors.joining(" ")));
  }

  private static List<Row> withoutProse(List<Row> all, ReadHints hints) {
    int first = hints.headerRow == null ? 0 : hints.headerRow;
    int last = hints.lastRow == null ? Integer.MAX_VALUE : hints.lastRow;
    int width = commonestSpan(all.stream().filter(line -> !line.isComment()).toList());
    List<Row> lines = new ArrayList<>();
    boolean data = false;
    for (Row line : all) {
      boolean ranked = line.span() == width && line.text(0).length() > 1 && !lines.isEmpty();
      if (line.number() < first
          || line.number() > last
          || line.isRule()
          || (line.isComment() && !ranked)
          || (line.text(0).equals("%") && lines.isEmpty())) {
        continue;
      }
      boolean valued = !line.isWords();
      boolean belowTitle =
          line.afterBlank()
              || (!data
                  && line.span() == width
                  && !Header.isBracketed(line.text(width - 1))
                  && lines.stream().allMatch(above -> above.span() != width));
      if (!data && !valued && belowTitle && hints.headerRow == null) {
        lines.clear();
      }
      data |= valued && line.span() == width && !lines.isEmpty();
      lines.add(line);
    }
    int end = lines.size();
    for (int k = end - 1; data && hints.lastRow == null && k > 1; k--) {
      Row line = lines.get(k);
      boolean apart = line.number() > lines.get(k - 1).number() + 1;
      if (Footer.opensNote(line.text(0) + " ")
          || (apart && line.span() != width && !line.holdsValue())) {
        end = k;
      } else if (line.holdsValue()) {
        break;
      }
    }
    return lines.subList(0, end);
  }

  private static int commonestSpan(List<Row> lines) {
    return TypicalRow.commonest(lines.stream().filter(Row::holdsValue).map(Row::span)).orElse(0);
  }

  private List<Row> lines() {
    String[] raw = text.split("\n", -1);
    List<Row> cut = table.isEmpty() ? table : cut(raw);
    if (cut == null) {
      throw uneven();
    }
    List<Row> lines = new ArrayList<>();
    int next = 0;
    for (Row line : all) {
      boolean inTable = next < cut.size() && cut.get(next).number() == line.number();
      lines.add(inTable ? cut.get(next++) : line.with(List.of(raw[line.number() - 1].strip())));
    }
    return lines;
  }

  /** Null if no way of cutting gives every row its cells. */
  private @Nullable List<Row> cut(String[] raw) {
    Row first = table.get(0);
    List<Row> rows = table.subList(1, table.size());
    int width = table.get(table.size() - 1).span();
    boolean even = rows.stream().allMatch(row -> row.span() == width);
    boolean named = even && first.span() == width;
    if (named && (rows.isEmpty() || !raw[first.number() - 1].stripTrailing().contains("  "))) {
      return table;
    }
    List<String> texts = table.stream().map(line -> raw[line.number() - 1]).toList();
    List<List<String>> cells = FixedWidths.cut(texts);
    if (cells != null && !(named && hasEmptyColumn(cells))) {
      return withCells(cells);
    }
    if (named) {
      // As many words in the header as in the rows may still be fewer names.
      int wide = wideCells(texts.get(0)).size();
      boolean fewer =
          wide > 1
              && texts.stream().allMatch(line -> wideCells(line).size() == wide)
              && texts.stream()
                  .flatMap(line -> wideCells(line).stream())
                  .noneMatch(cell -> cell.matches(".*(\\d | \\d|\").*"));
      return fewer ? withCells(texts.stream().map(BlankSplitter::wideCells).toList()) : table;
    }
    List<Row> other = atEveryBlank();
    other = other != null ? other : atWideGaps(texts, even ? width : 0);
    if (other != null) {
      return other;
    }
    // The header then lacks a name for R's row names, or is replaced by the user's names.
    boolean names = !first.holdsValue() || first.quoted() || Header.namesRows(first.texts(), rows);
    return even && names && (first.span() == width - 1 || hints.columns != null) ? table : null;
  }

  private List<Row> withCells(List<List<String>> cells) {
    return IntStream.range(0, table.size()).mapToObj(k -> table.get(k).with(cells.get(k))).toList();
  }

  private static boolean hasEmptyColumn(List<List<String>> cells) {
    return IntStream.range(0, cells.get(0).size())
        .anyMatch(k -> cells.stream().skip(1).allMatch(row -> row.get(k).isEmpty()));
  }

  private static List<String> wideCells(String line) {
    return List.of(line.strip().split("\\s{2,}"));
  }

  /** With a blank as their separator, pandas and R write a gap as two blanks in a row. */
  private @Nullable List<Row> atEveryBlank() {
    Map<Integer, Row> strict =
        CsvSplitter.splitAtEveryBlank(text).stream()
            .collect(Collectors.toMap(Row::number, line -> line));
    List<Row> lines = table.stream().map(line -> strict.getOrDefault(line.number(), line)).toList();
    int width = lines.get(0).width();
    boolean fits =
        lines.stream().allMatch(line -> line.width() == width)
            && IntStream.range(1, width)
                .allMatch(
                    k -> lines.get(0).has(k) && lines.stream().skip(1).anyMatch(l -> l.has(k)));
    return fits ? lines : null;
  }

  /** Cuts where there are several blanks, as people type. A width of 0 is the header's. */
  private @Nullable List<Row> atWideGaps(List<String> texts, int known) {
    int width = known > 0 ? known : wideCells(texts.get(0)).size();
    List<Row> lines = new ArrayList<>();
    for (int k = 0; k < table.size(); k++) {
      Row line = table.get(k);
      List<String> cells = line.span() == width ? null : names(texts.get(k), width);
      if (width < 2 || (cells != null && (cells.isEmpty() || texts.get(k).contains("\"")))) {
        return null;
      }
      lines.add(cells == null ? line : line.with(cells));
    }
    // A count that comes right by chance shows as a word among numbers.
    TypicalRow typical = TypicalRow.of(lines);
    boolean fits = lines.stream().skip(1).allMatch(typical::hasValuesOrGaps);
    return fits ? lines : null;
  }

  private IllegalArgumentException uneven() {
    Row first = table.get(0);
    int width = commonestSpan(table.subList(1, table.size()));
    Row odd = table.stream().skip(1).filter(row -> row.span() != width).findFirst().orElse(first);
    String remedy =
        odd.number() == first.number()
            ? "Name the columns with "
                + "ReadOptions.defaults().columns(...)"
                + ", or use headerRow(n) if it is a title"
            : "Put quotes around names of several words and write NA in each gap, or leave out"
                + " titles and notes with "
                + "ReadOptions.defaults().headerRow(n)"
                + " or lastRow(n)";
    return Words.refusal(
        "Line %s has %s cells between blanks, but most rows have %s, and their positions do not"
            + " show which belong together. %s. If it is all one column, use separator(',').",
        odd.number(), odd.span(), width, remedy);
  }
}
