package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Frame;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.table.AliasedTable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tidy tables with a row per place. */
public final class FrameTables {
  private FrameTables() {}

  /** Lists the field's places; a road's compartment is given per area, spread over their cells. */
  public static Table of(Frame frame) {
    Table places = places(frame.title(), frame.habitat(), frame.meshes().get(0));
    return AliasedTable.of(frame.title(), places.columns(), inField(frame));
  }

  /** Lists the places of one compartment, which on a road are its nodes. */
  public static Table of(Frame frame, String compartment) {
    Table places = places(frame.title(), frame.habitat(), frame.mesh(compartment));
    return AliasedTable.of(
        frame.title(),
        places.columns(),
        List.of(DoubleColumn.create(compartment, frame.of(compartment).clone())));
  }

  private static List<Column<?>> inField(Frame frame) {

    List<Column<?>> columns = new ArrayList<>();
    for (int c = 0; c < frame.names().size(); c++) {
      double[] values = frame.meshes().get(c).inField(frame.values()[c]);
      columns.add(DoubleColumn.create(frame.names().get(c), values.clone()));
    }
    return columns;
  }

  public static Table of(Trajectory run) {
    double[] times = run.solution().times();
    Require.memory(
        (double) times.length * run.problem().mesh().size(),
        24.0 * (3 + run.solution().last().length),
        "Take at(t).table() for one time, or keep fewer frames with every(...).");
    Table places = places("", run.bindings().habitat(), run.problem().mesh());
    Table repeated = places.copy();
    List<Column<?>> compartments = inField(run.frame(0));
    for (int k = 1; k < times.length; k++) {
      repeated.append(places);
      List<Column<?>> next = inField(run.frame(k));
      for (int c = 0; c < next.size(); c++) {
        ((DoubleColumn) compartments.get(c)).append((DoubleColumn) next.get(c));
      }
    }
    int size = run.problem().mesh().size();
    List<Column<?>> coordinates = new ArrayList<>(repeated.columns());
    coordinates.add(
        0,
        DoubleColumn.create(
            "t", IntStream.range(0, times.length * size).mapToDouble(row -> times[row / size])));
    return AliasedTable.of("run", coordinates, compartments);
  }

  public static Table of(String title, List<String> names, double[][] columns) {
    List<Column<?>> all = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      all.add(DoubleColumn.create(names.get(k), columns[k]));
    }
    return AliasedTable.of(title, all.subList(0, 1), all.subList(1, all.size()));
  }

  public static Table totals(Trajectory run) {
    List<String> names = run.bindings().model().compartments();
    List<Column<?>> totals = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      totals.add(DoubleColumn.create(names.get(c), run.solution().totals()[c].clone()));
    }
    return AliasedTable.of(
        "totals", List.of(DoubleColumn.create("t", run.solution().times().clone())), totals);
  }

  /** Starts a table with the columns that say where each place is. */
  public static Table places(String title, HabitatSpec habitat, Mesh mesh) {
    List<Column<?>> columns = new ArrayList<>();
    if (!habitat.shape().placeNames().isEmpty()) {
      columns.add(StringColumn.create("place", habitat.shape().placeNames()));
    }
    for (String axis : habitat.shape().coordinates()) {
      columns.add(DoubleColumn.create(axis, mesh.coordinates(axis)));
    }
    Projection projection = habitat.projection();
    if (projection.isGeographic()) {
      DoubleColumn longitude = DoubleColumn.create("longitude");
      DoubleColumn latitude = DoubleColumn.create("latitude");
      for (int place = 0; place < mesh.size(); place++) {
        double[] degrees = projection.unproject(mesh.x(place), mesh.y(place));
        longitude.append(degrees[0]);
        latitude.append(degrees[1]);
      }
      columns.addAll(List.of(longitude, latitude));
    }
    return Table.create(title, columns);
  }
}
