package org.epifront.data;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. Few files need any: when one does, the error names it.
 *
 * <pre>{@code Data.table("towns.csv", ReadOptions.defaults().decimal(',').dayFirst())}</pre>
 */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions(ReadHints.NONE, List.of());

  final ReadHints hints;
  private final List<String> calls;

  private ReadOptions(ReadHints hints, List<String> calls) {
    this.hints = hints;
    this.calls = calls;
  }

  /** Leaves everything to be found from the file. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** The sheet of a workbook. */
  public ReadOptions sheet(String name) {
    return with("sheet " + Require.value(name, "sheet"), draft -> draft.part = name);
  }

  /** The object of a TopoJSON file. */
  public ReadOptions object(String name) {
    return with("object " + Require.value(name, "object"), draft -> draft.part = name);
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
    return with("encoding " + name, draft -> draft.encoding = charset);
  }

  /** The character between cells. A space stands for any run of spaces and tabs. */
  public ReadOptions separator(char separator) {
    require("\"\r\n".indexOf(separator) < 0, "A quote or a line end cannot separate cells.");
    return with("separator '" + separator + "'", draft -> draft.separator = separator);
  }

  /** The decimal mark, {@code '.'} or {@code ','}. The other one then marks thousands. */
  public ReadOptions decimal(char mark) {
    require(mark == '.' || mark == ',', "The decimal mark is '.' or ',', not '" + mark + "'.");
    return with("decimal '" + mark + "'", draft -> draft.decimal = mark);
  }

  /** Reads 01/02/2020 as 1 February. */
  public ReadOptions dayFirst() {
    return with("day first", draft -> draft.dayFirst = true);
  }

  /** Reads 01/02/2020 as 2 January. */
  public ReadOptions monthFirst() {
    return with("month first", draft -> draft.dayFirst = false);
  }

  /** The earliest that a two-digit year can be: from 1940 on, 48 is 1948 and 21 is 2021. */
  public ReadOptions firstYear(int year) {
    require(year >= 1000 && year <= 9900, "The first year needs four digits, but is " + year + ".");
    return with("first year " + year, draft -> draft.firstYear = year);
  }

  /**
   * The row that names the columns, counted from 1 as an editor does. With 0 there is none, and the
   * columns are called {@code column 1}, {@code column 2} and so on.
   */
  public ReadOptions headerRow(int row) {
    require(row >= 0, "The header's row counts from 1, or is 0 for none, but is " + row + ".");
    return header("header row " + row, row, 1);
  }

  /** The rows that together name the columns: men above 2019 gives {@code men 2019}. */
  public ReadOptions headerRows(int first, int last) {
    require(
        first >= 1 && last >= first,
        "The header's rows count from 1 and go down, but are " + first + " to " + last + ".");
    return header("header rows " + first + " to " + last, first, last - first + 1);
  }

  /** A name for every column, in place of the file's header, or for a file that has none. */
  public ReadOptions columns(String... names) {
    List<String> all = Require.all(names, "column's name");
    require(!all.isEmpty(), "Give a name for every column.");
    return with("columns " + all, draft -> draft.columns = List.copyOf(all));
  }

  /** Each row begins with its name, for which the header has no cell, as R writes tables. */
  public ReadOptions rowNames() {
    return with("row names", draft -> draft.rowNames = true);
  }

  /** The last row of data, counted from 1. No row up to it is taken for a note or a total. */
  public ReadOptions lastRow(int row) {
    require(row >= 1, "The last row counts from 1, but is " + row + ".");
    return with("last row " + row, draft -> draft.lastRow = row);
  }

  /** Columns that stay text, whatever they look like. */
  public ReadOptions text(String... columns) {
    Set<String> names = added(hints.textColumns(), columns);
    return with("text " + Arrays.toString(columns), draft -> draft.textColumns = names);
  }

  /** Further cells that mean a missing value, such as {@code "x"} or {@code "-999"}. */
  public ReadOptions missing(String... marks) {
    Set<String> all = added(hints.missing(), marks);
    return with("missing " + Arrays.toString(marks), draft -> draft.missing = all);
  }

  /**
   * What the coordinates of shapes or a grid measure: {@code degrees}, {@code km}, {@code m},
   * {@code ft}, or {@code EPSG:3857} for Web Mercator.
   */
  public ReadOptions unit(String name) {
    CoordinateUnit unit = CoordinateUnit.named(Require.value(name, "unit"));
    return with("unit " + name, draft -> draft.unit = unit);
  }

  @Override
  public String toString() {
    return "ReadOptions: " + (calls.isEmpty() ? "defaults" : String.join(", ", calls));
  }

  private ReadOptions header(String call, int first, int rows) {
    return with(
        call,
        draft -> {
          draft.headerRow = first;
          draft.headerRows = rows;
        });
  }

  private ReadOptions with(String call, Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    List<String> all = new ArrayList<>(calls);
    all.add(call);
    return new ReadOptions(draft.build(), List.copyOf(all));
  }

  private static Set<String> added(Set<String> known, String[] more) {
    return Stream.concat(known.stream(), Require.all(more, "option's text").stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }

  /** A changeable copy of the hints. */
  private final class Draft {
    @Nullable String part = hints.part();
    @Nullable Charset encoding = hints.encoding();
    @Nullable Character separator = hints.separator();
    @Nullable Character decimal = hints.decimal();
    @Nullable Boolean dayFirst = hints.dayFirst();
    @Nullable Integer headerRow = hints.headerRow();
    int headerRows = hints.headerRows();
    @Nullable Integer lastRow = hints.lastRow();
    @Nullable List<String> columns = hints.columns();
    boolean rowNames = hints.rowNames();
    @Nullable Integer firstYear = hints.firstYear();
    Set<String> textColumns = hints.textColumns();
    Set<String> missing = hints.missing();
    @Nullable CoordinateUnit unit = hints.unit();

    ReadHints build() {
      return new ReadHints(
          part,
          encoding,
          separator,
          decimal,
          dayFirst,
          headerRow,
          headerRows,
          lastRow,
          columns,
          rowNames,
          firstYear,
          textColumns,
          missing,
          unit);
    }
  }
}
