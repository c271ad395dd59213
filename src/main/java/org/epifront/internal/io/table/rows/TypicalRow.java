package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.support.table.TableColumns;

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
    List<Row> fromValues = sample.stream().dropWhile(line -> !holdsValue(line)).toList();
    List<Row> body = fromValues.isEmpty() ? sample : fromValues;
    int width = Row.commonestSpan(body.stream()).orElse(1);
    List<Integer> values = new ArrayList<>();
    List<Integer> labels = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      int valued = 0;
      int worded = 0;
      for (Row line : body) {
        if (CellValues.isValue(line.cell(column))) {
          valued++;
        } else if (!TableColumns.marksMissing(line.text(column))) {
          worded++;
        }
      }
      if (valued + worded > 0) {
        (valued >= worded ? values : labels).add(column);
      }
    }
    return new TypicalRow(width, values, labels);
  }

  public static boolean holdsValue(Row line) {
    return Arrays.stream(line.cells()).anyMatch(CellValues::isValue);
  }

  /** Whether a row has a number or a date where the bulk has them. */
  boolean hasData(Row line) {
    return valueColumns.stream().anyMatch(column -> CellValues.isValue(line.cell(column)));
  }
}
