package org.epifront.internal.io.table.rows;

import java.util.List;
import java.util.stream.IntStream;

/** R begins each row with its name, and gives those names no cell in the header. */
public final class RowNames {
  private RowNames() {}

  /** A decimal comma or a name of two words also makes every row one cell too long. */
  public static boolean areUnnamed(Row header, List<String> names, List<Row> body, char separator) {
    int width = names.size() + 1;
    if (body.stream().anyMatch(row -> row.width() != width || !row.has(0))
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
    return (areNumbered(body)
            || (separator != ';' && body.stream().allMatch(RowNames::isLabelledNumbers)))
        && !(separator == ' ' && mayBeThousands(body, width));
  }

  /** Rising from 1, though a filter leaves holes. */
  private static boolean areNumbered(List<Row> body) {
    int last = 0;
    for (Row row : body) {
      int number = row.text(0).matches("[1-9]\\d{0,8}") ? Integer.parseInt(row.text(0)) : 0;
      if (number <= last) {
        return false;
      }
      last = number;
    }
    return body.size() > 1 && body.get(0).text(0).equals("1");
  }

  /** As in "Ash 12 500". */
  private static boolean mayBeThousands(List<Row> body, int width) {
    return IntStream.range(2, width)
        .anyMatch(k -> body.stream().allMatch(row -> isThousands(row, k)));
  }

  private static boolean isThousands(Row row, int column) {
    return (row.text(column - 1) + " " + row.text(column)).matches("[1-9]\\d{0,2} \\d{3}");
  }

  private static boolean isLabelledNumbers(Row row) {
    return !row.isValue(0) && IntStream.range(1, row.span()).allMatch(row::isValueOrGap);
  }
}
