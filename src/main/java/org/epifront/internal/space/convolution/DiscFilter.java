package org.epifront.internal.space.convolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.epifront.internal.support.Progress;

/**
 * Convolves in a plane with a kernel that is flat but for its rim, at a cost in proportion to its
 * radius. Each row of the flat part is a window, whose sums grow from those of the next shorter
 * one. The other cells are weighed one by one. Nothing is subtracted, so each output is accurate
 * relative to itself, and is zero beyond the kernel's reach.
 */
final class DiscFilter implements GridFilter {
  private static final int LANES = 8;

  /** What lengthens the window, and the rows that then have its length. */
  private record Window(PairSum ends, PairSum rows) {}

  private final int nx;
  private final int ny;
  private final int stride;
  private final int first;
  private final List<Window> windows = new ArrayList<>();
  private final PairSum rim;
  private final double[] padded;
  private final double[] sums;
  private final double[] result;

  /** Whether the rim has few enough cells. That of a disc has about two for each row. */
  static boolean suits(KernelWeights weights) {
    long rim = 0;
    for (double[] row : weights.quadrant()) {
      rim += Arrays.stream(row).skip(flatLength(row)).filter(weight -> weight != 0).count();
    }
    return rim <= 5L * (weights.reachX() + weights.reachY());
  }

  /** Counts the equal weights with which a row begins, if they are worth a window. */
  private static int flatLength(double[] row) {
    int flat = 0;
    while (flat < row.length && row[flat] > 0 && row[flat] == row[0]) {
      flat++;
    }
    return flat < 3 ? 0 : flat;
  }

  DiscFilter(KernelWeights weights, int nx, int ny) {
    this.nx = nx;
    this.ny = ny;
    int reachX = Math.min(nx - 1, weights.reachX());
    int reachY = Math.min(ny - 1, weights.reachY());
    // The zeros between two rows serve both, and whole vectors fit in each row.
    stride = (nx + reachX + LANES - 1) / LANES * LANES + LANES;
    first = (reachY + 1) * stride;
    padded = new double[2 * first + ny * stride];
    sums = padded.clone();
    result = padded.clone();
    SortedMap<Integer, SortedMap<Integer, Double>> rowsByLength = new TreeMap<>();
    SortedMap<Integer, Double> others = new TreeMap<>();
    for (int j = 0; j <= reachY; j++) {
      double[] row = weights.quadrant()[j];
      int flat = Math.min(flatLength(row), reachX + 1);
      if (flat > 0) {
        rowsByLength.computeIfAbsent(flat, length -> new TreeMap<>()).put(j * stride, row[0]);
      }
      for (int i = flat; i <= reachX; i++) {
        if (row[i] != 0) {
          others.put(j * stride + i, row[i]);
          others.put(Math.abs(j * stride - i), row[i]);
        }
      }
    }
    rim = new PairSum(others);
    int length = 0;
    for (var rows : rowsByLength.entrySet()) {
      SortedMap<Integer, Double> ends = new TreeMap<>();
      for (; length < rows.getKey(); length++) {
        ends.put(length, 1.0);
      }
      windows.add(new Window(new PairSum(ends), new PairSum(rows.getValue())));
    }
  }

  @Override
  public void apply(double[] in, double[] out) {
    int end = first + ny * stride;
    for (int j = 0; j < ny; j++) {
      System.arraycopy(in, j * nx, padded, first + j * stride, nx);
    }
    Arrays.fill(sums, first, end, 0);
    Arrays.fill(result, first, end, 0);
    sweep(rim, result, padded);
    for (Window window : windows) {
      sweep(window.ends(), sums, padded);
      sweep(window.rows(), result, sums);
    }
    for (int j = 0; j < ny; j++) {
      System.arraycopy(result, first + j * stride, out, j * nx, nx);
    }
  }

  private void sweep(PairSum sum, double[] out, double[] in) {
    Progress.checkStop();
    int width = (nx + LANES - 1) / LANES * LANES;
    for (int j = 0; j < ny; j++) {
      sum.addTo(out, in, first + j * stride, first + j * stride + width);
    }
  }
}
