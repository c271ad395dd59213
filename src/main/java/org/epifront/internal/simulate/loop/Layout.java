package org.epifront.internal.simulate.loop;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.space.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/** Where places lie in the stepper's arrays: in rows, with a margin that stencils may read. */
public final class Layout {
  public static final int MARGIN = 3;
  public static final int LONGEST_RUN = 1024;

  public final Mesh mesh;
  public final int length;
  public final int stride;
  public final int rows;

  /** The start and end of each run of cells to update. */
  private final int[] runs;

  private final int columns;
  private final int[] firstRunOfRow;
  private final int origin;
  private final int @Nullable [] maskedPositions;

  public Layout(Mesh mesh) {
    this.mesh = mesh;
    columns = mesh.columns();
    rows = mesh.rows();
    stride = columns + 2 * MARGIN;
    int marginRows = rows > 1 ? MARGIN : 0;
    origin = marginRows * stride + MARGIN;
    length = (rows + 2 * marginRows) * stride;
    maskedPositions =
        mesh.size() < columns * rows
            ? IntStream.range(0, mesh.size())
                .map(i -> at(mesh.cell(i) % columns, mesh.cell(i) / columns))
                .toArray()
            : null;
    IntStream.Builder ends = IntStream.builder();
    for (int row = 0; maskedPositions == null && row < rows; row++) {
      for (int column = 0; column < columns; column += LONGEST_RUN) {
        ends.add(at(column, row)).add(at(Math.min(columns, column + LONGEST_RUN), row));
      }
    }
    for (int place = 0; maskedPositions != null && place < mesh.size(); ) {
      int from = position(place);
      int to = from + 1;
      // A run may bridge a small hole in a mask, whose cells stay zero, but no row's end.
      while (++place < mesh.size()
          && position(place) - from < LONGEST_RUN
          && position(place) - to < 32
          && position(place) / stride == from / stride) {
        to = position(place) + 1;
      }
      ends.add(from).add(to);
    }
    runs = ends.build().toArray();
    firstRunOfRow = IntStream.rangeClosed(0, rows).map(row -> runFrom(at(0, row))).toArray();
  }

  public int runCount() {
    return runs.length / 2;
  }

  public int start(int run) {
    return runs[2 * run];
  }

  public int end(int run) {
    return runs[2 * run + 1];
  }

  /** Finds the run that holds a position, or else the next. */
  public int runFrom(int position) {
    int found = Arrays.binarySearch(runs, position);
    int run = Math.max(0, (found >= 0 ? found : ~found - 1) / 2);
    return run < runCount() && end(run) <= position ? run + 1 : run;
  }

  /** Gives the first run in or after a row. */
  public int firstRunOf(int row) {
    return firstRunOfRow[row];
  }

  public int rowOf(int run) {
    return (start(run) - origin) / stride;
  }

  boolean isMasked() {
    return maskedPositions != null;
  }

  public int at(int column, int row) {
    return origin + row * stride + column;
  }

  public int position(int place) {
    if (maskedPositions != null) {
      return maskedPositions[place];
    }
    return rows == 1 ? origin + place : at(place % columns, place / columns);
  }

  public double[] spread(double[] values) {
    double[] padded = new double[length];
    spread(values, padded);
    return padded;
  }

  public void spread(double[] values, double[] padded) {
    for (int place = 0; maskedPositions != null && place < values.length; place++) {
      padded[maskedPositions[place]] = values[place];
    }
    for (int row = 0; maskedPositions == null && row < rows; row++) {
      System.arraycopy(values, row * columns, padded, at(0, row), columns);
    }
  }

  public void gather(double[] padded, double[] values) {
    for (int place = 0; maskedPositions != null && place < values.length; place++) {
      values[place] = padded[maskedPositions[place]];
    }
    for (int row = 0; maskedPositions == null && row < rows; row++) {
      System.arraycopy(padded, at(0, row), values, row * columns, columns);
    }
  }
}
