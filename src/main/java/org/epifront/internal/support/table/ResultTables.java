package org.epifront.internal.support.table;

import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.numbers.NumberColumnFormatter;

/** Makes tables whose tiny and huge numbers print with an exponent, not with hundreds of zeros. */
public final class ResultTables {
  private ResultTables() {}

  public static Table of(String title, Column<?>... columns) {
    return printable(Table.create(title, columns));
  }

  /** Changes only how the table's own columns print. */
  public static <T extends Table> T printable(T table) {
    for (Column<?> column : table.columns()) {
      if (column instanceof DoubleColumn numbers) {
        numbers.setPrintFormatter(new WithExponents());
      }
    }
    return table;
  }

  private static final class WithExponents extends NumberColumnFormatter {
    WithExponents() {
      super(floatingPointDefault().getFormat());
    }

    @Override
    public String format(double value) {
      double size = Math.abs(value);
      return Double.isFinite(value) && value != 0 && (size < 1e-5 || size >= 1e16)
          ? Double.toString(value).replace('E', 'e')
          : super.format(value);
    }
  }
}
