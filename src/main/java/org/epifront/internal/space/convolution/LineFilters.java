package org.epifront.internal.space.convolution;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** Convolutions on a line. None leaves round-off where the true result is far smaller. */
final class LineFilters {
  private static final int SHORTEST_TRANSFORM = 200;

  private LineFilters() {}

  /** Convolves with a Gaussian whose σ is in cells. */
  static GridFilter gaussian(double sigma, int count) {
    List<FilterPass> passes = FilterPass.gaussian(sigma, count);
    return passes.size() == 1
        ? new SymmetricFirFilter(KernelWeights.gaussian(sigma), count)
        : new DecimatingFilter(passes.get(0), passes.get(1));
  }

  /** Sums a geometric tail by recursion from each end, so that it is never cut off. */
  static GridFilter geometric(double centre, double first, double ratio, int count) {
    return (in, out) -> {
      double carried = 0;
      for (int i = 0; i < count; i++) {
        out[i] = centre * in[i] + carried;
        carried = flushed(ratio * carried + first * in[i]);
      }
      carried = 0;
      for (int i = count - 1; i >= 0; i--) {
        out[i] += carried;
        carried = flushed(ratio * carried + first * in[i]);
      }
    };
  }

  private static double flushed(double value) {
    return Math.abs(value) < 1e-280 ? 0 : value;
  }

  /**
   * Sums a flat window from running sums that restart at every block (van Herk, 1992). One running
   * sum would subtract, and leave its round-off behind.
   */
  static GridFilter flat(double[] side, int count) {
    int flatTo = 1;
    while (flatTo + 1 < side.length && side[flatTo + 1] == side[1]) {
      flatTo++;
    }
    int reach = flatTo;
    int block = 2 * reach;
    int length = ((count + block) / block + 1) * block;
    double[] padded = new double[length];
    double[] rising = new double[length];
    double[] falling = new double[length];
    return (in, out) -> {
      System.arraycopy(in, 0, padded, reach, count);
      for (int start = 0; start < length; start += block) {
        double up = 0;
        double down = 0;
        for (int k = 0; k < block; k++) {
          up += padded[start + k];
          rising[start + k] = up;
          down += padded[start + block - 1 - k];
          falling[start + block - 1 - k] = down;
        }
      }
      for (int i = 0; i < count; i++) {
        double sum = side[1] * (falling[i] + rising[i + block]) + (side[0] - side[1]) * in[i];
        for (int k = reach + 1; k < side.length; k++) {
          sum += side[k] * ((i >= k ? in[i - k] : 0) + (i + k < count ? in[i + k] : 0));
        }
        out[i] = sum;
      }
    };
  }

  /** Uses a transform only if the kernel reaches everywhere far above the transform's round-off. */
  static GridFilter general(double[] side, int count) {
    var weights = Arrays.stream(side).limit(count).summaryStatistics();
    boolean fat = side.length >= count && weights.getMin() > 1e-10 * weights.getMax();
    if (!fat || count < SHORTEST_TRANSFORM) {
      return new SymmetricFirFilter(side, count);
    }
    int length = Integer.highestOneBit(2 * count - 1) * 2;
    double[][] kernel = new double[2][length];
    for (int k = 0; k < count; k++) {
      kernel[0][k] = side[k];
      kernel[0][(length - k) % length] = side[k];
    }
    transform(kernel, TransformType.FORWARD);
    double[][] work = new double[2][length];
    return (in, out) -> {
      System.arraycopy(in, 0, work[0], 0, count);
      Arrays.fill(work[0], count, length, 0);
      Arrays.fill(work[1], 0);
      transform(work, TransformType.FORWARD);
      for (int k = 0; k < length; k++) {
        work[0][k] *= kernel[0][k];
        work[1][k] *= kernel[0][k];
      }
      transform(work, TransformType.INVERSE);
      System.arraycopy(work[0], 0, out, 0, count);
    };
  }

  private static void transform(double[][] data, TransformType type) {
    FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, type);
  }
}
