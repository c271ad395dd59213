package org.epifront.internal.io.text;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a file. Null leaves a matter to the reader.
 *
 * @param part a workbook's sheet, or an object of a TopoJSON file
 * @param headerRow counted from 1; 0 if there is no header
 * @param headerRows how many rows the header has, if its first is given
 * @param columns names that replace those in the file
 * @param rowNames whether each row begins with a cell that the header does not name
 * @param firstYear the earliest that a two-digit year can be
 */
public record ReadHints(
    @Nullable String part,
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable Boolean dayFirst,
    @Nullable Integer headerRow,
    int headerRows,
    @Nullable Integer lastRow,
    @Nullable List<String> columns,
    boolean rowNames,
    @Nullable Integer firstYear,
    Set<String> textColumns,
    Set<String> missing,
    @Nullable CoordinateUnit unit) {
  public static final ReadHints NONE =
      new ReadHints(
          null, null, null, null, null, null, 1, null, null, false, null, Set.of(), Set.of(), null);

  /** How a message spells an option, such as {@code decimal(',')}. */
  public static String option(String call) {
    return "ReadOptions.defaults()." + call;
  }
}
