package org.epifront.internal.support.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Knows a table's margins by their names and by their sums. */
public final class TableTotals {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand |row |column )?total[est]?|totaal|sums?|summe|summa|somme|suma|insgesamt"
              + "|gesamt(summe|ergebnis)?|zusammen|ensemble|ogółem|razem|celkem|yhteensä|i alt"
              + "|итого|всего|合计|合計|总计|総数)(:| .*)?");
  private static final Pattern ALL =
      Pattern.compile(
          "(?iu)\\(?(alle?|overall|tous|toutes|tutt[ei]|tod[ao]s)\\)?(:| (?-i:\\p{Ll}).*|"
              + " (ages|areas|regions|countries|counties|districts|persons|people))?");

  private TableTotals() {}

  public static boolean isName(String text) {
    return TOTAL.matcher(text).matches() || isAlsoPlace(text);
  }

  /** Words that name a total, but also places such as Alle in Switzerland. */
  public static boolean isAlsoPlace(String text) {
    return ALL.matcher(text).matches();
  }

  /** Published totals are often rounded apart from their parts. */
  public static boolean agree(double stated, double sum) {
    return Math.abs(sum - stated) <= 1e-3 * Math.abs(stated);
  }

  /** The last or first column of numbers, if it is called a total and adds up the others. */
  public static Optional<Column<?>> column(Table table) {
    List<NumericColumn<?>> numeric = table.numericColumns();
    // The first column may name the rows by numbers.
    int skipped = !numeric.isEmpty() && table.column(0) instanceof NumericColumn ? 1 : 0;
    int last = numeric.size() - 1;
    for (int first = 0; first <= skipped && last - first >= 2; first++) {
      if (addsUp(numeric.get(last), numeric.subList(first, last))) {
        return Optional.of(numeric.get(last));
      }
      if (addsUp(numeric.get(first), numeric.subList(first + 1, last + 1))) {
        return Optional.of(numeric.get(first));
      }
    }
    return Optional.empty();
  }

  private static boolean addsUp(NumericColumn<?> total, List<NumericColumn<?>> parts) {
    return isName(total.name())
        && IntStream.range(0, total.size()).anyMatch(row -> orZero(total, row) != 0)
        && IntStream.range(0, total.size())
            .allMatch(
                row ->
                    agree(
                        orZero(total, row),
                        parts.stream().mapToDouble(part -> orZero(part, row)).sum()));
  }

  private static double orZero(NumericColumn<?> column, int row) {
    return column.isMissing(row) ? 0 : column.getDouble(row);
  }

  /**
   * Drops the totals of a matrix. A place may be called All, so a margin must be the sum wherever
   * it has a number.
   */
  public static Table withoutMargins(Table table) {
    if (table.rowCount() < 2) {
      return table;
    }
    Table rest = table;
    for (int row : new int[] {table.rowCount() - 1, 0}) {
      if (isName(table.column(0).getString(row)) && addsUp(table, row)) {
        rest = table.dropRows(row);
        break;
      }
    }
    List<Column<?>> columns = new ArrayList<>(rest.columns());
    column(rest).ifPresent(columns::remove);
    return Table.create("", columns);
  }

  private static boolean addsUp(Table table, int row) {
    List<Column<?>> columns = table.columns().subList(1, table.columnCount());
    return columns.stream().anyMatch(column -> !column.isMissing(row))
        && columns.stream()
            .filter(column -> !column.isMissing(row))
            .allMatch(
                column ->
                    column instanceof NumericColumn<?> numbers
                        && agree(numbers.getDouble(row), numbers.sum() - numbers.getDouble(row)));
  }
}
