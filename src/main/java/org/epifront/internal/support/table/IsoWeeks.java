package org.epifront.internal.support.table;

import java.time.LocalDate;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.dates.DateColumnFormatter;
import tech.tablesaw.columns.dates.PackedLocalDate;

/**
 * Marks a column of Mondays that stand for whole ISO weeks. The mark is in its print formatter,
 * which is all that Tablesaw keeps when rows are chosen or sorted; dates print as ever.
 */
public final class IsoWeeks extends DateColumnFormatter {
  private static final LocalDate QUESTION = LocalDate.of(-1, 1, 1);
  private static final String ANSWER = "ISO weeks";

  private IsoWeeks() {}

  public static void mark(DateColumn mondays) {
    mondays.setPrintFormatter(new IsoWeeks());
  }

  public static boolean isMarked(Column<?> column) {
    return column instanceof DateColumn dates
        && dates.emptyCopy().append(QUESTION).getString(0).equals(ANSWER);
  }

  @Override
  public String format(int packed) {
    return packed == PackedLocalDate.pack(QUESTION) ? ANSWER : super.format(packed);
  }
}
