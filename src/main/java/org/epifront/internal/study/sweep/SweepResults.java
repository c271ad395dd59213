package org.epifront.internal.study.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.PointResult;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.table.AliasedTable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Gathers results in any order, and keeps only their numbers and messages. */
public final class SweepResults {
  private final Job job;
  private final double[][] values;
  private final BitSet pending = new BitSet();
  private final Map<Integer, String> errors = new HashMap<>();
  private final Map<Integer, String> warnings = new HashMap<>();

  SweepResults(Job job) {
    this.job = job;
    int size = job.design().size();
    int columns = job.design().names().size() + 2 * job.measures().size() + 2;
    Require.memory(size, 16.0 * columns, "Take fewer points.");
    values = new double[job.measures().size()][size];
    pending.set(0, size);
  }

  synchronized void add(PointResult result) {
    int point = result.point();
    if (!pending.get(point)) {
      return;
    }
    pending.clear(point);

    for (int k = 0; k < values.length; k++) {
      values[k][point] = result.values()[k];
    }
    if (!result.error().isEmpty()) {
      errors.put(point, result.error());
    }
    if (!result.warning().isEmpty()) {
      warnings.put(point, result.warning());
    }
  }

  synchronized int done() {
    return job.design().size() - pending.cardinality();
  }

  synchronized BitSet pending() {
    return (BitSet) pending.clone();
  }

  synchronized double[] values(int measure) {
    return values[measure].clone();
  }

  synchronized Optional<String> error(int point) {
    return Optional.ofNullable(errors.get(point));
  }

  /** Gives one point's warning, and how many points have one; empty if none has. */
  synchronized Optional<String> warningOfFirst() {
    return warnings.keySet().stream()
        .min(Integer::compare)
        .map(
            point ->
                "%d of %d points warn. At %s: %s"
                    .formatted(
                        warnings.size(),
                        done(),
                        job.design().describe(point),
                        warnings.get(point)));
  }

  /** Gives a row for each point that is done, in the design's order. */
  public synchronized Table table() {
    Design design = job.design();
    int[] rows = IntStream.range(0, design.size()).filter(point -> !pending.get(point)).toArray();
    List<String> names = new ArrayList<>(ColumnNames.of(job));
    List<Column<?>> columns = new ArrayList<>();
    List<Column<?>> labels = new ArrayList<>();
    for (int a = 0; a < design.axes().size(); a++) {
      int axis = a;
      int[] positions = Arrays.stream(rows).map(point -> design.position(point, axis)).toArray();
      for (double[] parameter : design.axes().get(a).values()) {
        columns.add(pick(names.get(columns.size()), parameter, positions));
      }
      design
          .axes()
          .get(a)
          .labels()
          .forEach(
              (name, texts) ->
                  labels.add(
                      StringColumn.create(
                          ColumnNames.claim(name, names),
                          Arrays.stream(positions).mapToObj(texts::get))));
    }
    for (double[] measured : values) {
      columns.add(pick(names.get(columns.size()), measured, rows));
    }
    columns.add(texts(ColumnNames.ERROR, errors, rows));
    if (!warnings.isEmpty()) {
      columns.add(texts(ColumnNames.WARNING, warnings, rows));
    }
    columns.addAll(0, labels);
    return AliasedTable.ofSuffixed("sweep", columns);
  }

  private static DoubleColumn pick(String name, double[] values, int[] indices) {
    return DoubleColumn.create(name, Vectors.pick(values, indices));
  }

  private static StringColumn texts(String name, Map<Integer, String> texts, int[] rows) {
    return StringColumn.create(name, Arrays.stream(rows).mapToObj(k -> texts.getOrDefault(k, "")));
  }
}
