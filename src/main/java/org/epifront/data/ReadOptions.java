package org.epifront.data;

import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.epifront.internal.io.crs.CrsText;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * Settles what a file leaves open. Few files need any: when one does, the error names it.
 *
 * <pre>{@code Data.table("towns.csv", ReadOptions.defaults().decimal(',').dayFirst())}</pre>
 */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions(List.of(), hints -> {});

  private final List<String> calls;
  private final Consumer<ReadHints> settings;

  private ReadOptions(List<String> calls, Consumer<ReadHints> settings) {
    this.calls = calls;
    this.settings = settings;
  }

  /** Leaves everything to be found from the file. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** The sheet of a workbook. */
  public ReadOptions sheet(String name) {
    return with("sheet " + Require.value(name, "sheet"), hints -> hints.part = name);
  }

  /** The layer of a GeoPackage, the file in a zip archive, or the object of a TopoJSON file. */
  public ReadOptions object(String name) {
    return with("object " + Require.value(name, "object"), hints -> hints.part = name);
  }

  /**
   * The encoding, such as {@code windows-1250} or {@code Shift_JIS}. A byte-order mark outranks it.
   */
  public ReadOptions encoding(String name) {
    Charset charset;
    try {
      charset = Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw Words.unknown(
          "encoding", Require.value(name, "encoding"), Charset.availableCharsets().keySet());
    }
    return with("encoding " + name, hints -> hints.encoding = charset);
  }

  /** The character between cells. A space stands for any run of spaces and tabs. */
  public ReadOptions separator(char separator) {
    Require.that("\"\r\n".indexOf(separator) < 0, "A quote or a line end cannot separate cells.");
    return with("separator '" + separator + "'", hints -> hints.separator = separator);
  }

  /** The decimal mark, {@code '.'} or {@code ','}. The other one then marks thousands. */
  public ReadOptions decimal(char mark) {
    Require.that(mark == '.' || mark == ',', "The decimal mark is '.' or ',', not '" + mark + "'.");
    return with("decimal '" + mark + "'", hints -> hints.decimal = mark);
  }

  /** Reads 01/02/2020 as 1 February. */
  public ReadOptions dayFirst() {
    return with("day first", hints -> hints.dayFirst = true);
  }

  /** Reads 01/02/2020 as 2 January. */
  public ReadOptions monthFirst() {
    return with("month first", hints -> hints.dayFirst = false);
  }

  /** The earliest that a two-digit year can be: from 1940 on, 48 is 1948 and 21 is 2021. */
  public ReadOptions firstYear(int year) {
    Require.that(
        year >= 1000 && year <= 9900, "The first year needs four digits, but is " + year + ".");
    return with("first year " + year, hints -> hints.firstYear = year);
  }

  /**
   * The row that names the columns, counted from 1 as an editor does. With 0 there is none, and the
   * columns are called {@code column 1}, {@code column 2} and so on.
   */
  public ReadOptions headerRow(int row) {
    Require.that(row >= 0, "The header's row counts from 1, or is 0 for none, but is " + row + ".");
    return with("header row " + row, header(row, 1));
  }

  /** The rows that together name the columns: men above 2019 gives {@code men 2019}. */
  public ReadOptions headerRows(int first, int last) {
    Require.that(
        first >= 1 && last >= first,
        "The header's rows count from 1 and go down, but are " + first + " to " + last + ".");
    return with("header rows " + first + " to " + last, header(first, last - first + 1));
  }

  /** A name for every column, in place of the file's header, or for a file that has none. */
  public ReadOptions columns(String... names) {
    List<String> all = Require.all(names, "column's name");
    Require.that(!all.isEmpty(), "Give a name for every column.");
    return with("columns " + all, hints -> hints.columns = all);
  }

  /** Each row begins with its name, for which the header has no cell, as R writes tables. */
  public ReadOptions rowNames() {
    return with("row names", hints -> hints.rowNames = true);
  }

  /** The last row of data, counted from 1. No row up to it is taken for a note or a total. */
  public ReadOptions lastRow(int row) {
    Require.that(row >= 1, "The last row counts from 1, but is " + row + ".");
    return with("last row " + row, hints -> hints.lastRow = row);
  }

  /** Columns that stay text, whatever they look like. */
  public ReadOptions text(String... columns) {
    List<String> names = Require.all(columns, "option's text");
    return with("text " + names, hints -> hints.textColumns.addAll(names));
  }

  /** Further cells that mean a missing value, such as {@code "x"} or {@code "-999"}. */
  public ReadOptions missing(String... marks) {
    List<String> all = Require.all(marks, "option's text");
    return with("missing " + all, hints -> hints.missing.addAll(all));
  }

  /**
   * What the coordinates of shapes or a grid measure: {@code degrees}, {@code km}, {@code m},
   * {@code ft}, or {@code EPSG:3857} for Web Mercator. A length keeps them in a plane, whatever
   * system the file names.
   */
  public ReadOptions unit(String name) {
    CoordinateUnit unit = CoordinateUnit.named(Require.value(name, "unit"));
    return with(
        "unit " + name,
        hints -> {
          hints.unit = unit;
          hints.crs = null;
        });
  }

  /**
   * The coordinate system of shapes, a grid or points, in place of any that their file names: a
   * code such as {@code EPSG:32618}, well-known text, or PROJ's notation. It puts them on the
   * globe, where they line up with data in degrees.
   */
  public ReadOptions crs(String system) {
    Crs crs = CrsText.read(Require.value(system, "coordinate system"));
    return with(
        "crs " + Words.quote(system),
        hints -> {
          hints.crs = crs;
          hints.unit = null;
        });
  }

  /** The band of a GeoTIFF, counted from 1. */
  public ReadOptions band(int number) {
    Require.that(number >= 1, "Bands count from 1, but this one is " + number + ".");
    return with("band " + number, hints -> hints.band = number);
  }

  @Override
  public String toString() {
    return "ReadOptions: " + (calls.isEmpty() ? "defaults" : String.join(", ", calls));
  }

  ReadHints hints() {
    ReadHints hints = new ReadHints();
    settings.accept(hints);
    return hints;
  }

  private static Consumer<ReadHints> header(int first, int rows) {
    return hints -> {
      hints.headerRow = first;
      hints.headerRows = rows;
    };
  }

  private ReadOptions with(String call, Consumer<ReadHints> setting) {
    return new ReadOptions(
        Stream.concat(calls.stream(), Stream.of(call)).toList(), settings.andThen(setting));
  }
}
