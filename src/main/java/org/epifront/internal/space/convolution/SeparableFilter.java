package org.epifront.internal.space.convolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.support.Progress;

/** Convolves in a plane by a sum of terms, each a filter along y followed by one along x. */
final class SeparableFilter implements GridFilter {
  private static final double NEGLIGIBLE = 1e-14;

  private record Term(List<FilterPass> alongX, List<FilterPass> alongY) {}

  private final List<Term> terms;
  private final double[][] rows;
  private final double[][] rowsBetween;
  private final double[][] rowsAfter;
  private final double[][] columns;
  private final double[][] columnsBetween;
  private final double[][] columnsAfter;

  private SeparableFilter(List<Term> terms) {
    this.terms = terms;
    FilterPass alongX = terms.get(0).alongX().get(0);
    FilterPass alongY = terms.get(0).alongY().get(0);
    int nx = alongX.inputs();
    int ny = alongY.inputs();
    rows = new double[ny][nx];
    rowsBetween = new double[alongY.outputs()][nx];
    rowsAfter = new double[outputs(terms.get(0).alongY())][nx];
    columns = new double[nx][rowsAfter.length];
    columnsBetween = new double[alongX.outputs()][rowsAfter.length];
    columnsAfter = new double[outputs(terms.get(0).alongX())][rowsAfter.length];
  }

  private static int outputs(List<FilterPass> passes) {
    return passes.get(passes.size() - 1).outputs();
  }

  static GridFilter product(List<FilterPass> alongX, List<FilterPass> alongY) {
    return new SeparableFilter(List.of(new Term(alongX, alongY)));
  }

  /** Peels off products of a row and a column, by elimination with complete pivoting. */
  static GridFilter of(KernelWeights weights, int nx, int ny) {
    double[][] rest = new double[Math.min(ny, weights.reachY() + 1)][];
    Arrays.setAll(
        rest, j -> Arrays.copyOf(weights.quadrant()[j], Math.min(nx, weights.reachX() + 1)));
    List<Term> terms = new ArrayList<>();
    double first = 0;
    while (true) {
      int row = 0;
      int column = 0;
      for (int j = 0; j < rest.length; j++) {
        for (int i = 0; i < rest[j].length; i++) {
          if (Math.abs(rest[j][i]) > Math.abs(rest[row][column])) {
            row = j;
            column = i;
          }
        }
      }
      double pivot = rest[row][column];
      first = Math.max(first, Math.abs(pivot));
      if (!terms.isEmpty() && Math.abs(pivot) <= NEGLIGIBLE * first) {
        return new SeparableFilter(terms);
      }
      double[] alongX = rest[row].clone();
      double[] alongY = new double[rest.length];
      for (int j = 0; j < rest.length; j++) {
        alongY[j] = pivot == 0 ? 0 : rest[j][column] / pivot;
        for (int i = 0; i < alongX.length; i++) {
          rest[j][i] -= alongY[j] * alongX[i];
        }
      }
      terms.add(
          new Term(List.of(FilterPass.direct(alongX, nx)), List.of(FilterPass.direct(alongY, ny))));
    }
  }

  @Override
  public void apply(double[] in, double[] out) {
    int nx = columns.length;
    int width = columnsAfter.length;
    int height = rowsAfter.length;
    for (int j = 0; j < rows.length; j++) {
      System.arraycopy(in, j * nx, rows[j], 0, nx);
    }
    Arrays.fill(out, 0, width * height, 0);
    for (Term term : terms) {
      Progress.checkStop();
      run(term.alongY(), rows, rowsBetween, rowsAfter);
      for (int i = 0; i < nx; i++) {
        for (int j = 0; j < height; j++) {
          columns[i][j] = rowsAfter[j][i];
        }
      }
      run(term.alongX(), columns, columnsBetween, columnsAfter);
      for (int j = 0; j < height; j++) {
        for (int i = 0; i < width; i++) {
          out[j * width + i] += columnsAfter[i][j];
        }
      }
    }
  }

  private static void run(
      List<FilterPass> passes, double[][] in, double[][] between, double[][] out) {
    passes.get(0).apply(in, passes.size() == 1 ? out : between);
    if (passes.size() == 2) {
      passes.get(1).apply(between, out);
    }
  }
}
