package org.epifront.internal.support;

import java.util.Objects;
import tech.tablesaw.api.ColumnType;

/**
 * Tablesaw's column types initialise one another in a circle, so two threads that make their first
 * columns at once can deadlock (https://github.com/jtablesaw/tablesaw/issues/1230).
 */
public final class ColumnTypes {
  private ColumnTypes() {}

  /** Initialises them all. Call it before starting a thread that may make a column. */
  public static void load() {
    Objects.requireNonNull(ColumnType.STRING);
  }
}
