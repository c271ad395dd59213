package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epifront.internal.support.table.TableColumns;

/** Finds where the titles above a table end. */
public final class Titles {
  private static final int MOST_ROWS = 100;
  private static final Pattern UNNAMED = Pattern.compile("Unnamed: \\d+");

  private Titles() {}

  /** Puts back into one cell the titles and notes that were merged across the columns. */
  public static List<Row> unrepeated(List<Row> lines) {
    TypicalRow typical = TypicalRow.of(lines);
    List<Row> result = new ArrayList<>(lines);
    for (int k = 0; k < Math.min(lines.size() - 1, MOST_ROWS); k++) {
      Row line = lines.get(k);
      if (isRepeated(line, typical) && !isAboveData(lines, k, typical)) {
        result.set(k, line.with(List.of(line.text(0))));
      } else if (line.filled() >= typical.width()) {
        break;
      }
    }
    for (int k = lines.size() - 1; k > 1 && !typical.valueColumns().isEmpty(); k--) {
      Row line = lines.get(k);
      if (isRepeated(line, typical)) {
        result.set(k, line.with(List.of(line.text(0))));
      } else if (line.filled() > 1) {
        break;
      }
    }
    return result;
  }

  /** Columns may really share a name. */
  private static boolean isAboveData(List<Row> lines, int index, TypicalRow typical) {
    Row next = lines.get(index + 1);
    return typical.valueColumns().isEmpty()
        ? typical.width() < 3 && !lines.get(index).text(0).contains(" ")
        : typical.hasData(next) && next.has(0) && !Header.namesPeriods(lines, index + 1, typical);
  }

  /** Having read a title as names, pandas writes the others as "Title.1" or "Unnamed: 1". */
  private static boolean isRepeated(Row line, TypicalRow typical) {
    String text = line.text(0);
    return line.span() >= Math.max(2, typical.width())
        && !line.isValue(0)
        && !TableColumns.marksMissing(text)
        && IntStream.range(1, line.span())
            .allMatch(
                k ->
                    line.text(k).equals(text)
                        || line.text(k).equals(text + "." + k)
                        || UNNAMED.matcher(line.text(k)).matches());
  }

  /** The index of the first line below them. */
  static int end(List<Row> lines, TypicalRow typical) {
    int limit = Math.min(lines.size() - 1, MOST_ROWS);
    int first = 0;
    while (first < limit && isTitle(lines, first, typical)) {
      first++;
    }
    // Details such as "Source, ISTAT" count as titles only if something like a header follows.
    int next = first;
    while (next < limit && isDetail(lines.get(next), typical)) {
      next++;
    }
    Row found = lines.get(next);
    if (next > first
        && (found.afterBlank() || (!typical.valueColumns().isEmpty() && !typical.hasData(found)))) {
      return next;
    }
    // Titles as wide as the table: at most one of them may have a number, such as a year.
    int withData = 0;
    for (int k = first + 1; k < limit && withData < 2; k++) {
      Row line = lines.get(k);
      Row below = lines.get(k + 1);
      if (line.afterBlank()
          && line.filled() >= typical.width()
          && line.isWords()
          && !below.afterBlank()
          && typical.hasData(below)) {
        return k;
      }
      withData += typical.hasData(line) ? 1 : 0;
    }
    return first;
  }

  private static boolean isTitle(List<Row> lines, int index, TypicalRow typical) {
    Row line = lines.get(index);
    Row next = lines.get(index + 1);
    // A sheet's comments.
    if (line.text(0).startsWith("#") && !typical.hasData(next)) {
      return line.filled() < typical.width() || !typical.valueColumns().isEmpty();
    }
    if (typical.width() == 1) {
      return index == 0 && next.afterBlank() && !next.holdsValue() && line.text(0).contains(" ");
    }
    // A series has a single name: from pandas after an empty corner, and from R after none.
    boolean fromR = line.quoted() && next.quoted() && next.text(0).equals("1") && next.span() == 2;
    boolean series =
        (line.span() == typical.width() || fromR) && typical.hasData(next) && !next.afterBlank();
    return (line.filled() == 1 && !series)
        || (line.filled() == 2 && line.firstText().endsWith(":"));
  }

  private static boolean isDetail(Row line, TypicalRow typical) {
    return line.filled() == 1
        || (line.span() < typical.width()
            && (line.span() <= 2 || 2 * line.span() <= typical.width()));
  }
}
