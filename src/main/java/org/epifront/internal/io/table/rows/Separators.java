package org.epifront.internal.io.table.rows;

import java.util.List;
import org.epifront.internal.io.text.ReadHints;

/** Finds the separator that cuts most rows into equally many cells. */
public final class Separators {
  private Separators() {}

  public static char detect(String text, ReadHints hints) {
    List<Row> byComma = evenRows(text, ',');
    char best = ',';
    int most = 0;
    for (char other : new char[] {'\t', ';', '|'}) {
      List<Row> rows = evenRows(text, other);
      if (rows.size() > most && beats(rows, byComma)) {
        best = other;
        most = rows.size();
      }
    }
    // A header may have tabs above numbers that have blanks.
    return most <= (best == '\t' ? 1 : 0) && BlankSplitter.fits(text, byComma, hints) ? ' ' : best;
  }

  /** Decimal commas and footnotes can outnumber the true separator, but not in the header. */
  private static boolean beats(List<Row> rows, List<Row> byComma) {
    int header = rows.get(0).number();
    return rows.size() >= byComma.size()
        || (rows.size() > 1
            && 2 * rows.size() >= byComma.size()
            && byComma.stream().noneMatch(row -> row.number() == header));
  }

  /** The rows with the commonest number of cells above one. */
  private static List<Row> evenRows(String text, char separator) {
    List<Row> rows = CsvSplitter.sample(text, separator);
    // A comment need not have the separator of the data.
    boolean allComments = rows.stream().allMatch(Row::isComment);
    List<Row> cut =
        rows.stream().filter(row -> row.width() > 1 && (allComments || !row.isComment())).toList();
    int width = TypicalRow.commonest(cut.stream().map(Row::width)).orElse(0);
    return cut.stream().filter(row -> row.width() == width).toList();
  }
}
