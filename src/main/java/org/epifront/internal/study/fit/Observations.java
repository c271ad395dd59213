package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.mesh.Frame;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.Table;

/** One series of observations, and how a scenario predicts it. */
public abstract sealed class Observations {
  /** Arrivals are awaited for this many times the latest observed one. */
  private static final double PATIENCE = 2;

  final String name;
  final double[] values;
  final int skipped;

  private Observations(String name, double[] column, int[] rows) {
    if (rows.length == 0) {
      throw new IllegalArgumentException(
          "No row has a complete observation of " + Words.quote(name) + ". Check the columns.");
    }
    this.name = name;
    values = Vectors.pick(column, rows);
    skipped = column.length - rows.length;
  }

  abstract double[] predict(Predictor trial);

  /** Gives how far a trial must be simulated on the fit's grid; 0 if not at all. */
  abstract double horizon();

  /** Says which time or place an observation is of. */
  abstract String where(int index);

  public static Observations totals(Table table, String time, String compartment, String column) {
    double[] times = times(table, time);
    double[] totals = TableColumns.numbersOrNaN(table, column);
    return new Totals(column, compartment, times, totals, complete(times, totals));
  }

  /** Takes the columns that say where: a network's place, or x, or x and y. */
  public static Observations arrivals(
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
      return new Arrivals(
          time,
          of,
          level,
          times,
          rows,
          row -> new Spot(places[row], map -> map.value(of, places[row])));
    }
    double[] x = TableColumns.numbersOrNaN(table, where.get(0));
    double[] y = TableColumns.numbersOrNaN(table, where.get(where.size() - 1));
    IntFunction<Spot> spot =
        row -> {
          double[] point =
              habitat.isPlane() ? habitat.locate(x[row], y[row]) : new double[] {x[row]};
          String label =
              Words.number(x[row]) + (habitat.isPlane() ? ", " + Words.number(y[row]) : "");
          return new Spot(label, map -> map.value(of, point));
        };
    return new Arrivals(time, of, level, times, complete(times, x, y), spot);
  }

  public static Observations reading(MeasureSpec gauge, double[] values) {
    return new Reading(gauge, values);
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

  private static double latest(double[] times, String name) {
    double latest = Arrays.stream(times).max().orElse(0);
    if (latest == 0) {
      throw new IllegalArgumentException(
          "Every observation of " + Words.quote(name) + " is at t = 0. Give a later one.");
    }
    return latest;
  }

  /** A compartment's total at some times. */
  static final class Totals extends Observations {
    final String compartment;
    final double[] times;
    private final double horizon;

    private Totals(String name, String compartment, double[] times, double[] totals, int[] rows) {
      super(name, totals, rows);
      this.compartment = compartment;
      this.times = Vectors.pick(times, rows);
      horizon = latest(this.times, name);
    }

    @Override
    double[] predict(Predictor trial) {
      return Arrays.stream(times).map(time -> trial.total(compartment, time)).toArray();
    }

    @Override
    double horizon() {
      return horizon;
    }

    @Override
    String where(int index) {
      return Words.number(times[index]);
    }
  }

  private record Spot(String label, ToDoubleFunction<Frame> reader) {}

  /** When a compartment first reached a level at some places. */
  static final class Arrivals extends Observations {
    private final String compartment;
    private final double level;
    private final List<Spot> spots;
    private final double horizon;

    private Arrivals(
        String name,
        String compartment,
        double level,
        double[] times,
        int[] rows,
        IntFunction<Spot> spot) {
      super(name, times, rows);
      this.compartment = compartment;
      this.level = Require.positive(level, "level of an arrival");
      spots = Arrays.stream(rows).mapToObj(spot).toList();
      horizon = PATIENCE * latest(values, name);
    }

    @Override
    double[] predict(Predictor trial) {
      Frame map = trial.arrivals(compartment, level, horizon);
      return spots.stream().mapToDouble(spot -> spot.reader().applyAsDouble(map)).toArray();
    }

    @Override
    double horizon() {
      return horizon;
    }

    @Override
    String where(int index) {
      return spots.get(index).label();
    }
  }

  /** Observations of one measure, such as a speed. */
  static final class Reading extends Observations {
    final MeasureSpec gauge;

    private Reading(MeasureSpec gauge, double[] values) {
      super(gauge.name(), values, complete(values));
      this.gauge = gauge;
    }

    @Override
    double[] predict(Predictor trial) {
      double[] predicted = new double[values.length];
      Arrays.fill(predicted, trial.read(gauge));
      return predicted;
    }

    @Override
    double horizon() {
      return 0;
    }

    @Override
    String where(int index) {
      return "";
    }
  }
}
