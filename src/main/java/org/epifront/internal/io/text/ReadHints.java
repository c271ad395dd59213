package org.epifront.internal.io.text;

import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.jspecify.annotations.Nullable;

/** What the user has settled about a file, filled in afresh for each read. Null leaves it open. */
public final class ReadHints {
  /** A workbook's sheet, an object of a TopoJSON file, a layer, or a file in an archive. */
  public @Nullable String part;

  public @Nullable Charset encoding;
  public @Nullable Character separator;
  public @Nullable Character decimal;
  public @Nullable Boolean dayFirst;

  /** The earliest that a two-digit year can be. */
  public @Nullable Integer firstYear;

  /** Counted from 1; 0 if there is no header. */
  public @Nullable Integer headerRow;

  /** How many rows the header has, if its first is given. */
  public int headerRows = 1;

  public @Nullable Integer lastRow;

  /** Names that replace those in the file. */
  public @Nullable List<String> columns;

  /** Whether each row begins with a cell that the header does not name. */
  public boolean rowNames;

  public final Set<String> textColumns = new LinkedHashSet<>();
  public final Set<String> missing = new HashSet<>();
  public @Nullable CoordinateUnit unit;
  public @Nullable Crs crs;

  /** Counted from 1. */
  public @Nullable Integer band;
}
