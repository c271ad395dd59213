package org.epifront.internal.io.table.rows;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.io.text.CellValues;

/** R begins each row with its name, and gives those names no cell in the header. */
public final class RowNames {
  private RowNames() {}

  /** A decimal comma or a name of two words also makes every row one cell too long. */
  public static boolean areUnnamed(Row header, List<String> names, List<Row> body, char separator) {
    int width = names.size() + 1;
    if (body.stream().anyMatch(row -> row.cells().length != width || !row.has(0))
        || body.stream().noneMatch(row -> row.span() == width)
        || body.stream().map(row -> row.cell(0)).distinct().count() < body.size()) {
      return false;
    }
    if (Header.namesRows(names, body) || (header.quoted() && body.stream().allMatch(Row::quoted))) {
      return true;
    }
    if (separator == ',') {
      return false;
    }
    return (areNumbered(body) || (separator != ';' && areLabelledNumbers(body)))
        && !(separator == ' ' && mayBeThousands(body, width));
  }

  /** Rising from 1, though a filter leaves holes. */
  private static boolean areNumbered(List<Row> body) {
    return body.size() > 1
        && body.stream().allMatch(row -> row.text(0).matches("[1-9]\\d{0,8}"))
        && IntStream.range(1, body.size())
            .allMatch(
                k ->
                    Integer.parseInt(body.get(k).text(0))
                        > Integer.parseInt(body.get(k - 1).text(0)))
        && body.get(0).text(0).equals("1");
  }

  /** As in "Ash 12 500". */
  private static boolean mayBeThousands(List<Row> body, int width) {
    return IntStream.range(2, width)
        .anyMatch(
            k ->
                body.stream()
                    .allMatch(
                        row ->
                            (row.text(k - 1) + " " + row.text(k)).matches("[1-9]\\d{0,2} \\d{3}")));
  }

  private static boolean areLabelledNumbers(List<Row> body) {
    return body.stream()
        .allMatch(
            row ->
                !CellValues.isValue(row.cell(0))
                    && IntStream.range(1, row.span())
                        .allMatch(k -> CellValues.isValueOrGap(row.cell(k))));
  }
}
