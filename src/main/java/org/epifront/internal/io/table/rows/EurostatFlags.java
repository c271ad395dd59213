package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;

/**
 * Takes Eurostat's flags off numbers: "110 p" is provisional, and ": c" confidential. In "5 d" and
 * "12 b" the letter may be a unit or part of a label, so something else must point to flags.
 */
public final class EurostatFlags {
  private static final Pattern FLAGGED =
      Pattern.compile("(:|-?\\d[\\d.,]*+) +(?=\\S)([bcdefimnprsuz]{0,4}(?:@[CNP])?)");
  private static final Pattern PERIOD =
      Pattern.compile("(.* )?(1[89]|2[01])\\d\\d([-_]?[A-Z]?\\d{1,2}(-\\d\\d)?)?");
  private static final Pattern UNIT =
      Pattern.compile("[cdms]|[cdmnu]m|[mnu]s|mi|min|[bm]n|sec|pp|ppm|psi|rpm|eur|usd");
  private static final Pattern ESTIMATE = Pattern.compile("b?d?(e|p|ep)u?");

  private EurostatFlags() {}

  static boolean isFlagged(String text) {
    return FLAGGED.matcher(text).matches();
  }

  /** Changes the cells of the rows. */
  public static void remove(
      List<Row> rows, List<String> names, ReadHints hints, ReadReport report) {
    // As in geo\time or geo\TIME_PERIOD.
    boolean eurostat = names.get(0).matches("(?i).*\\\\(time|time_period|geo)");
    Set<String> removed = new TreeSet<>();
    List<String> columns = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      if (hints.textColumns.stream().noneMatch(name::equalsIgnoreCase)
          && hasFlags(rows, k, eurostat, PERIOD.matcher(name).matches(), hints)) {
        columns.add(name);
        for (Row row : rows) {
          Matcher parts = FLAGGED.matcher(row.text(k));
          if (parts.matches()) {
            row.cells()[k] = parts.group(1);
            removed.add(parts.group(2));
          }
        }
      }
    }
    if (!columns.isEmpty()) {
      report.add("flags (" + Words.list(removed) + ") taken off in " + Words.list(columns));
    }
  }

  private static boolean hasFlags(
      List<Row> rows, int column, boolean eurostat, boolean period, ReadHints hints) {
    Set<String> flags = new TreeSet<>();
    boolean sure = eurostat;
    boolean bare = false;
    for (Row row : rows) {
      if (!(row.cell(column) instanceof String text) || CellValues.isNumber(text)) {
        bare = true;
      } else if (!TableColumns.marksMissing(text) && !hints.missing.contains(text)) {
        Matcher parts = FLAGGED.matcher(text);
        if (!parts.matches()) {
          return false;
        }
        flags.add(parts.group(2));
        sure |= parts.group(1).equals(":");
      }
    }
    if (flags.isEmpty() || sure) {
      return !flags.isEmpty();
    }
    if (!period) {
      return bare && flags.stream().allMatch(flag -> ESTIMATE.matcher(flag).matches());
    }
    boolean units = flags.stream().anyMatch(f -> UNIT.matcher(f).matches() && !f.matches("[cds]"));
    return !units && (bare || !flags.stream().allMatch(flag -> UNIT.matcher(flag).matches()));
  }
}
