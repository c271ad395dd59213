package org.epifront.habitat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Makes networks from tables. */
final class Networks {
  private Networks() {}

  static Network fromEdges(Table table, String from, String to, String weight) {
    String[] origins = TableColumns.names(table, from);
    String[] targets = TableColumns.names(table, to);
    Map<String, Integer> places = new LinkedHashMap<>();
    Function<String, Integer> next = name -> places.size();
    int[] tails = new int[origins.length];
    int[] heads = new int[origins.length];
    for (int k = 0; k < origins.length; k++) {
      tails[k] = places.computeIfAbsent(origins[k], next);
      heads[k] = places.computeIfAbsent(targets[k], next);
    }
    return checked(List.copyOf(places.keySet()), tails, heads, TableColumns.numbers(table, weight));
  }

  static Network fromMatrix(Table matrix) {
    NamedMatrix named = NamedMatrix.of(matrix);
    int size = named.places().size();
    var weights = new SparseMatrix.Builder(size);
    for (int target = 0; target < size; target++) {
      double[] column = named.columns().get(target);
      for (int origin = 0; origin < size; origin++) {
        // A blank diagonal is usual, and moves nobody.
        if (origin != target) {
          weights.add(origin, target, column[origin]);
        }
      }
    }
    double[] staying = new double[size];
    Arrays.setAll(staying, k -> named.columns().get(k)[k] > 0 ? named.columns().get(k)[k] : 0);
    return fromWeights(named.places(), weights.build())
        .withStaying(Vectors.largest(staying) > 0 ? staying : new double[0]);
  }

  static Network undirected(Network network) {
    int size = network.places().size();
    var listed = new SparseMatrix.Builder(size);
    for (int k = 0; k < network.from().length; k++) {
      listed.add(network.from()[k], network.to()[k], network.weights()[k]);
    }
    SparseMatrix given = listed.build();
    var both = new SparseMatrix.Builder(size);
    given.forEach(
        (a, b, weight) -> {
          both.add(a, b, weight);
          int back =
              Arrays.binarySearch(given.columns(), given.rowStart()[b], given.rowStart()[b + 1], a);
          if (back < 0) {
            both.add(b, a, weight);
          } else if (Math.abs(given.values()[back] - weight) > 1e-12 * weight) {
            throw Words.refusal(
                "%s and %s are joined with the weight %s one way and %s the other, so undirected()"
                    + " is ambiguous. List the pair once, or keep the network directed.",
                Words.quote(network.places().get(a)),
                Words.quote(network.places().get(b)),
                weight,
                given.values()[back]);
          }
        });
    return fromWeights(network.places(), both.build())
        .at(network.x(), network.y())
        .withStaying(network.staying());
  }

  static Network located(Network network, Table table, String place, String x, String y) {
    String[] names = TableColumns.names(table, place);
    double[] across = TableColumns.numbersOrNaN(table, x);
    double[] up = TableColumns.numbersOrNaN(table, y);
    Map<String, Integer> rowOf = new HashMap<>();
    List<String> conflicting = new ArrayList<>();
    for (int row = 0; row < names.length; row++) {
      if (Double.isFinite(across[row] + up[row])) {
        Integer earlier = rowOf.put(names[row], row);
        if (earlier != null && (across[earlier] != across[row] || up[earlier] != up[row])) {
          conflicting.add(names[row]);
        }
      }
    }
    List<String> known = rowOf.keySet().stream().sorted().toList();
    NameIndex index = NameIndex.of(known);
    int[] rows = new int[network.places().size()];
    for (int i = 0; i < rows.length; i++) {
      String name;
      try {
        name = known.get(index.indexOf(network.places().get(i)));
      } catch (IllegalArgumentException unknown) {
        throw new IllegalArgumentException(
            "The table lacks coordinates for a place of the network. " + unknown.getMessage(),
            unknown);
      }
      if (conflicting.contains(name)) {
        throw new IllegalArgumentException(
            Words.quote(name) + " has two different positions in the table: keep one row.");
      }
      rows[i] = rowOf.getOrDefault(name, 0);
    }
    return network.at(
        IntStream.of(rows).mapToDouble(row -> across[row]).toArray(),
        IntStream.of(rows).mapToDouble(row -> up[row]).toArray());
  }

  /** Gathers, in the order of the places, the features that bear each one's name. */
  static ShapeSet shapesByPlace(Network network, ShapeSet shapes, Column<?> names) {
    Map<String, List<Geometry>> parts = new LinkedHashMap<>();
    for (int row = 0; row < names.size(); row++) {
      Geometry geometry = shapes.features().get(row).geometry();
      if (!geometry.isEmpty()) {
        parts
            .computeIfAbsent(TableColumns.text(names, row), name -> new ArrayList<>())
            .add(geometry);
      }
    }
    NameIndex index = NameIndex.of(List.copyOf(parts.keySet()));
    List<Feature> features = new ArrayList<>();
    for (String place : network.places()) {
      List<Geometry> own = parts.get(index.names().get(index.indexOf(place, "shape")));
      features.add(new Feature(Geometries.FACTORY.buildGeometry(own), Map.of()));
    }
    return shapes.with(features);
  }

  static Network centredIn(Network network, ShapeSet byPlace) {
    Projection projection = byPlace.projection();
    List<Point> centres =
        byPlace.features().stream()
            .map(feature -> LonLat.project(feature.geometry(), projection).getCentroid())
            .toList();
    return network.at(
        centres.stream().mapToDouble(Point::getX).toArray(),
        centres.stream().mapToDouble(Point::getY).toArray());
  }

  private static Network fromWeights(List<String> places, SparseMatrix matrix) {
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    matrix.forEach(
        (a, b, weight) -> {
          if (weight != 0) {
            from.add(a);
            to.add(b);
            weights.add(weight);
          }
        });
    return checked(places, from.build().toArray(), to.build().toArray(), weights.build().toArray());
  }

  private static Network checked(List<String> places, int[] from, int[] to, double[] weights) {
    if (places.isEmpty()) {
      throw new IllegalArgumentException("The table has no rows, so the network has no places.");
    }
    for (int k = 0; k < weights.length; k++) {
      if (!(weights[k] >= 0)) {
        throw Words.refusal(
            "The weight from %s to %s is %s. Give every edge a weight of 0 or more.",
            Words.quote(places.get(from[k])),
            Words.quote(places.get(to[k])),
            weights[k] < 0 ? "negative" : "missing");
      }
    }
    return new Network(places, from, to, weights);
  }
}
