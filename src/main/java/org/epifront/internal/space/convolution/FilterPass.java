package org.epifront.internal.space.convolution;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;

/** One sweep of a filter: each output is a weighted run of inputs, which are zero off the ends. */
record FilterPass(int inputs, int[] firsts, double[][] weights) {
  private static final double NARROWEST_TO_DECIMATE = 5;
  private static final double HALF_GAUSSIAN_REACH = 8.5;

  int outputs() {
    return firsts.length;
  }

  /** Convolves directly with a symmetric kernel, given by one side. */
  static FilterPass direct(double[] side, int count) {
    int reach = Math.min(side.length, count) - 1;
    double[] both = new double[2 * reach + 1];
    Arrays.setAll(both, k -> side[Math.abs(k - reach)]);
    int[] firsts = new int[count];
    Arrays.setAll(firsts, i -> i - reach);
    double[][] weights = new double[count][];
    Arrays.fill(weights, both);
    return new FilterPass(count, firsts, weights);
  }

  /**
   * Convolves with a Gaussian, whose σ is in cells, at a cost that does not grow with σ. A wide one
   * is two of half the variance, and what lies between them is smooth enough for a coarse grid.
   * Every weight is positive, so each output is accurate relative to itself.
   */
  static List<FilterPass> gaussian(double sigma, int count) {
    if (sigma < NARROWEST_TO_DECIMATE) {
      return List.of(direct(KernelWeights.gaussian(sigma), count));
    }
    double half = sigma / Math.sqrt(2);
    int stride = (int) (0.42 * sigma);
    int margin = (int) Math.ceil(HALF_GAUSSIAN_REACH * half / stride);
    int reach = margin * stride;
    int coarse = (count - 1) / stride + 2 * margin + 2;
    double[] down = bell(2 * reach + 1, -reach, 1, half);
    int[] firsts = new int[coarse];
    Arrays.setAll(firsts, j -> (j - margin) * stride - reach);
    double[][] downWeights = new double[coarse][];
    Arrays.fill(downWeights, down);
    double[][] phases = new double[Math.min(stride, count)][];
    Arrays.setAll(phases, phase -> bell(2 * margin + 2, -reach - phase, stride, half));
    int[] upFirsts = new int[count];
    Arrays.setAll(upFirsts, i -> i / stride);
    double[][] upWeights = new double[count][];
    Arrays.setAll(upWeights, i -> phases[i % stride]);
    return List.of(
        new FilterPass(count, firsts, downWeights), new FilterPass(coarse, upFirsts, upWeights));
  }

  private static double[] bell(int count, int first, int step, double sigma) {
    double[] weights = new double[count];
    Arrays.setAll(weights, k -> Math.exp(-0.5 * Math.pow((first + (double) k * step) / sigma, 2)));
    return MathArrays.normalizeArray(weights, 1);
  }

  /** Filters many lines at once, which lie across the arrays; the JIT vectorises these loops. */
  void apply(double[][] in, double[][] out) {
    for (int i = 0; i < firsts.length; i++) {
      double[] run = weights[i];
      double[] sum = out[i];
      int first = firsts[i];
      int k = Math.max(0, -first);
      int end = Math.min(run.length, inputs - first);
      Arrays.fill(sum, 0);
      for (; k + 1 < end; k += 2) {
        add(sum, run[k], in[first + k], run[k + 1], in[first + k + 1]);
      }
      if (k < end) {
        add(sum, run[k], in[first + k], 0, in[first + k]);
      }
    }
  }

  private static void add(double[] sum, double a, double[] first, double b, double[] second) {
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += a * first[lane] + b * second[lane];
    }
  }
}
