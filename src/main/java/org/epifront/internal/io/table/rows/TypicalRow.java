package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the bulk of a file's rows look like, against which titles, headers and notes stand out.
 *
 * @param width the commonest span of a row
 * @param valueColumns those that hold mostly numbers or dates
 * @param labelColumns those that hold mostly words
 */
public record TypicalRow(int width, List<Integer> valueColumns, List<Integer> labelColumns) {
  private static final int SAMPLED_ROWS = 200;

  public static TypicalRow of(List<Row> lines) {
    List<Row> sample = new ArrayList<>();
    int stride = Math.max(1, lines.size() / SAMPLED_ROWS);
    for (int k = 0; k < lines.size(); k += stride) {
      if (lines.get(k).filled() > 1) {
        sample.add(lines.get(k));
      }
    }
    // The rows above the first value are titles and headers, however many they are.
    List<Row> fromValues = sample.stream().dropWhile(line -> !line.holdsValue()).toList();
    List<Row> body = fromValues.isEmpty() ? sample : fromValues;
    int width = commonest(body.stream().map(Row::span)).orElse(1);
    List<Integer> values = new ArrayList<>();
    List<Integer> labels = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      int k = column;
      long valued = body.stream().filter(line -> line.isValue(k)).count();
      long worded = body.stream().filter(line -> !line.isGap(k)).count() - valued;
      if (valued + worded > 0) {
        (valued >= worded ? values : labels).add(column);
      }
    }
    return new TypicalRow(width, values, labels);
  }

  /** Whether a row has a number or a date where the bulk has them. */
  boolean hasData(Row line) {
    return valueColumns.stream().anyMatch(line::isValue);
  }

  boolean hasValuesOrGaps(Row line) {
    return valueColumns.stream().allMatch(line::isValueOrGap);
  }

  /** Of two widths that are as common, the wider. */
  static Optional<Integer> commonest(Stream<Integer> widths) {
    Map<Integer, Long> counts =
        widths.collect(Collectors.groupingBy(w -> w, Collectors.counting()));
    return counts.keySet().stream()
        .max(Comparator.<Integer>comparingLong(counts::get).thenComparing(w -> w));
  }
}
