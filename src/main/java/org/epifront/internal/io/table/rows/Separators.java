package org.epifront.internal.io.table.rows;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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
    boolean allComments = rows.stream().allMatch(Comments::isComment);
    return rows.stream()
        .filter(row -> allComments || !Comments.isComment(row))
        .filter(row -> row.cells().length > 1)
        .collect(Collectors.groupingBy(row -> row.cells().length))
        .entrySet()
        .stream()
        .max(
            Comparator.comparingInt((Map.Entry<Integer, List<Row>> e) -> e.getValue().size())
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getValue)
        .orElse(List.of());
  }
}
