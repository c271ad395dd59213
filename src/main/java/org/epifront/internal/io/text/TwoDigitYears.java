package org.epifront.internal.io.text;

import java.util.NavigableSet;
import org.epifront.internal.support.Words;

/** Chooses the hundred years in which a file's two-digit years lie. */
public final class TwoDigitYears {
  /** As POSIX has it. */
  public static final int USUAL_FIRST_YEAR = 1969;

  private TwoDigitYears() {}

  /** The usual first year, unless that tears apart years that are close, such as 68 and 69. */
  public static int firstYear(NavigableSet<Integer> shortYears) {
    int[] years = shortYears.stream().mapToInt(y -> year(y, USUAL_FIRST_YEAR)).sorted().toArray();
    int outer = years[0] + 100 - years[years.length - 1];
    int widest = 0;
    int after = years[0];
    for (int k = 1; k < years.length; k++) {
      if (years[k] - years[k - 1] > widest) {
        widest = years[k] - years[k - 1];
        after = years[k];
      }
    }
    if (outer >= widest) {
      return USUAL_FIRST_YEAR;
    }
    if (widest >= Math.max(50, 2 * outer)) {
      return after - 100;
    }
    throw Words.refusal(
        "Its two-digit years may run from %s to %s, or from %s to %s. Give the earliest with"
            + " ReadOptions.defaults().firstYear(%3$s).",
        years[0], years[years.length - 1], after - 100, after - widest);
  }

  public static int year(int shortYear, int firstYear) {
    return firstYear + Math.floorMod(shortYear - firstYear, 100);
  }
}
