package org.epifront.data;

import java.util.ArrayList;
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
    boolean inDegrees = unit == CoordinateUnit.DEGREES;
    double[] east =
        inDegrees
            ? degrees(table, xColumn, "longitude", 360)
            : TableColumns.numbers(table, xColumn);
    double[] north =
        inDegrees ? degrees(table, yColumn, "latitude", 90) : TableColumns.numbers(table, yColumn);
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
    double[] east = degrees(table, longitudeColumn, "longitude", 360);
    double[] north = degrees(table, latitudeColumn, "latitude", 90);
    Map<String, DoubleStream.Builder> paths = new LinkedHashMap<>();
    for (int row = 0; row < names.length; row++) {
      paths
          .computeIfAbsent(names[row], name -> DoubleStream.builder())
          .add(east[row])
          .add(north[row]);
    }
    List<Feature> lines = new ArrayList<>();
    paths.forEach(
        (name, points) -> {
          double[] path = points.build().toArray();
          if (path.length < 4) {
            throw new IllegalArgumentException(
                "The line "
                    + Words.quote(name)
                    + " has one row, but needs two or more: one for"
                    + " each point that it passes.");
          }
          lines.add(new Feature(Antimeridian.shortWay(path), Map.of(nameColumn, name)));
        });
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
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      groups.computeIfAbsent(names.get(k), name -> new ArrayList<>()).add(k);
    }
    List<Feature> features = new ArrayList<>();
    for (List<Integer> group : groups.values()) {
      var parts = group.stream().map(k -> shapes.features().get(k).geometry()).toList();
      features.add(new Feature(Geometries.FACTORY.buildGeometry(parts), Map.of()));
    }
    return new LayerSource.Shaped(
        new ShapeSet(features, shapes.isGeographic()),
        List.copyOf(groups.keySet()),
        groups.values().stream().mapToDouble(group -> values[group.get(0)]).toArray());
  }

  static Column<?> property(ShapeSet shapes, String written) {
    NameIndex known = NameIndex.of(List.copyOf(propertyNames(shapes)));
    return exactProperty(shapes, known.names().get(known.indexOf(written, "property")));
  }

  private static Column<?> exactProperty(ShapeSet shapes, String name) {
    List<Object> values = shapes.features().stream().map(f -> f.properties().get(name)).toList();
    List<Object> given = values.stream().filter(Objects::nonNull).toList();
    Column<?> column;
    if (given.stream().allMatch(Long.class::isInstance)) {
      column = LongColumn.create(name);
    } else if (given.stream().allMatch(Number.class::isInstance)) {
      column = DoubleColumn.create(name);
    } else if (given.stream().allMatch(Boolean.class::isInstance)) {
      column = BooleanColumn.create(name);
    } else {
      column = StringColumn.create(name);
    }
    for (Object value : values) {
      if (value == null) {
        column.appendMissing();
      } else if (column instanceof StringColumn text) {
        text.append(TableColumns.name(value));
      } else if (column instanceof DoubleColumn numbers) {
        numbers.append(((Number) value).doubleValue());
      } else {
        column.appendObj(value);
      }
    }
    return column;
  }

  private static double[] degrees(Table table, String column, String kind, int limit) {
    double[] degrees = TableColumns.numbers(table, column);
    for (int row = 0; row < degrees.length; row++) {
      if (Math.abs(degrees[row]) > limit) {
        throw new IllegalArgumentException(
            "Row "
                + (row + 1)
                + " of the column "
                + Words.quote(column)
                + " is "
                + Words.number(degrees[row])
                + ", which is no "
                + kind
                + ". Give the longitude, then the latitude, in degrees.");
      }
    }
    return degrees;
  }
}
