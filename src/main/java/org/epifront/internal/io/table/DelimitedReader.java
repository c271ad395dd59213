package org.epifront.internal.io.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epifront.internal.io.table.rows.BlankSplitter;
import org.epifront.internal.io.table.rows.CsvSplitter;
import org.epifront.internal.io.table.rows.ReadReport;
import org.epifront.internal.io.table.rows.Row;
import org.epifront.internal.io.table.rows.Separators;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import tech.tablesaw.api.Table;

/** Reads a table from CSV, TSV, or columns that are set apart by blanks. */
public final class DelimitedReader {
  private static final Pattern DECLARED_SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?(?=\n)");
  private static final Pattern MARKUP =
      Pattern.compile("(?i)\\s*+(<!doctype|<html|<\\?xml|\\{\\s*+\"|\\[\\s*+\\{)");
  private static final Map<Character, String> SEPARATOR_NAMES =
      Map.of(',', "commas", ';', "semicolons", '\t', "tabs", ' ', "blanks");

  private DelimitedReader() {}

  public static Table read(InputFile file) throws IOException {
    ReadHints hints = file.hints();
    String text = file.text();
    if (hints.part != null) {
      throw new IllegalArgumentException("It is text, which has no sheets. Name no sheet.");
    }
    if (MARKUP.matcher(text).lookingAt()) {
      throw new IllegalArgumentException(
          "It is a web page, XML or JSON, but a table must be CSV, TSV or XLSX. Download the raw"
              + " file; for a map, use Data.shapes.");
    }
    Character given = hints.separator;
    Matcher declared = DECLARED_SEPARATOR.matcher(text);
    if (declared.lookingAt()) {
      given = Objects.requireNonNullElse(given, declared.group(1).charAt(0));
      text = text.substring(declared.end());
    }
    char separator = given != null ? given : Separators.detect(text, hints);
    List<Row> rows =
        separator == ' ' ? BlankSplitter.split(text, hints) : CsvSplitter.split(text, separator);
    if (text.indexOf('\'') >= 0) {
      rows.forEach(row -> Arrays.setAll(row.cells(), k -> FormulaGuard.remove(row.text(k))));
    }
    ReadReport report = new ReadReport();
    if (rows.stream().anyMatch(row -> row.width() > 1)) {
      report.add("separated by " + SEPARATOR_NAMES.getOrDefault(separator, "'" + separator + "'"));
    }
    return new TableParser(separator, hints, report).table(rows);
  }
}
