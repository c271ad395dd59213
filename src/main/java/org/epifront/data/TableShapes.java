package org.epifront.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.Antimeridian;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Shapes from the rows of a table, and a table from the properties of shapes. */
final class TableShapes {
  private TableShapes() {}

  static ShapeSet points(Table table, String xColumn, String yColumn, CoordinateUnit unit) {
    double[] east = coordinates(table, xColumn, unit, "longitude", 360);
    double[] north = coordinates(table, yColumn, unit, "latitude", 90);
    List<Feature> points = new ArrayList<>();
    for (int row = 0; row < east.length; row++) {
      points.add(new Feature(Geometries.point(east[row], north[row]), Map.of()));
    }
    return unit.shapes(points);
  }

  /** Each feature's value of a property, as a number or NaN. */
  static double[] numbers(ShapeSet shapes, String property) {
    return TableColumns.numbersOrNaN(Table.create(property(shapes, property)), property);
  }

  static ShapeSet lines(
      Table table, String nameColumn, String longitudeColumn, String latitudeColumn) {
    String[] names = TableColumns.names(table, nameColumn);
    double[] east = coordinates(table, longitudeColumn, CoordinateUnit.DEGREES, "longitude", 360);
    double[] north = coordinates(table, latitudeColumn, CoordinateUnit.DEGREES, "latitude", 90);
    List<Feature> lines = new ArrayList<>();
    for (List<Integer> rows : groups(List.of(names))) {
      String name = names[rows.get(0)];
      if (rows.size() < 2) {
        throw Words.refusal(
            "The line %s has one row, but needs two or more: one for each point that it passes.",
            Words.quote(name));
      }
      double[] path =
          rows.stream().flatMapToDouble(row -> DoubleStream.of(east[row], north[row])).toArray();
      lines.add(new Feature(Antimeridian.shortWay(path), Map.of(nameColumn, name)));
    }
    return new ShapeSet(lines, true);
  }

  static Set<String> propertyNames(ShapeSet shapes) {
    Set<String> names = new LinkedHashSet<>();
    shapes.features().forEach(feature -> names.addAll(feature.properties().keySet()));
    return names;
  }

  static Table properties(ShapeSet shapes) {
    Table table = Table.create("shapes");
    for (String name : propertyNames(shapes)) {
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

  /** Joins features that share a name, so that a count is spread over them and not repeated. */
  static LayerSource.Shaped oneShapeEach(ShapeSet shapes, List<String> names, double[] values) {
    Collection<List<Integer>> groups = groups(names);
    List<Feature> features = new ArrayList<>();
    for (List<Integer> group : groups) {
      var parts = group.stream().map(k -> shapes.features().get(k).geometry()).toList();
      features.add(new Feature(Geometries.FACTORY.buildGeometry(parts), Map.of()));
    }
    return new LayerSource.Shaped(
        new ShapeSet(features, shapes.isGeographic()),
        names.stream().distinct().toList(),
        groups.stream().mapToDouble(group -> values[group.get(0)]).toArray());
  }

  private static Column<?> property(ShapeSet shapes, String written) {
    NameIndex known = NameIndex.of(List.copyOf(propertyNames(shapes)));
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

  private static double[] coordinates(
      Table table, String column, CoordinateUnit unit, String kind, int mostDegrees) {
    double[] values = TableColumns.numbers(table, column);
    for (int row = 0; unit == CoordinateUnit.DEGREES && row < values.length; row++) {
      if (Math.abs(values[row]) > mostDegrees) {
        throw Words.refusal(
            "Row %s of the column %s is %s, which is no %s. Give the longitude, then the latitude,"
                + " in degrees.",
            row + 1, Words.quote(column), values[row], kind);
      }
    }
    return values;
  }

  /** The indices at which each name comes. */
  private static Collection<List<Integer>> groups(List<String> names) {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      groups.computeIfAbsent(names.get(k), name -> new ArrayList<>()).add(k);
    }
    return groups.values();
  }
}
