package org.epifront.data;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The properties of shapes, as the columns of a table. */
final class ShapeProperties {
  private ShapeProperties() {}

  /** Each feature's value of a property, as a number or NaN. */
  static double[] numbers(ShapeSet shapes, String property) {
    return TableColumns.numbersOrNaN(Table.create(property(shapes, property)), property);
  }

  static Set<String> names(ShapeSet shapes) {
    Set<String> names = new LinkedHashSet<>();
    shapes.features().forEach(feature -> names.addAll(feature.properties().keySet()));
    return names;
  }

  static Table table(ShapeSet shapes) {
    Table table = Table.create("shapes");
    for (String name : names(shapes)) {
      // Tablesaw takes names that differ only in capitals for the same.
      String unique = name;
      for (int copy = 2; table.containsColumn(unique); copy++) {
        unique = name + " (" + copy + ")";
      }
      table.addColumns(exactProperty(shapes, name).setName(unique));
    }
    return table;
  }

  /** Each feature's value of a property, as text; empty where it has none. */
  static List<String> texts(ShapeSet shapes, String property) {
    Column<?> column = property(shapes, property);
    return IntStream.range(0, column.size())
        .mapToObj(row -> TableColumns.text(column, row))
        .toList();
  }

  private static Column<?> property(ShapeSet shapes, String written) {
    NameIndex known = NameIndex.of(List.copyOf(names(shapes)));
    return exactProperty(shapes, known.spelling(written, "property"));
  }

  private static Column<?> exactProperty(ShapeSet shapes, String name) {
    List<Object> values = shapes.features().stream().map(f -> f.properties().get(name)).toList();
    List<Object> given = values.stream().filter(Objects::nonNull).toList();
    if (given.stream().allMatch(Long.class::isInstance)) {
      LongColumn whole = LongColumn.create(name);
      values.forEach(whole::appendObj);
      return whole;
    }
    if (given.stream().allMatch(Number.class::isInstance)) {
      return DoubleColumn.create(name, values.toArray(new Number[0]));
    }
    if (given.stream().allMatch(Boolean.class::isInstance)) {
      return BooleanColumn.create(name, values.toArray(new Boolean[0]));
    }
    return StringColumn.create(
        name, values.stream().map(value -> value == null ? "" : TableColumns.name(value)));
  }
}
