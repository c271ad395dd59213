package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.geo.layer.Columns;
import org.epifront.internal.io.text.Values;

/**
 * What the bulk of a file's rows look like, against which titles, headers and notes stand out.
 *
 * @param width the commonest span of a row
 * @param valueColumns those that hold mostly numbers or dates
 * @param labelColumns those that hold mostly words
 */
public record Profile(int width, List<Integer> valueColumns, List<Integer> labelColumns) {
  private static final int SAMPLED_ROWS = 200;

  public static Profile of(List<Line> lines) {
    List<Line> sample = new ArrayList<>();
    int stride = Math.max(1, lines.size() / SAMPLED_ROWS);
    for (int k = 0; k < lines.size(); k += stride) {
      if (lines.get(k).filled() > 1) {
        sample.add(lines.get(k));
      }
    }
    // The rows above the first value are titles and headers, however many they are.
    List<Line> fromValues = sample.stream().dropWhile(line -> !holdsValue(line)).toList();
    List<Line> body = fromValues.isEmpty() ? sample : fromValues;
    int width = Line.commonestSpan(body.stream()).orElse(1);
    List<Integer> values = new ArrayList<>();
    List<Integer> labels = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      int valued = 0;
      int worded = 0;
      for (Line line : body) {
        if (Values.isValue(line.cell(column))) {
          valued++;
        } else if (!Columns.marksMissing(line.text(column))) {
          worded++;
        }
      }
      if (valued + worded > 0) {
        (valued >= worded ? values : labels).add(column);
      }
    }
    return new Profile(width, values, labels);
  }

  public static boolean holdsValue(Line line) {
    return Arrays.stream(line.cells()).anyMatch(Values::isValue);
  }

  /** Whether a row has a number or a date where the bulk has them. */
  boolean hasData(Line line) {
    return valueColumns.stream().anyMatch(column -> Values.isValue(line.cell(column)));
  }
}
