package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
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
    return AliasedTable.of(
        frame.title(), TidyRows.of(frame.bindings()).keys(places), inField(frame));
  }

  /** Lists the places of one compartment, which on a road are its nodes. */
  public static Table of(Frame frame, String compartment) {
    Table places = places(frame.title(), frame.habitat(), frame.mesh(compartment));
    TidyRows rows = TidyRows.of(frame.bindings()).within(compartment);
    return AliasedTable.of(
        frame.title(),
        rows.keys(places),
        List.of(rows.column(compartment, name -> ofGroup(frame, name).values())));
  }

  /** A field that was derived from the sums has no groups, and is the same in each. */
  private static Frame.Field ofGroup(Frame frame, String name) {
    String base = IndexedName.baseOf(name);
    return frame.field(frame.bindings().isByGroup(base) ? name : base);
  }

  private static List<Column<?>> inField(Frame frame) {
    List<Column<?>> columns = new ArrayList<>();
    for (String compartment : frame.shown()) {
      columns.add(
          TidyRows.of(frame.bindings())
              .column(
                  compartment,
                  name -> {
                    Frame.Field field = ofGroup(frame, name);
                    return field.mesh().inField(field.values());
                  }));
    }
    return columns;
  }

  public static Table of(Trajectory run) {
    double[] times = run.solution().times();
    Require.memory(
        (double) times.length * run.problem().mesh().size(),
        24.0 * (3 * run.bindings().expansion().groups().count() + run.solution().last().length),
        "Take at(t).table() for one time, or keep fewer frames with every(...).");
    List<Column<?>> compartments = inField(run.frame(0));
    for (int k = 1; k < times.length; k++) {
      List<Column<?>> next = inField(run.frame(k));
      for (int c = 0; c < next.size(); c++) {
        ((DoubleColumn) compartments.get(c)).append((DoubleColumn) next.get(c));
      }
    }
    return overTime(
        "run",
        run.bindings().origin(),
        times,
        places("", run.bindings().habitat(), run.problem().mesh()),
        TidyRows.of(run.bindings()),
        compartments);
  }

  /** Puts the time, the place if there are any, and the group before some columns. */
  static Table overTime(
      String title,
      TimeOrigin origin,
      double[] times,
      Table places,
      TidyRows rows,
      List<Column<?>> values) {
    int size = values.get(0).size() / times.length;
    int[] repeated = IntStream.range(0, times.length * size).map(row -> row % size).toArray();
    List<Column<?>> keys = new ArrayList<>();
    keys.add(
        DoubleColumn.create(
            "t", IntStream.range(0, repeated.length).mapToDouble(row -> times[row / size])));
    rows.keys(places).forEach(column -> keys.add(column.subset(repeated)));
    return origin.dated(AliasedTable.of(title, keys, values), "t");
  }

  /** Takes z, under the empty name, and the profile of each of the engine's compartments. */
  public static Table wave(Bindings bindings, Map<String, double[]> profiles) {
    TidyRows rows = TidyRows.of(bindings);
    List<Column<?>> columns = new ArrayList<>();
    for (String compartment : bindings.expansion().compartmentsOf(profiles.keySet())) {
      if (!compartment.isEmpty()) {
        columns.add(
            rows.column(
                compartment,
                name ->
                    Families.sum(
                        Reading.of(bindings, name).compartments(),
                        part -> Objects.requireNonNull(profiles.get(part)))));
      }
    }
    return AliasedTable.of(
        "wave", rows.keys(Table.create(DoubleColumn.create("z", profiles.get("")))), columns);
  }

  public static Table of(String title, List<String> names, double[][] columns) {
    List<Column<?>> all = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      all.add(DoubleColumn.create(names.get(k), columns[k]));
    }
    return AliasedTable.of(title, all.subList(0, 1), all.subList(1, all.size()));
  }

  public static Table totals(Trajectory run) {
    TidyRows rows = TidyRows.of(run.bindings());
    List<Column<?>> totals = new ArrayList<>();
    run.bindings()
        .typed()
        .model()
        .compartments()
        .forEach(c -> totals.add(rows.column(c, run::totals)));
    return overTime(
        "totals", run.bindings().origin(), run.solution().times(), Table.create(), rows, totals);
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
