package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Repeats a table's rows for each group, with a column for each grouping; the groups go fastest.
 */
record TidyRows(Groups groups, Selection some) {
  static TidyRows of(Bindings bindings) {
    Groups groups = bindings.expansion().groups();
    return new TidyRows(groups, groups.everyone());
  }

  /** Leaves out the groupings in which a name has chosen its group. */
  TidyRows within(String name) {
    return new TidyRows(groups, groups.in(name));
  }

  /** Gives the columns that say which row is which. A table without columns is one place. */
  List<Column<?>> keys(Table rows) {
    List<Selection> each = groups.each(some);
    int[] repeated =
        IntStream.range(0, Math.max(1, rows.rowCount()) * each.size())
            .map(row -> row / each.size())
            .toArray();
    List<Column<?>> keys = new ArrayList<>();
    rows.columns().forEach(column -> keys.add(each.size() == 1 ? column : column.subset(repeated)));
    for (int k = 0; k < groups.groupings().size(); k++) {
      if (some.get(k) == Selection.ANY) {
        StringColumn labels = StringColumn.create(groups.get(k).name());
        for (int row = 0; row < repeated.length; row++) {
          labels.append(groups.get(k).groups().get(each.get(row % each.size()).get(k)));
        }
        keys.add(labels);
      }
    }
    return keys;
  }

  /** Interleaves the values of a name in each group, which are asked for by their full names. */
  DoubleColumn column(String name, Function<String, double[]> values) {
    List<double[]> parts =
        groups.each(some).stream()
            .map(group -> values.apply(groups.name(IndexedName.baseOf(name), group)))
            .toList();
    double[] all = new double[parts.size() * parts.get(0).length];
    Arrays.setAll(all, row -> parts.get(row % parts.size())[row / parts.size()]);
    return DoubleColumn.create(name, all);
  }
}
