package org.epifront.internal.space.grid;

import org.epifront.internal.space.mesh.Axis;

/** Reads a field between its places: to high order where it is smooth, and without overshoot. */
final class Interpolation {
  private static final int NODES = 6;

  private Interpolation() {}

  static double at(Grid grid, double[] values, double[] point) {
    double linear = grid.footprint(point).read(values);
    double px = grid.xs().position(point[0]);
    double py = grid.ys().position(point[point.length - 1]);

    int left = firstNode(grid.xs(), px, !grid.habitat().shape().hasLowEdge(0));
    int bottom = firstNode(grid.ys(), py, false);
    double[] alongX = new double[Math.min(NODES, grid.xs().count())];
    double[] alongY = new double[Math.min(NODES, grid.ys().count())];
    for (int j = 0; j < alongY.length; j++) {
      for (int i = 0; i < alongX.length; i++) {
        int place = grid.place(left + i, bottom + j);
        if (place < 0 || Double.isInfinite(values[place])) {
          return linear;
        }
        alongX[i] = values[place];
      }
      alongY[j] = between(alongX, px - left);
    }
    return between(alongY, py - bottom);
  }

  private static int firstNode(Axis axis, double position, boolean mirrored) {
    int first = (int) Math.floor(position) - NODES / 2 + 1;
    if (axis.wrapped()) {
      return axis.count() < NODES ? (int) Math.floor(position) - (axis.count() - 1) / 2 : first;
    }
    int last = Math.max(0, axis.count() - NODES);
    return Math.min(last, mirrored ? first : Math.max(0, first));
  }

  private static double between(double[] nodes, double position) {
    int last = nodes.length - 1;
    if (last == 0) {
      return nodes[0];
    }
    double low = nodes[0];
    double high = nodes[0];
    for (double node : nodes) {
      low = Math.min(low, node);
      high = Math.max(high, node);
    }
    int below = Math.max(0, Math.min(last - 1, (int) Math.floor(position)));
    boolean outside = position < 0 || position > last;
    // A polynomial follows the logarithm of a steep tail far better than the tail itself.
    boolean steep = low > 0 && high > 1e4 * low && !outside;
    double[] weights = Axis.lagrange(position, nodes.length);
    double sum = 0;
    for (int k = 0; k <= last; k++) {
      sum += weights[k] * (steep ? Math.log(nodes[k]) : nodes[k] - nodes[below]);
    }
    double value = steep ? Math.exp(sum) : nodes[below] + sum;
    double a = nodes[below];
    double b = nodes[below + 1];
    double centre;
    double reach;
    if (outside) {
      centre = position < 0 ? a : b;
      reach = Math.abs(b - a);
    } else {
      double before = below > 0 ? a - nodes[below - 1] : a - b;
      double after = below < last - 1 ? nodes[below + 2] - b : a - b;
      boolean turning = before * after < 0 || below == 0 || below == last - 1;
      centre = (a + b) / 2;
      reach = Math.abs(b - a) / 2 + (turning ? Math.min(Math.abs(before), Math.abs(after)) / 2 : 0);
    }
    value = Math.max(centre - reach, Math.min(centre + reach, value));
    return low >= 0 ? Math.max(0, value) : value;
  }
}
