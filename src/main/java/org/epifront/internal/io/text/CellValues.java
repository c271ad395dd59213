package org.epifront.internal.io.text;

import java.time.LocalDateTime;
import org.epifront.internal.support.table.TableColumns;

/** Tells numbers and dates from words, before a column's conventions are known. */
public final class CellValues {
  private CellValues() {}

  public static boolean isValue(Object cell) {
    return isNumber(cell) || isDate(cell);
  }

  public static boolean isValueOrGap(Object cell) {
    return isValue(cell) || (cell instanceof String text && TableColumns.marksMissing(text));
  }

  public static boolean isNumber(Object cell) {
    return !Double.isNaN(number(cell, '.')) || !Double.isNaN(number(cell, ','));
  }

  public static boolean isDate(Object cell) {
    return cell instanceof LocalDateTime || (cell instanceof String text && Dates.isDate(text));
  }

  /** NaN if the cell is no number with this decimal mark. */
  public static double number(Object cell, char decimal) {
    if (cell instanceof Double number) {
      return number;
    }
    return cell instanceof String text ? Numbers.parse(text, decimal) : Double.NaN;
  }
}
