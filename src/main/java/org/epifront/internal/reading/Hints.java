package org.epifront.internal.reading;

import java.nio.charset.Charset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a file. Null leaves a matter to the reader.
 *
 * @param part a workbook's sheet, or an object of a TopoJSON file
 * @param headerRow counted from 1; 0 if there is no header
 */
public record Hints(
    @Nullable String part,
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable Boolean dayFirst,
    @Nullable Integer headerRow,
    @Nullable Integer lastRow,
    Set<String> textColumns,
    Set<String> missing,
    @Nullable Unit unit) {
  public static final Hints NONE =
      new Hints(null, null, null, null, null, null, null, Set.of(), Set.of(), null);

  /** How a message spells an option, such as {@code decimal(',')}. */
  static String option(String call) {
    return "ReadOptions.defaults()." + call;
  }
}
