package org.epifront.internal.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.geo.Projection;
import org.epifront.internal.mesh.Footprint;
import org.epifront.internal.mesh.Graph;
import org.epifront.internal.mesh.Grid;
import org.epifront.internal.mesh.Mesh;
import org.epifront.internal.mesh.Meshes;
import org.epifront.internal.mesh.RoadMesh;
import org.epifront.internal.run.Frame;
import org.epifront.internal.run.Trajectory;
import org.epifront.internal.spec.HabitatSpec;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tidy tables with a row per place. */
public final class FrameTables {
  private FrameTables() {}

  /** Lists the field's places; a road's compartment is given per area, spread over their cells. */
  public static Table of(Frame frame) {
    Mesh field = frame.meshes().get(0);
    Table table = places(frame.title(), frame.habitat(), field);
    for (int c = 0; c < frame.names().size(); c++) {
      double[] values = frame.values()[c];
      if (frame.meshes().get(c) instanceof RoadMesh roads && field instanceof Grid grid) {
        values = new double[grid.size()];
        for (int node = 0; node < roads.size(); node++) {
          Footprint.around(grid, roads.x(node), roads.y(node), 2)
              .add(grid, values, roads.volume(node) * frame.values()[c][node]);
        }
      }
      add(table, DoubleColumn.create(frame.names().get(c), values.clone()));
    }
    return table;
  }

  public static Table of(Trajectory run) {
    double[] times = run.solution().times();
    Meshes.requireMemory(
        (double) times.length * run.problem().mesh().size(),
        24.0 * (3 + run.solution().last().length),
        "Take at(t).table() for one time, or keep fewer frames with every(...).");
    Table all = withTime(of(run.frame(0)), times[0]).setName("run");
    for (int k = 1; k < times.length; k++) {
      all.append(withTime(of(run.frame(k)), times[k]));
    }
    return all;
  }

  public static Table totals(Trajectory run) {
    Table table = Table.create("totals", DoubleColumn.create("t", run.solution().times().clone()));
    List<String> names = run.bindings().model().compartments();
    for (int c = 0; c < names.size(); c++) {
      add(table, DoubleColumn.create(names.get(c), run.solution().totals()[c].clone()));
    }
    return table;
  }

  /** Starts a table with the columns that say where each place is. */
  public static Table places(String title, HabitatSpec habitat, Mesh mesh) {
    List<Column<?>> columns = new ArrayList<>();
    boolean located = mesh instanceof Graph graph && graph.network().y() != null;
    if (habitat.network() != null && mesh instanceof Graph graph) {
      columns.add(StringColumn.create("place", graph.network().places()));
    }
    double[] x = IntStream.range(0, mesh.size()).mapToDouble(mesh::x).toArray();
    double[] y = IntStream.range(0, mesh.size()).mapToDouble(mesh::y).toArray();
    if (located || habitat.box().width() > 0) {
      columns.add(DoubleColumn.create("x", x));
    }
    if (located || habitat.isPlane()) {
      columns.add(DoubleColumn.create("y", y));
    }
    Projection projection = habitat.projection();
    if (projection.isGeographic()) {
      DoubleColumn longitude = DoubleColumn.create("longitude");
      DoubleColumn latitude = DoubleColumn.create("latitude");
      for (int place = 0; place < x.length; place++) {
        double[] degrees = projection.unproject(x[place], y[place]);
        longitude.append(degrees[0]);
        latitude.append(degrees[1]);
      }
      columns.addAll(List.of(longitude, latitude));
    }
    return Table.create(title, columns);
  }

  /** Adds a column. Tablesaw ignores case, so one that would clash, as T with t, gets a suffix. */
  public static Table add(Table table, DoubleColumn column) {
    while (table.columnNames().stream().anyMatch(column.name()::equalsIgnoreCase)) {
      column.setName(column.name() + "_");
    }
    return table.addColumns(column);
  }

  private static Table withTime(Table frame, double time) {
    double[] times = new double[frame.rowCount()];
    Arrays.fill(times, time);
    Table table = Table.create(frame.name(), DoubleColumn.create("t", times));
    for (Column<?> column : frame.columns()) {
      table =
          column instanceof DoubleColumn numbers ? add(table, numbers) : table.addColumns(column);
    }
    return table;
  }
}
