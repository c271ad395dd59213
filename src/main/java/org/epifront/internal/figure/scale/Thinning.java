package org.epifront.internal.figure.scale;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Picks the points of a long series that make a visible difference. Positions are in pixels. */
public final class Thinning {
  private static final double TOLERANCE = 0.08;

  /** Simplifying in pieces bounds both the depth of recursion and the quadratic worst case. */
  private static final int PIECE = 256;

  private Thinning() {}

  /** The indices that keep a line's shape, its extremes and its gaps. */
  public static int[] line(double[] x, double[] y) {
    int[] kept = columnExtremes(x, y);
    BitSet needed = new BitSet();
    int start = 0;
    for (int k = 0; k < kept.length; k++) {
      boolean gap = Double.isNaN(x[kept[k]] + y[kept[k]]);
      boolean last = k + 1 == kept.length || Double.isNaN(x[kept[k + 1]] + y[kept[k + 1]]);
      if (gap) {
        needed.set(kept[k]);
        start = k + 1;
      } else if (last || k - start == PIECE) {
        simplify(x, y, kept, start, k, needed);
        start = k;
      }
    }
    return needed.stream().toArray();
  }

  /** The index of one point in each pixel of the box that has any. */
  public static int[] points(double[] x, double[] y, Rectangle box) {
    BitSet taken = new BitSet();
    IntStream.Builder kept = IntStream.builder();
    for (int i = 0; i < x.length; i++) {
      double column = Math.rint(x[i] - box.x);
      double row = Math.rint(y[i] - box.y);
      if (column >= 0 && column <= box.width && row >= 0 && row <= box.height) {
        int pixel = (int) (row * (box.width + 1) + column);
        if (!taken.get(pixel)) {
          taken.set(pixel);
          kept.add(i);
        }
      }
    }
    return kept.build().toArray();
  }

  /** The first, lowest, highest and last of each run of points in one pixel column. */
  private static int[] columnExtremes(double[] x, double[] y) {
    BitSet kept = new BitSet();
    int start = 0;
    while (start < x.length) {
      boolean gap = Double.isNaN(x[start] + y[start]);
      int lowest = start;
      int highest = start;
      int end = start + 1;
      while (end < x.length
          && Double.isNaN(x[end] + y[end]) == gap
          && (gap || Math.floor(x[end]) == Math.floor(x[start]))) {
        lowest = y[end] < y[lowest] ? end : lowest;
        highest = y[end] > y[highest] ? end : highest;
        end++;
      }
      kept.set(start);
      kept.set(lowest);
      kept.set(highest);
      kept.set(end - 1);
      start = end;
    }
    return kept.stream().toArray();
  }

  /** Douglas and Peucker's simplification. */
  private static void simplify(
      double[] x, double[] y, int[] index, int from, int to, BitSet needed) {
    int a = index[from];
    int b = index[to];
    needed.set(a);
    needed.set(b);
    int farthest = -1;
    double most = TOLERANCE * TOLERANCE;
    for (int k = from + 1; k < to; k++) {
      double distance = Line2D.ptSegDistSq(x[a], y[a], x[b], y[b], x[index[k]], y[index[k]]);
      if (distance > most) {
        most = distance;
        farthest = k;
      }
    }
    if (farthest >= 0) {
      simplify(x, y, index, from, farthest, needed);
      simplify(x, y, index, farthest, to, needed);
    }
  }

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      picked[k] = values[indices[k]];
    }
    return picked;
  }
}
