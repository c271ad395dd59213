package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.groups.GroupTable;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.Table;

/**
 * One series of observations, and how a scenario predicts it.
 *
 * @param labels the time or place of each
 * @param skipped how many rows lacked a cell
 * @param horizon how far a guess must be simulated on the fit's grid; 0 if not at all
 */
public record Observations(
    String name,
    double[] values,
    List<String> labels,
    int skipped,
    double horizon,
    Quantity quantity) {
  /** Arrivals are awaited for this many times the latest observed one. */
  private static final double PATIENCE = 2;

  /** What was observed. */
  sealed interface Quantity {
    double[] predict(Predictor predictor, Observations series);
  }

  /** A compartment's total at some times. */
  record Totals(String compartment, double[] times) implements Quantity {
    @Override
    public double[] predict(Predictor predictor, Observations series) {
      return Arrays.stream(times).map(time -> predictor.total(compartment, time)).toArray();
    }
  }

  /** When a compartment first reached a level at some places. */
  record Arrivals(String compartment, double level, List<Place> places) implements Quantity {
    @Override
    public double[] predict(Predictor predictor, Observations series) {
      Frame map = predictor.arrivals(compartment, level, series.horizon);
      return places.stream().mapToDouble(place -> place.reader().applyAsDouble(map)).toArray();
    }
  }

  /** One measure, such as a speed. */
  record Measured(MeasureSpec measure) implements Quantity {
    @Override
    public double[] predict(Predictor predictor, Observations series) {
      double[] predicted = new double[series.values.length];
      Arrays.fill(predicted, predictor.read(measure));
      return predicted;
    }
  }

  private record Place(String label, ToDoubleFunction<Frame> reader) {}

  /**
   * Gives a series for each group that the table has rows for, or one if it has no column of
   * groups.
   */
  public static List<Observations> ofTotals(
      Table table, String time, String compartment, String column, Groups groups) {
    double[] allTimes = times(table, time);
    double[] totals = TableColumns.numbersOrNaN(table, column);
    Map<String, int[]> byGroup =
        new GroupTable(groups, groups.in(compartment), table, column).rows(compartment);
    List<Observations> series = new ArrayList<>();
    for (Map.Entry<String, int[]> own : byGroup.entrySet()) {
      int[] rows =
          Arrays.stream(own.getValue())
              .filter(row -> Double.isFinite(allTimes[row] + totals[row]))
              .toArray();
      double[] times = Vectors.pick(allTimes, rows);
      if (rows.length > 0) {
        series.add(
            new Observations(
                byGroup.size() == 1
                    ? column
                    : column + own.getKey().substring(IndexedName.baseOf(compartment).length()),
                Vectors.pick(totals, rows),
                Arrays.stream(times).mapToObj(Words::number).toList(),
                own.getValue().length - rows.length,
                latest(times, column),
                new Totals(own.getKey(), times)));
      }
    }
    requireSome(column, new int[series.size()]);
    return series;
  }

  /** Takes the columns that say where: a network's place, or x, or x and y. */
  public static Observations ofArrivals(
      Table table, List<String> where, String time, String of, double level, HabitatSpec habitat) {
    double[] times = times(table, time);
    boolean named = !habitat.shape().placeNames().isEmpty();
    if (where.size() != (named ? 1 : habitat.dimension())) {
      throw new IllegalArgumentException(
          "Arrival times need a column of places on a network, of x on a line, and columns of x and"
              + " y in a plane. A point has none.");
    }
    if (named) {
      var cells = TableColumns.find(table, where.get(0));
      String[] places = new String[times.length];
      Arrays.setAll(places, row -> TableColumns.text(cells, row));
      int[] rows = Arrays.stream(complete(times)).filter(row -> !places[row].isEmpty()).toArray();
      return ofArrivals(
          time,
          of,
          level,
          times,
          rows,
          row -> new Place(places[row], map -> map.value(of, places[row])));
    }
    double[] x = TableColumns.numbersOrNaN(table, where.get(0));
    double[] y = TableColumns.numbersOrNaN(table, where.get(where.size() - 1));
    IntFunction<Place> place =
        row -> {
          double[] point =
              habitat.isPlane() ? habitat.locate(x[row], y[row]) : new double[] {x[row]};
          String label =
              Words.number(x[row]) + (habitat.isPlane() ? ", " + Words.number(y[row]) : "");
          return new Place(label, map -> map.value(of, point));
        };
    return ofArrivals(time, of, level, times, complete(times, x, y), place);
  }

  private static Observations ofArrivals(
      String name, String of, double level, double[] column, int[] rows, IntFunction<Place> place) {
    double[] times = Vectors.pick(column, requireSome(name, rows));
    Require.positive(level, "level of an arrival");
    List<Place> places = Arrays.stream(rows).mapToObj(place).toList();
    return new Observations(
        name,
        times,
        places.stream().map(Place::label).toList(),
        column.length - rows.length,
        PATIENCE * latest(times, name),
        new Arrivals(of, level, places));
  }

  public static Observations ofMeasure(MeasureSpec measure, double[] all) {
    double[] values = Vectors.pick(all, requireSome(measure.name(), complete(all)));
    List<String> labels = Collections.nCopies(values.length, "");
    return new Observations(
        measure.name(), values, labels, all.length - values.length, 0, new Measured(measure));
  }

  /** Dates count as days since the earliest, as they do in a schedule. */
  private static double[] times(Table table, String column) {
    if (TableColumns.isCalendar(TableColumns.find(table, column))) {
      return TableColumns.days(TableColumns.find(table, column));
    }
    double[] times = TableColumns.numbersOrNaN(table, column);
    if (Arrays.stream(times).anyMatch(time -> time < 0)) {
      throw new IllegalArgumentException(
          Words.quote(column)
              + " holds a negative time, but a run starts at t = 0. Shift the times.");
    }
    // Adding zero turns -0, which would sort apart, into 0.
    return Arrays.stream(times).map(time -> time + 0.0).toArray();
  }

  private static int[] complete(double[]... columns) {
    return IntStream.range(0, columns[0].length)
        .filter(row -> Arrays.stream(columns).allMatch(column -> Double.isFinite(column[row])))
        .toArray();
  }

  private static int[] requireSome(String name, int[] rows) {
    if (rows.length == 0) {
      throw new IllegalArgumentException(
          "No row has a complete observation of " + Words.quote(name) + ". Check the columns.");
    }
    return rows;
  }

  private static double latest(double[] times, String name) {
    double latest = Arrays.stream(times).max().orElse(0);
    if (latest == 0) {
      throw new IllegalArgumentException(
          "Every observation of " + Words.quote(name) + " is at t = 0. Give a later one.");
    }
    return latest;
  }
}
