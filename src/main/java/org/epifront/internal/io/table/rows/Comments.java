package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.Dates;
import org.epifront.internal.io.text.ReadHints;
import org.jspecify.annotations.Nullable;

/** Removes a text's comments, but for the one that names the columns, as NumPy writes it. */
public final class Comments {
  private static final Pattern MARKER =
      Pattern.compile("(?i)^[#%]+\\s*+((columns|fields) ?:\\s*+)?");
  private static final Pattern PROSE =
      Pattern.compile("(?i).*(=|: |\\s(by|of|the|with|for|on|at|and|is)\\s|\\.$).*");

  private Comments() {}

  public static List<Row> resolved(
      List<Row> lines, char separator, ReadHints hints, ReadReport report) {
    int top = (int) lines.stream().takeWhile(Row::isComment).count();
    if (top == lines.size() || lines.stream().noneMatch(Row::isComment)) {
      return lines;
    }
    List<Row> rest = lines.subList(top, lines.size());
    TypicalRow typical = TypicalRow.of(rest);
    Row header = header(lines.subList(0, top), rest, typical, separator, hints);
    int named = header == null ? 0 : header.number();
    int first = rest.get(0).number();
    List<Row> kept =
        new ArrayList<>(
            report.without(
                lines,
                line -> line.number() < first ? line.number() != named : isRemark(line, typical),
                "comment"));
    if (header != null) {
      kept.set(0, header);
    }
    return kept;
  }

  /** Among the data, a row may begin with a colour, or with a rank such as #1. */
  private static boolean isRemark(Row line, TypicalRow typical) {
    if (!line.isComment() || line.text(0).startsWith("%")) {
      return false;
    }
    boolean spaced = line.text(0).startsWith("# ");
    return line.width() == 1
        ? spaced || typical.width() > 1
        : spaced && line.span() != typical.width() && !typical.hasData(line);
  }

  private static @Nullable Row header(
      List<Row> comments, List<Row> rest, TypicalRow typical, char separator, ReadHints hints) {
    Integer given = hints.headerRow;
    Row first = rest.get(0);
    boolean surelyData =
        rest.size() == 1 ? first.holdsValue() : Header.looksLikeData(rest, 0, typical);
    boolean mayBeData =
        first.has(0)
            && (typical.hasData(first)
                ? !Header.namesPeriods(rest, 0, typical)
                : hasOnlyGaps(first, typical));
    for (int k = comments.size() - 1; k >= 0; k--) {
      Row comment = comments.get(k);
      boolean split = typical.width() > 1 && comment.filled() >= typical.width();
      if (given == null ? !(split ? mayBeData : surelyData) : comment.number() != given) {
        continue;
      }
      List<String> names =
          split
              ? cells(comment, typical)
              : names(comment, first, typical, separator, given != null);
      if (given != null
          || areNames(names)
          || (split && !comment.text(0).startsWith("# ") && k == 0)) {
        return names.isEmpty() ? comment : comment.with(names);
      }
    }
    return null;
  }

  private static boolean hasOnlyGaps(Row line, TypicalRow typical) {
    return !typical.valueColumns().isEmpty()
        && typical.valueColumns().stream().allMatch(k -> line.has(k) && line.isValueOrGap(k));
  }

  /** In "#", "#id" and "# of cases" the sign belongs to the name, unless all is numbers. */
  private static List<String> cells(Row comment, TypicalRow typical) {
    List<String> cells = comment.texts();
    String marker = typical.labelColumns().isEmpty() ? "^# *+" : "^# ++";
    cells.set(0, cells.get(0).replaceFirst(marker + "(?!of |$)", ""));
    return cells;
  }

  /** Empty if the comment does not fall into one name for each column. */
  private static List<String> names(
      Row comment, Row below, TypicalRow typical, char separator, boolean sure) {
    int width = typical.width();
    String whole = String.join("" + separator, comment.texts().subList(0, comment.span()));
    String text = MARKER.matcher(whole).replaceAll("");
    List<String> listed = Arrays.stream(text.split("[,;\t]")).map(String::strip).toList();
    if (width > 1 && listed.size() == width && !text.contains("=") && !text.contains(": ")) {
      return listed;
    }
    boolean prose = PROSE.matcher(text).matches() && !(width > 1 && text.contains("  "));
    if (prose && !sure) {
      return List.of();
    }
    List<String> names = BlankSplitter.names(text, width);
    // The sign may head a column of ranks.
    boolean ranks = below.text(0).equals("1") && !typical.labelColumns().isEmpty();
    return names.isEmpty() && ranks ? BlankSplitter.names(whole, width) : names;
  }

  /** Not units, nor a row of data that was commented out. */
  private static boolean areNames(List<String> names) {
    return !names.isEmpty()
        && !CellValues.isValue(names.get(0))
        && !Header.isBracketed(names.get(names.size() - 1))
        && Set.copyOf(names).size() == names.size()
        && names.stream().allMatch(name -> !CellValues.isNumber(name) || Dates.isYear(name));
  }
}
