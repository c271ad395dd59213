package org.epifront.internal.study.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.internal.support.table.TableTotals;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Finds the site of each row of a table. A row whose cell is empty, or names a total, has none. */
final class SiteColumns {
  private SiteColumns() {}

  /** Names of places, and the site that each stands for. */
  private record Gazetteer(NameIndex names, Function<String, Site> sites) {}

  /** The sites by row, and the names of the columns that gave them. */
  record Found(@Nullable Site[] sites, List<String> columns) {}

  static @Nullable Site[] named(Column<?> cells) {
    @Nullable Site[] sites = new Site[cells.size()];
    for (int row = 0; row < sites.length; row++) {
      String name = TableColumns.text(cells, row);
      sites[row] = name.isEmpty() ? null : place(name);
    }
    return sites;
  }

  private static Site place(String name) {
    return new Site(name, mesh -> mesh.footprint(name)::read, true);
  }

  /**
   * Takes the column of x, or those of x and y, which on a region in degrees are longitude and
   * latitude.
   */
  static @Nullable Site[] located(Table table, List<String> where, HabitatSpec habitat) {
    double[] x = TableColumns.numbersOrNaN(table, where.get(0));
    double[] y = TableColumns.numbersOrNaN(table, where.get(where.size() - 1));
    Map<List<Double>, Site> known = new HashMap<>();
    @Nullable Site[] sites = new Site[x.length];
    for (int row = 0; row < sites.length; row++) {
      if (Double.isFinite(x[row] + y[row])) {
        sites[row] =
            known.computeIfAbsent(
                List.of(x[row], y[row]), at -> point(at.get(0), at.get(1), habitat));
      }
    }
    return sites;
  }

  private static Site point(double x, double y, HabitatSpec habitat) {
    double[] point = habitat.isPlane() ? habitat.locate(x, y) : new double[] {x};
    String label = Words.number(x, 9) + (habitat.isPlane() ? ", " + Words.number(y, 9) : "");
    return new Site(label, mesh -> values -> mesh.valueAt(values, point), true);
  }

  /**
   * Looks for a column that names the habitat's places or areas, or else for its coordinates.
   *
   * @param used the columns that mean something else
   * @param repeats whether times repeat; only then may changing numbers be the codes of places
   * @param atPoints whether coordinates count even if no time repeats
   */
  static Found find(
      Table table, HabitatSpec habitat, Set<String> used, boolean repeats, boolean atPoints) {
    Column<?> best = null;
    Gazetteer chosen = null;
    double most = 0.5;
    List<Gazetteer> gazetteers = gazetteers(habitat);
    for (Column<?> column : gazetteers.isEmpty() ? List.<Column<?>>of() : table.columns()) {
      boolean called = column.name().equalsIgnoreCase("place");
      if (used.contains(column.name())
          || (column instanceof NumericColumn && !repeats && !called && column.countUnique() > 1)) {
        continue;
      }
      List<String> names =
          IntStream.range(0, column.size())
              .mapToObj(row -> TableColumns.text(column, row))
              .distinct()
              .toList();
      for (Gazetteer gazetteer : gazetteers) {
        long known = names.stream().filter(name -> gazetteer.names.find(name) >= 0).count();
        double score =
            called ? 1e9 + (double) known : 2 * known >= names.size() ? (double) known : 0;
        if (score > most) {
          best = column;
          chosen = gazetteer;
          most = score;
        }
      }
    }
    if (best != null && chosen != null) {
      return new Found(listed(best, chosen), List.of(best.name()));
    }
    List<String> axes =
        habitat.projection().isGeographic()
            ? List.of("longitude", "latitude")
            : habitat.shape().coordinates();
    if (habitat.dimension() > 0
        && axes.stream()
            .allMatch(
                axis -> table.containsColumn(axis) && !used.contains(table.column(axis).name()))
        && (repeats || atPoints)) {
      return new Found(located(table, axes, habitat), axes);
    }
    @Nullable Site[] everywhere = new Site[table.rowCount()];
    Arrays.fill(everywhere, Site.EVERYWHERE);
    return new Found(everywhere, List.of());
  }

  private static @Nullable Site[] listed(Column<?> column, Gazetteer gazetteer) {
    Map<String, Site> known = new HashMap<>();
    @Nullable Site[] sites = new Site[column.size()];
    for (int row = 0; row < sites.length; row++) {
      String name = TableColumns.text(column, row);
      int index = gazetteer.names.find(name);
      if (index >= 0) {
        sites[row] = known.computeIfAbsent(gazetteer.names.names().get(index), gazetteer.sites);
      } else if (!name.isEmpty() && !TableTotals.isName(name)) {
        throw Words.refusal(
            "Row %s of the column %s is %s, which is no place of the habitat. %s Correct it, or"
                + " drop such rows with table.where(...).",
            row + 1,
            Words.quote(column.name()),
            Words.quote(name),
            Words.suggestion(name, gazetteer.names.names()));
      }
    }
    return sites;
  }

  /** Lists every name by which a row may give its place. */
  static List<String> names(HabitatSpec habitat) {
    return gazetteers(habitat).stream()
        .flatMap(gazetteer -> gazetteer.names.names().stream())
        .toList();
  }

  /** A network has its places; a map has its shapes, under each of their properties. */
  private static List<Gazetteer> gazetteers(HabitatSpec habitat) {
    if (!habitat.shape().placeNames().isEmpty()) {
      return List.of(new Gazetteer(NameIndex.of(habitat.shape().placeNames()), SiteColumns::place));
    }
    Map<String, Map<String, List<Feature>>> byProperty = new LinkedHashMap<>();
    for (Feature feature : habitat.shape().areas()) {
      feature
          .properties()
          .forEach(
              (property, value) ->
                  byProperty
                      .computeIfAbsent(property, first -> new LinkedHashMap<>())
                      .computeIfAbsent(TableColumns.name(value), first -> new ArrayList<>())
                      .add(feature));
    }
    return byProperty.values().stream()
        .map(
            areas ->
                new Gazetteer(
                    NameIndex.of(List.copyOf(areas.keySet())),
                    name -> area(name, areas.getOrDefault(name, List.of()), habitat.projection())))
        .toList();
  }

  private static Site area(String name, List<Feature> features, Projection projection) {
    Geometry area = new ShapeSet(features, projection.isGeographic()).area(projection);
    return new Site(name, mesh -> mesh.within(area)::read, false);
  }
}
