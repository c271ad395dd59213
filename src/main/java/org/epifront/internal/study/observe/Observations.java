package org.epifront.internal.study.observe;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.io.text.TimeColumn;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * One series of observations.
 *
 * @param labels the place of each, if they have no times
 * @param skipped how many rows lacked a cell, or lay before the start
 * @param horizon how far a guess must be simulated on the fit's grid; 0 if not at all
 * @param origin from which its dates were counted, if it had any
 * @param warnings what is doubtful about the table that it came from
 */
public record Observations(
    String name,
    double[] values,
    List<String> labels,
    int skipped,
    double horizon,
    Quantity quantity,
    TimeOrigin origin,
    List<String> warnings) {
  /** Arrivals are awaited for this many times the latest observed one. */
  private static final double PATIENCE = 2;

  private static final int MOST_TIMES = 100_000;

  /** What was observed. */
  public sealed interface Quantity {}

  /**
   * A formula at one site and in some groups, at some times.
   *
   * @param keys its place and groups, by the names of their columns
   * @param starts where each row's interval begins; for a total, at its time
   * @param absent how many intervals between its rows have no row
   */
  public record OverTime(
      Report report,
      Formula formula,
      Selection group,
      Site site,
      Map<String, String> keys,
      double[] starts,
      double[] times,
      Cadence cadence,
      int absent)
      implements Quantity {
    public OverTime at(double[] otherStarts, double[] otherTimes) {
      return new OverTime(
          report, formula, group, site, keys, otherStarts, otherTimes, cadence, absent);
    }

    /** Gives each of its times once, with those of the reports that are missing or yet to come. */
    public OverTime filledUntil(double end) {
      NavigableMap<Double, Double> all = new TreeMap<>();
      IntStream.range(0, times.length).forEach(row -> all.put(times[row], starts[row]));
      double spacing = Double.isNaN(cadence.spacing()) ? all.lastKey() / 10 : cadence.spacing();
      if (Math.max(end, all.lastKey()) / spacing > MOST_TIMES) {
        throw Words.refusal(
            "Reports every %s would number over %s by t = %s. End earlier.",
            spacing, MOST_TIMES, Math.max(end, all.lastKey()));
      }
      for (double known : List.copyOf(all.keySet())) {
        Double next = all.higherKey(known);
        double limit = next == null ? end + 1e-9 * spacing : next - spacing / 2;
        for (int k = 1; ; k++) {
          double time =
              Double.isNaN(cadence.spacing()) ? known + k * spacing : cadence.after(known, k);
          if (!(time <= limit)) {
            break;
          }
          all.put(time, report.incidence() ? cadence.start(Double.NaN, time) : time);
        }
      }
      return at(
          all.values().stream().mapToDouble(x -> x).toArray(),
          all.keySet().stream().mapToDouble(x -> x).toArray());
    }
  }

  /** When a compartment first reached a level at some places. */
  public record Arrivals(String compartment, double level, List<Site> sites) implements Quantity {}

  /** One measure, such as a speed. */
  public record Measured(MeasureSpec measure) implements Quantity {}

  /** Takes the columns that say where: a network's place, or x, or x and y. */
  public static Observations ofArrivals(
      Table table,
      List<String> where,
      String time,
      String of,
      double level,
      ScenarioSpec scenario) {
    HabitatSpec habitat = scenario.habitat();
    TimeColumn column = times(table, time, scenario.origin());
    boolean named = !habitat.shape().placeNames().isEmpty();
    if (where.size() != (named ? 1 : habitat.dimension())) {
      throw new IllegalArgumentException(
          "Arrival times need a column of places on a network, of x on a line, and columns of x and"
              + " y in a plane. A point has none.");
    }
    @Nullable Site[] sites =
        named
            ? SiteColumns.named(TableColumns.find(table, where.get(0)))
            : SiteColumns.located(table, where, habitat);
    int[] complete =
        Arrays.stream(complete(column.times())).filter(row -> sites[row] != null).toArray();
    int[] rows =
        requireSome(
            time, Arrays.stream(complete).filter(row -> column.times()[row] >= 0).toArray());
    double[] times = Vectors.pick(column.times(), rows);
    Require.positive(level, "level of an arrival");
    List<Site> places =
        Arrays.stream(rows).mapToObj(row -> Objects.requireNonNull(sites[row])).toList();
    return new Observations(
        time,
        times,
        places.stream().map(Site::label).toList(),
        sites.length - rows.length,
        PATIENCE * latest(times, time),
        new Arrivals(of, level, places),
        column.dated() ? column.origin() : TimeOrigin.NONE,
        early(time, complete.length - rows.length, column.origin()).stream().toList());
  }

  public static Observations ofMeasure(MeasureSpec measure, double[] all) {
    double[] values = Vectors.pick(all, requireSome(measure.name(), complete(all)));
    List<String> labels = Collections.nCopies(values.length, "");
    return new Observations(
        measure.name(),
        values,
        labels,
        all.length - values.length,
        0,
        new Measured(measure),
        TimeOrigin.NONE,
        List.of());
  }

  /** Only for a series that is known to be over time. */
  public OverTime overTime() {
    return (OverTime) quantity;
  }

  /** Gives the same series at other times, at which nothing is known. */
  public Observations with(OverTime other) {
    double[] unknown = new double[other.times().length];
    Arrays.fill(unknown, Double.NaN);
    return new Observations(name, unknown, labels, 0, horizon, other, origin, List.of());
  }

  /** Keeps the rows of a series over time that lie after one time, up to another. */
  public Observations between(double from, double to) {
    OverTime timed = overTime();
    int[] rows =
        IntStream.range(0, values.length)
            .filter(row -> timed.times[row] > from && timed.times[row] <= to)
            .toArray();
    return new Observations(
        name,
        Vectors.pick(values, rows),
        labels,
        0,
        horizon,
        timed.at(Vectors.pick(timed.starts, rows), Vectors.pick(timed.times, rows)),
        origin,
        warnings);
  }

  /** Whether its rows count what happened in intervals. */
  public boolean isIncidence() {
    return quantity instanceof OverTime series && series.report().incidence();
  }

  static TimeColumn times(Table table, String name, TimeOrigin origin) {
    TimeColumn column = TimeColumn.of(table, name, origin);
    if (!column.dated() && Arrays.stream(column.times()).anyMatch(time -> time < 0)) {
      throw new IllegalArgumentException(
          Words.quote(name)
              + " holds a negative time, but a run starts at t = 0. Shift the times.");
    }
    return column;
  }

  /** Warns of rows that a run cannot predict. */
  static Optional<String> early(String name, int rows, TimeOrigin origin) {
    return rows == 0
        ? Optional.empty()
        : Optional.of(
            "%s of %s %s time before the start at %s, and %s left out. To use such rows, start earlier."
                .formatted(
                    rows == 1 ? "One row" : rows + " rows",
                    Words.quote(name),
                    rows == 1 ? "covers" : "cover",
                    origin.title(0),
                    rows == 1 ? "is" : "are"));
  }

  private static int[] complete(double[] column) {
    return IntStream.range(0, column.length).filter(row -> Double.isFinite(column[row])).toArray();
  }

  static int[] requireSome(String name, int[] rows) {
    if (rows.length == 0) {
      throw new IllegalArgumentException(
          "No row has a complete observation of "
              + Words.quote(name)
              + " from the start on. Check the columns, and the scenario's date.");
    }
    return rows;
  }

  static double latest(double[] times, String name) {
    double latest = Arrays.stream(times).max().orElse(0);
    if (latest == 0) {
      throw new IllegalArgumentException(
          "Every observation of " + Words.quote(name) + " is at t = 0. Give a later one.");
    }
    return latest;
  }
}
