package org.epifront.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.Antimeridian;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Reprojection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.Table;

/** Makes shapes of rows that have coordinates or that share a name. */
final class TableShapes {
  private TableShapes() {}

  static ShapeSet points(Table table, String xColumn, String yColumn, ReadHints hints) {
    Crs crs = hints.crs;
    CoordinateUnit unit =
        hints.unit != null
            ? hints.unit
            : crs != null && crs.isProjected() ? CoordinateUnit.METRES : CoordinateUnit.DEGREES;
    double[] east = coordinates(table, xColumn, unit, "longitude", 360);
    double[] north = coordinates(table, yColumn, unit, "latitude", 90);
    List<Feature> points = new ArrayList<>();
    for (int row = 0; row < east.length; row++) {
      points.add(new Feature(Geometries.point(east[row], north[row]), Map.of()));
    }
    return crs == null ? unit.shapes(points) : Reprojection.toDegrees(points, crs);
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

  /** Joins features that share a name, so that a count is spread over them and not repeated. */
  static LayerSource.Shaped oneShapeEach(ShapeSet shapes, List<String> names, double[] values) {
    Collection<List<Integer>> groups = groups(names);
    List<Feature> features = new ArrayList<>();
    for (List<Integer> group : groups) {
      var parts = group.stream().map(k -> shapes.features().get(k).geometry()).toList();
      features.add(new Feature(Geometries.FACTORY.buildGeometry(parts), Map.of()));
    }
    return new LayerSource.Shaped(
        shapes.with(features),
        names.stream().distinct().toList(),
        groups.stream().mapToDouble(group -> values[group.get(0)]).toArray());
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
