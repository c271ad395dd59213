package org.epifront.internal.reading;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Finds the separator that cuts most rows into equally many cells. */
final class Separators {
  private Separators() {}

  static char detect(String text) {
    List<Line> byComma = evenRows(Splitter.sample(text, ','));
    char best = ',';
    int most = 0;
    for (char other : new char[] {'\t', ';', '|'}) {
      List<Line> rows = evenRows(Splitter.sample(text, other));
      if (rows.size() > most && beats(rows, byComma)) {
        best = other;
        most = rows.size();
      }
    }
    return most == 0 && isAligned(text, byComma.size()) ? ' ' : best;
  }

  /** Decimal commas and footnotes can outnumber the true separator, but not in the header. */
  private static boolean beats(List<Line> rows, List<Line> byComma) {
    int header = rows.get(0).number();
    return rows.size() >= byComma.size()
        || (rows.size() > 1
            && 2 * rows.size() >= byComma.size()
            && byComma.stream().noneMatch(row -> row.number() == header));
  }

  /** Columns set apart by blanks, as R and NumPy write them. */
  private static boolean isAligned(String text, int rowsByComma) {
    List<Line> all =
        Splitter.sample(text, ' ').stream().filter(row -> !row.text(0).startsWith("#")).toList();
    List<Line> rows = evenRows(all);
    return rows.size() > Math.max(1, rowsByComma)
        && rows.size() >= all.size() - 1
        && all.get(0).cells().length > 1
        && rows.stream().skip(1).allMatch(row -> Values.isValue(row.cell(row.span() - 1)));
  }

  /** The rows with the commonest number of cells above one. */
  private static List<Line> evenRows(List<Line> rows) {
    return rows.stream()
        .filter(row -> row.cells().length > 1)
        .collect(Collectors.groupingBy(row -> row.cells().length))
        .entrySet()
        .stream()
        .max(
            Comparator.comparingInt((Map.Entry<Integer, List<Line>> e) -> e.getValue().size())
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getValue)
        .orElse(List.of());
  }
}
