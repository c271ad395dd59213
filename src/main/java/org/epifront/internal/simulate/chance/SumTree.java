package org.epifront.internal.simulate.chance;

/**
 * Weights in a binary tree of sums, so that changing one, or drawing one by its weight, costs the
 * logarithm of their number.
 */
final class SumTree {
  private final int leaves;
  private final double[] sums;

  SumTree(int size) {
    leaves = size == 1 ? 1 : Integer.highestOneBit(size - 1) * 2;
    sums = new double[2 * leaves];
  }

  double total() {
    return sums[1];
  }

  double get(int index) {
    return sums[leaves + index];
  }

  /**
   * Each sum is made anew from its halves, so rounding leaves nothing behind when a weight returns
   * to zero.
   */
  void set(int index, double weight) {
    int node = leaves + index;
    double sum = weight;
    for (; node > 1; node >>= 1) {
      sums[node] = sum;
      sum += sums[node ^ 1];
    }
    sums[1] = sum;
  }

  /** Sets a weight and leaves the sums to {@link #addUp}. */
  void put(int index, double weight) {
    sums[leaves + index] = weight;
  }

  void addUp() {
    for (int node = leaves - 1; node > 0; node--) {
      sums[node] = sums[2 * node] + sums[2 * node + 1];
    }
  }

  /** Finds the weight in which a part of the total falls; that weight is never zero. */
  int find(double part) {
    int node = 1;
    double rest = part;
    while (node < leaves) {
      double left = sums[2 * node];
      boolean right = rest >= left && sums[2 * node + 1] > 0;
      rest -= right ? left : 0;
      node = 2 * node + (right ? 1 : 0);
    }
    return node - leaves;
  }
}
