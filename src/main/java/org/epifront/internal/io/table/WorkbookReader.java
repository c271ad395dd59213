package org.epifront.internal.io.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.epifront.internal.io.table.rows.ReadReport;
import org.epifront.internal.io.table.rows.Row;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Reads a table from a sheet of an XLSX workbook. */
public final class WorkbookReader {
  private static final int SAMPLED_ROWS = 200;
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\[[^\\]]*+]|[\\\\_*].|(?i:general)");
  private static final Pattern ESCAPED = Pattern.compile("_x([0-9A-Fa-f]{4})_");

  /** What a cell's number format makes of its number. */
  private enum Look {
    NUMBER,
    DATE,
    TIME,
    PADDED
  }

  private final ReadableWorkbook workbook;
  private final Map<String, Look> looks = new HashMap<>();

  private WorkbookReader(ReadableWorkbook workbook) {
    this.workbook = workbook;
  }

  /** Takes any zip archive, since only one that is opened shows that it is no workbook. */
  public static boolean recognises(InputFile file) {
    return file.startsWith("PK\3\4");
  }

  public static Table read(InputFile file) throws IOException {
    ReadReport report = new ReadReport();
    List<Row> rows = sheetRows(file.bytes(), file.hints().part, report);
    return new TableParser(null, file.hints(), report).table(rows);
  }

  private static List<Row> sheetRows(byte[] bytes, @Nullable String sheet, ReadReport report)
      throws IOException {
    requireModestWorkbook(bytes);
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
      WorkbookReader reader = new WorkbookReader(workbook);
      Sheet chosen = sheet == null ? reader.onlyTable() : reader.named(sheet);
      report.add("sheet " + Words.quote(chosen.getName()));
      return reader.rows(chosen, Integer.MAX_VALUE);
    } catch (IllegalArgumentException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      // The library meets broken XML with exceptions of every kind.
      throw new IOException("the workbook is not well formed", e);
    }
  }

  /** Unpacks without keeping anything, since an archive may understate its size. */
  private static void requireModestWorkbook(byte[] bytes) throws IOException {
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      if (entries.stream()
          .noneMatch(entry -> entry.getName().matches("(?i).*workbook\\d*\\.xml"))) {
        throw new IllegalArgumentException(
            "It is a zip archive, but no XLSX workbook. Unpack it, or save it as XLSX or CSV.");
      }
      if (entries.stream().mapToDouble(ZipArchiveEntry::getSize).sum() > InputFile.MOST_BYTES) {
        throw InputFile.tooLarge();
      }
      for (ZipArchiveEntry entry : entries) {
        try (InputStream in = zip.getInputStream(entry)) {
          in.skipNBytes(entry.getSize());
          if (in.read() >= 0) {
            throw new IOException("a part of the workbook is longer than it says");
          }
        }
      }
    }
  }

  private Sheet named(String name) {
    List<Sheet> sheets = workbook.getSheets().toList();
    Stream<Sheet> alike =
        sheets.stream().filter(sheet -> sheet.getName().strip().equalsIgnoreCase(name.strip()));
    return workbook
        .findSheet(name)
        .or(alike::findFirst)
        .orElseThrow(
            () -> Words.unknown("sheet", name, sheets.stream().map(Sheet::getName).toList()));
  }

  /** Passes over covers and notes, but does not choose between two tables. */
  private Sheet onlyTable() throws IOException {
    List<Sheet> best = new ArrayList<>();
    int highest = 1;
    for (Sheet sheet : workbook.getSheets().toList()) {
      boolean hidden =
          sheet.getVisibility() == SheetVisibility.HIDDEN
              || sheet.getVisibility() == SheetVisibility.VERY_HIDDEN;
      int rank = hidden ? 0 : likenessToTable(rows(sheet, SAMPLED_ROWS));
      if (rank > highest) {
        best.clear();
        highest = rank;
      }
      if (rank == highest) {
        best.add(sheet);
      }
    }
    if (best.isEmpty()) {
      throw new IllegalArgumentException("Its visible sheets are empty.");
    }
    if (best.size() > 1) {
      throw new IllegalArgumentException(
          "It has several sheets with tables: "
              + Words.list(best.stream().map(Sheet::getName).toList())
              + ". Choose one with Data.table(path, sheet).");
    }
    return best.get(0);
  }

  private static int likenessToTable(List<Row> lines) {
    List<Row> wide = lines.stream().filter(line -> line.filled() > 1).toList();
    if (wide.size() < 2) {
      return lines.isEmpty() ? 0 : lines.stream().filter(Row::holdsValue).count() < 2 ? 1 : 2;
    }
    long numeric =
        wide.stream()
            .filter(line -> Stream.of(line.cells()).anyMatch(CellValues::isNumber))
            .count();
    return 2 * numeric >= wide.size() ? 4 : 3;
  }

  private List<Row> rows(Sheet sheet, int most) throws IOException {
    Row.Collector lines = new Row.Collector();
    List<Object> cells = new ArrayList<>();
    int previous = 0;
    try (var stream = sheet.openStream()) {
      for (var rows = stream.iterator(); rows.hasNext() && lines.lines().size() < most; ) {
        var row = rows.next();
        if (row.getRowNum() > previous + 1) {
          lines.skipBlank();
        }
        previous = row.getRowNum();
        cells.clear();
        row.forEach(cell -> cells.add(cell == null ? "" : content(cell)));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).equals("")) {
          cells.remove(cells.size() - 1);
        }
        lines.add(previous, false, cells);
      }
    }
    // A sheet's rows have no ends of their own, so a header is as wide as the widest.
    int width = lines.lines().stream().mapToInt(Row::span).max().orElse(0);
    return lines.lines().stream().map(line -> line.paddedTo(width)).toList();
  }

  private Object content(Cell cell) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return formatted(cell, number.doubleValue());
    }
    if (cell.getType() == CellType.ERROR) {
      return Objects.requireNonNullElse(cell.getRawValue(), "#VALUE!");
    }
    if (value == null) {
      // A formula that was never calculated must not pass for an empty cell.
      return cell.getFormula() == null ? "" : "=" + cell.getFormula();
    }
    String text = ESCAPED.matcher(value.toString()).replaceAll(WorkbookReader::unescaped);
    return Row.trimmed(Normalizer.normalize(text, Normalizer.Form.NFC));
  }

  private static String unescaped(MatchResult code) {
    return Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16)));
  }

  private Object formatted(Cell cell, double number) {
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    // The built-in dates of East Asian editions, whose formats a file does not spell out.
    boolean builtInDate = (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
    Look look =
        builtInDate && format.isEmpty()
            ? Look.DATE
            : looks.computeIfAbsent(format, WorkbookReader::look);
    if (look == Look.DATE && number >= 0 && number < 3e6) {
      LocalDateTime epoch =
          workbook.isDate1904()
              ? LocalDateTime.of(1904, 1, 1, 0, 0)
              // Excel counts a 29 February 1900.
              : LocalDateTime.of(1899, 12, number < 61 ? 31 : 30, 0, 0);
      return epoch.plus(Duration.ofMillis(Math.round(number * 864e5)));
    }
    if (look == Look.TIME && number >= 0 && number < 1) {
      return LocalTime.ofSecondOfDay(Math.round(number * 86_400) % 86_400).toString();
    }
    if (look == Look.PADDED && number >= 0 && number < 1e15 && number == Math.rint(number)) {
      String digits = Long.toString((long) number);
      return "0".repeat(Math.max(0, format.length() - digits.length())) + digits;
    }
    return number;
  }

  private static Look look(String format) {
    if (format.matches("00+")) {
      return Look.PADDED;
    }
    String codes = LITERALS.matcher(format).replaceAll("");
    if (codes.matches("(?is).*([dy]|mmm).*")) {
      return Look.DATE;
    }
    return codes.matches("(?is).*h.*") ? Look.TIME : Look.NUMBER;
  }
}
