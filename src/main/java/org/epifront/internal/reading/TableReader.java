package org.epifront.internal.reading;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epifront.internal.text.Words;
import org.epifront.internal.writing.FormulaGuard;
import tech.tablesaw.api.Table;

/** Reads a table from delimited text or a workbook, whatever the file's name says it is. */
public final class TableReader {
  private static final Pattern DECLARED_SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?(?=\n)");
  private static final Pattern MARKUP =
      Pattern.compile("(?i)\\s*+(<!doctype|<html|<\\?xml|\\{\\s*+\"|\\[\\s*+\\{)");

  private TableReader() {}

  public static Table read(Path path, Hints hints) {
    return InputFile.read(
            path,
            bytes ->
                InputFile.startsWith(bytes, "PK\3\4")
                    ? table(Workbooks.lines(bytes, hints.part()), hints, false, false)
                    : delimited(Decoding.text(bytes, hints.encoding()), hints))
        .setName(String.valueOf(path.getFileName()));
  }

  private static Table delimited(String whole, Hints hints) {
    if (hints.part() != null) {
      throw new IllegalArgumentException("It is text, which has no sheets. Name no sheet.");
    }
    if (MARKUP.matcher(whole).lookingAt()) {
      throw new IllegalArgumentException(
          "It is a web page, XML or JSON, but a table must be CSV, TSV or XLSX. Download the raw"
              + " file; for a map, use Data.shapes.");
    }
    Matcher declared = DECLARED_SEPARATOR.matcher(whole);
    boolean declares = declared.lookingAt();
    String text = declares ? whole.substring(declared.end()) : whole;
    Character given = hints.separator();
    char separator =
        given != null ? given : declares ? declared.group(1).charAt(0) : Separators.detect(text);
    List<Line> lines = Splitter.split(text, separator);
    for (Line line : lines) {
      for (int k = 0; k < line.cells().length; k++) {
        line.cells()[k] = FormulaGuard.remove(line.text(k));
      }
    }
    // Spreadsheets that write decimal commas separate by semicolons or tabs.
    return table(lines, hints, true, separator != ';' && separator != '\t');
  }

  private static Table table(List<Line> all, Hints hints, boolean delimited, boolean impliesPoint) {
    Integer last = hints.lastRow();
    List<Line> lines = last == null ? all : all.stream().filter(l -> l.number() <= last).toList();
    if (lines.isEmpty()) {
      throw new IllegalArgumentException("It has no rows with anything in them.");
    }
    Profile profile = Profile.of(lines);
    Header header = Header.find(lines, profile, hints);
    List<Line> body = new ArrayList<>(lines.subList(header.end(), lines.size()));
    if (header.start() >= 0 && !profile.valueColumns().isEmpty()) {
      // Joined files repeat their header.
      body.removeIf(lines.get(header.start())::repeats);
    }
    if (delimited && profile.width() > 1) {
      body.removeIf(line -> line.cells().length == 1 && line.text(0).startsWith("#"));
    }
    if (last == null) {
      body = Footer.withoutTotal(Footer.withoutNotes(body, profile), profile);
    }
    if (delimited) {
      requireWithinHeader(body, header.names().size());
    }
    return typed(header, body, hints, impliesPoint);
  }

  private static void requireWithinHeader(List<Line> body, int width) {
    for (Line line : body) {
      if (line.cells().length > width && line.span() > width) {
        throw new IllegalArgumentException(
            "Line "
                + line.number()
                + " has "
                + line.span()
                + " cells, but the header has "
                + width
                + ". Put quotes around any cell that holds the separator, such as a decimal comma,"
                + " or use "
                + Hints.option("separator(c)")
                + ", headerRow(n) or lastRow(n).");
      }
    }
  }

  private static Table typed(Header header, List<Line> body, Hints hints, boolean impliesPoint) {
    int width = Math.max(header.names().size(), body.stream().mapToInt(Line::span).max().orElse(0));
    List<Integer> positions = new ArrayList<>();
    List<String> written = new ArrayList<>();
    for (int k = 0; k < width; k++) {
      int column = k;
      String name = k < header.names().size() ? header.names().get(k) : "";
      if (!name.isEmpty() || body.stream().anyMatch(line -> line.has(column))) {
        positions.add(column);
        written.add(name);
      }
    }
    List<String> names = Header.distinct(written);
    Set<String> asText =
        hints.textColumns().stream()
            .map(
                wanted ->
                    names.stream()
                        .filter(wanted::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(() -> Words.unknown("column", wanted, names)))
            .collect(Collectors.toSet());
    return Table.create(
        "", new Typing(body, hints, impliesPoint).columns(positions, names, asText));
  }
}
