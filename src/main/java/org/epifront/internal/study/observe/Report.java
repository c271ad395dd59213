package org.epifront.internal.study.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.io.text.TimeColumn;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.groups.GroupTable;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * What a table's columns mean: totals at some times, or counts over the intervals that end at them.
 *
 * @param interval NaN unless the user has given it
 */
public record Report(
    String time, String quantity, String column, boolean incidence, double interval) {
  /** The rows of one series, in the order of their times. */
  private record Rows(
      String name, Selection group, Site site, Map<String, String> keys, int[] rows) {}

  /** Gives a series for each group and site that the table has rows for. */
  public List<Observations> read(Table table, ScenarioSpec scenario, TimeOrigin origin) {
    return read(table, scenario, origin, null);
  }

  /** Reads further rows of reports whose cadence is known, so that even one will do. */
  public List<Observations> readMore(Table table, ScenarioSpec scenario, Cadence cadence) {
    return read(table, scenario, cadence.origin(), cadence);
  }

  private List<Observations> read(
      Table table, ScenarioSpec scenario, TimeOrigin origin, @Nullable Cadence known) {
    Formula formula = formula(scenario.model());
    TimeColumn dates = Observations.times(table, time, origin);
    TimeColumn ends = incidence ? dates.atTheirEnds() : dates;
    double[] times = ends.times();
    double[] values = TableColumns.numbersOrNaN(table, column);
    List<String> warnings = new ArrayList<>();
    List<Rows> all = split(table, scenario, formula, times, warnings);
    Observations.requireSome(column, new int[all.size()]);
    Cadence cadence =
        known != null
            ? known
            : Cadence.of(
                all.stream().map(one -> Vectors.pick(times, one.rows)).toList(), interval, ends);
    if (!incidence) {
      return series(all, formula, ends, values, cadence, warnings);
    }
    if (Double.isNaN(cadence.interval())) {
      throw Words.refusal(
          "One time in %s does not tell how long an interval is. Give that too, as in"
              + " toIncidence(table, time, formula, column, 7).",
          Words.quote(time));
    }
    if (dates.dated() && !origin.isDated()) {
      // Without a calendar, the run starts where the first interval does.
      double first = all.stream().mapToDouble(one -> times[one.rows[0]]).min().orElseThrow();
      return read(
          table, scenario, new TimeOrigin(dates.origin().at(cadence.start(Double.NaN, first))));
    }
    CountChecks checks = new CountChecks(this, ends, values, cadence);
    checks.checkTimes();
    all.forEach(one -> checks.check(one.name, one.rows));
    warnings.addAll(checks.warnings());
    return series(all, formula, ends, values, cadence, warnings);
  }

  private Formula formula(ModelSpec model) {
    String text = Require.value(quantity, "formula");
    Formula formula = Formula.of(text, "what was observed");
    if (formula.expr() instanceof Expr.Var name && !incidence) {
      return new Formula(model.readable(name.name()), new Expr.Var(model.readable(name.name())));
    }
    if (!formula.expr().uses(name -> model.isState(IndexedName.baseOf(name)))) {
      throw incidence
          ? ObservedFormula.noFlow(formula, model)
          : Words.refusal(
              "%s uses no compartment. There are: %s.",
              Words.quote(text), Words.list(model.compartments()));
    }
    return formula;
  }

  private List<Rows> split(
      Table table, ScenarioSpec scenario, Formula formula, double[] times, List<String> warnings) {
    Groups groups = scenario.model().groups();
    String name = formula.expr() instanceof Expr.Var bare ? bare.name() : "it";
    Map<String, int[]> byGroup = new GroupTable(groups, groups.in(name), table, column).rows(name);
    Set<String> used =
        new HashSet<>(
            List.of(
                TableColumns.find(table, time).name(), TableColumns.find(table, column).name()));
    NameIndex groupings = NameIndex.of(groups.names());
    table.columnNames().stream().filter(header -> groupings.find(header) >= 0).forEach(used::add);
    boolean repeats =
        byGroup.values().stream()
            .map(
                rows -> Arrays.stream(Vectors.pick(times, rows)).filter(Double::isFinite).toArray())
            .anyMatch(own -> Arrays.stream(own).distinct().count() < own.length);
    SiteColumns.Found where = SiteColumns.find(table, scenario.habitat(), used, repeats, incidence);
    used.addAll(where.columns());
    UnreadColumns.warning(
            table, used, scenario, where.columns().isEmpty(), repeats && where.columns().isEmpty())
        .ifPresent(warnings::add);
    List<Rows> all = new ArrayList<>();
    for (Map.Entry<String, int[]> own : byGroup.entrySet()) {
      Selection group = groups.in(own.getKey());
      Map<Site, List<Integer>> bySite = new LinkedHashMap<>();
      for (int row : own.getValue()) {
        Site site = where.sites()[row];
        if (site != null && Double.isFinite(times[row])) {
          bySite.computeIfAbsent(site, first -> new ArrayList<>()).add(row);
        }
      }
      String title =
          column
              + (byGroup.size() == 1
                  ? ""
                  : own.getKey().substring(IndexedName.baseOf(name).length()));
      bySite.forEach(
          (site, rows) -> {
            Map<String, String> keys = new LinkedHashMap<>();
            if (!site.label().isEmpty()) {
              keys.put("place", site.label());
            }
            for (int k = 0; k < groups.groupings().size(); k++) {
              if (group.get(k) != Selection.ANY) {
                keys.put(groups.get(k).name(), groups.get(k).groups().get(group.get(k)));
              }
            }
            int[] inOrder =
                rows.stream()
                    .sorted(Comparator.comparingDouble(row -> times[row]))
                    .mapToInt(row -> row)
                    .toArray();
            all.add(
                new Rows(
                    site.label().isEmpty() ? title : title + ", " + site.label(),
                    group,
                    site,
                    keys,
                    inOrder));
          });
    }
    return all;
  }

  private List<Observations> series(
      List<Rows> all,
      Formula formula,
      TimeColumn ends,
      double[] values,
      Cadence cadence,
      List<String> doubts) {
    double[] times = ends.times();
    double[] starts = times.clone();
    int early = 0;
    for (Rows one : all) {
      for (int k = 0; k < one.rows.length; k++) {
        int row = one.rows[k];
        double start =
            incidence
                ? cadence.start(k == 0 ? Double.NaN : times[one.rows[k - 1]], times[row])
                : times[row];
        starts[row] = Math.abs(start) < 1e-9 * times[row] ? 0 : start;
        early += starts[row] < 0 && Double.isFinite(values[row]) ? 1 : 0;
      }
    }
    List<String> warnings = new ArrayList<>(doubts);
    Observations.early(column, early, ends.origin()).ifPresent(warnings::add);
    IntPredicate usable = row -> starts[row] >= 0 && Double.isFinite(values[row]);
    int[] kept =
        Observations.requireSome(
            column,
            all.stream().flatMapToInt(one -> Arrays.stream(one.rows)).filter(usable).toArray());
    double horizon = Observations.latest(Vectors.pick(times, kept), column);
    long unplaced =
        IntStream.range(0, times.length).filter(row -> Double.isNaN(times[row])).count();
    long skipped = unplaced + all.stream().mapToLong(one -> one.rows.length).sum() - kept.length;
    List<Observations> series = new ArrayList<>();
    for (Rows one : all) {
      int[] rows = Arrays.stream(one.rows).filter(usable).toArray();
      // Totals keep the table's order, which their predictions have.
      rows = incidence ? rows : Arrays.stream(rows).sorted().toArray();
      double[] own = Vectors.pick(times, rows);
      if (rows.length > 0) {
        series.add(
            new Observations(
                one.name,
                Vectors.pick(values, rows),
                List.of(),
                series.isEmpty() ? (int) skipped : 0,
                horizon,
                new Observations.OverTime(
                    this,
                    formula,
                    one.group,
                    one.site,
                    one.keys,
                    Vectors.pick(starts, rows),
                    own,
                    cadence,
                    cadence.missingAmong(Vectors.pick(times, one.rows))),
                ends.dated() ? ends.origin() : TimeOrigin.NONE,
                warnings));
      }
    }
    return series;
  }
}
