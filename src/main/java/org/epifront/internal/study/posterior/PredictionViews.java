package org.epifront.internal.study.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.study.fit.SeriesPanels;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.study.posterior.Prediction.Row;
import org.epifront.internal.study.posterior.Prediction.Track;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.table.AliasedTable;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A forecast as tables and figures. */
public record PredictionViews(Prediction prediction) {
  private static final List<String> LEVELS = List.of("2.5%", "25%", "median", "75%", "97.5%");

  private TimeOrigin origin() {
    return prediction.sample.fit.spec().origin();
  }

  public Table table() {
    Map<String, StringColumn> keys = new LinkedHashMap<>();
    keys.put("", StringColumn.create("series"));
    prediction.tracks.forEach(
        track ->
            track
                .fitted()
                .overTime()
                .keys()
                .keySet()
                .forEach(key -> keys.computeIfAbsent(key, StringColumn::create)));
    for (Track track : prediction.tracks) {
      Observations.OverTime timed = track.fitted().overTime();
      for (int row = 0; row < track.rows().size(); row++) {
        keys.forEach(
            (key, column) ->
                column.append(
                    key.isEmpty() ? timed.report().column() : timed.keys().getOrDefault(key, "")));
      }
    }
    List<Row> rows = prediction.tracks.stream().flatMap(track -> track.rows().stream()).toList();
    List<Column<?>> where = new ArrayList<>(keys.values());
    where.add(DoubleColumn.create("t", rows.stream().mapToDouble(Row::time)));
    List<Column<?>> values = new ArrayList<>();
    values.add(DoubleColumn.create("observed", rows.stream().mapToDouble(Row::observed)));
    values.add(DoubleColumn.create("mean", rows.stream().mapToDouble(Row::mean)));
    IntStream.range(0, LEVELS.size())
        .forEach(k -> values.add(DoubleColumn.create(LEVELS.get(k), level(rows, k))));
    return origin().dated(AliasedTable.of("forecast", where, values), "t");
  }

  private static double[] level(List<Row> rows, int index) {
    return rows.stream().mapToDouble(row -> row.quantiles()[index]).toArray();
  }

  /** A row that was held out, and the last value of its series that was fitted. */
  private record Judged(String column, Row row, double naive) {
    double inside(int from) {
      return row.observed() >= row.quantiles()[from]
              && row.observed() <= row.quantiles()[LEVELS.size() - 1 - from]
          ? 1
          : 0;
    }
  }

  /** Averages over the places and groups, for each column of the data and each time. */
  private List<List<Judged>> judged() {
    Map<String, Map<Double, List<Judged>>> all = new LinkedHashMap<>();
    for (Track track : prediction.tracks) {
      String column = track.fitted().overTime().report().column();
      double naive = Double.NaN;
      for (Row row : track.rows()) {
        if (!Double.isNaN(row.observed()) && row.heldOut()) {
          all.computeIfAbsent(column, first -> new TreeMap<>())
              .computeIfAbsent(row.time(), first -> new ArrayList<>())
              .add(new Judged(column, row, naive));
        } else if (!Double.isNaN(row.observed())) {
          naive = row.observed();
        }
      }
    }
    return all.values().stream().flatMap(byTime -> byTime.values().stream()).toList();
  }

  public boolean hasScores() {
    return !judged().isEmpty();
  }

  public Table scores() {
    List<List<Judged>> groups = judged();
    if (groups.isEmpty()) {
      throw new IllegalStateException(
          "There is nothing to judge the forecast by. Give it the later rows with against(table).");
    }
    BiFunction<String, ToDoubleFunction<Judged>, DoubleColumn> mean =
        (name, number) ->
            DoubleColumn.create(
                name,
                groups.stream()
                    .mapToDouble(
                        group -> group.stream().mapToDouble(number).average().orElseThrow()));
    return origin()
        .dated(
            ResultTables.of(
                "scores",
                StringColumn.create("series", groups.stream().map(group -> group.get(0).column)),
                DoubleColumn.create(
                    "t", groups.stream().mapToDouble(group -> group.get(0).row.time())),
                IntColumn.create("rows", groups.stream().mapToInt(List::size)),
                mean.apply("CRPS", one -> one.row.score()),
                mean.apply(
                    "error of the median",
                    one -> Math.abs(one.row.quantiles()[2] - one.row.observed())),
                mean.apply("naive error", one -> Math.abs(one.naive - one.row.observed())),
                mean.apply("in 50%", one -> one.inside(1)),
                mean.apply("in 95%", one -> one.inside(0))),
            "t");
  }

  /** Draws the series of some places, groups or columns; with none named, the largest. */
  public Drawing figure(List<String> wanted) {
    List<Observations> all = prediction.tracks.stream().map(Track::fitted).toList();
    List<Observations> named = SeriesPanels.named(all, wanted);
    List<Plot> panels = new ArrayList<>();
    for (Observations one : SeriesPanels.chosen(named)) {
      panels.add(
          panel(
              prediction.tracks.get(all.indexOf(one)),
              SeriesPanels.eventsOn(panels.size(), prediction.events)));
    }
    return SeriesPanels.of(panels, named.size());
  }

  private Plot panel(Track track, List<Annotation> events) {
    List<Row> rows = track.rows();
    double[] times = rows.stream().mapToDouble(Row::time).toArray();
    String name = "median, 50% and 95%";
    List<Series> series =
        new ArrayList<>(
            List.of(
                Series.band(name, times, level(rows, 0), level(rows, 4)),
                Series.band(name, times, level(rows, 1), level(rows, 3)),
                Series.line(name, times, level(rows, 2)),
                new Series(
                    "observed",
                    track.fitted().overTime().times(),
                    track.fitted().values(),
                    Series.Style.POINTS,
                    null)));
    double[] later =
        rows.stream().mapToDouble(row -> row.heldOut() ? row.observed() : Double.NaN).toArray();
    if (Arrays.stream(later).anyMatch(Double::isFinite)) {
      series.add(new Series("held out", times, later, Series.Style.POINTS, null));
    }
    return SeriesPanels.overTime(track.fitted(), series, events, origin());
  }

  public String summary() {
    double end =
        prediction.tracks.stream()
            .flatMap(track -> track.rows().stream())
            .mapToDouble(Row::time)
            .max()
            .orElseThrow();
    return "A forecast of %d series to %s. The bands hold the doubt about the parameters and the scatter of the reports."
        .formatted(prediction.tracks.size(), origin().title(end));
  }
}
