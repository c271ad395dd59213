package org.epifront.internal.space.convolution;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.space.convolution.KernelSpec.Kind;
import org.epifront.internal.support.Progress;

/**
 * A kernel on a grid: the share of its mass at each offset. The shares of all offsets sum to 1, and
 * for a thin tail their variance is the kernel's, however coarse the grid.
 *
 * @param quadrant by distance in rows, then in columns; the other quadrants mirror it
 */
public record KernelWeights(double[][] quadrant) {
  private static final double TAIL_ON_A_LINE = 1e-32;
  private static final double TAIL_IN_A_PLANE = 1e-15;
  private static final int LONGEST_ON_A_LINE = 50_000;
  private static final int LONGEST_IN_A_PLANE = 600;
  private static final int NEAR = 8;

  /**
   * In σ. Even where jumps are 10⁸ times rarer than growth, the cut slows a front by under 1e-4.
   */
  private static final double GAUSSIAN_REACH = 8.5;

  public int reachX() {
    return quadrant[0].length - 1;
  }

  public int reachY() {
    return quadrant.length - 1;
  }

  public double at(int columns, int rows) {
    return quadrant[Math.abs(rows)][Math.abs(columns)];
  }

  /** Weighs a kernel on cells of a size; a fat tail is followed only as far as it is needed. */
  public static KernelWeights of(
      KernelProfile kernel, double hx, double hy, int neededX, int neededY) {
    boolean plane = kernel.dimension() == 2;
    if (kernel.kind() == Kind.GAUSSIAN) {
      double[] alongX = gaussian(kernel.width() / hx);
      double[] alongY = plane ? gaussian(kernel.width() / hy) : new double[] {1};
      return new KernelWeights(
          new ArrayRealVector(alongY).outerProduct(new ArrayRealVector(alongX)).getData());
    }
    double reach = kernel.reach(plane ? TAIL_IN_A_PLANE : TAIL_ON_A_LINE);
    boolean whole =
        plane ? reach < LONGEST_IN_A_PLANE * Math.min(hx, hy) : reach < LONGEST_ON_A_LINE * hx;
    int columns = (int) Math.min(Math.ceil(reach / hx + 0.5), whole ? Integer.MAX_VALUE : neededX);
    int rows =
        plane
            ? (int) Math.min(Math.ceil(reach / hy + 0.5), whole ? Integer.MAX_VALUE : neededY)
            : 0;
    double[][] shares = new double[rows + 1][columns + 1];
    double area = plane ? hx * hy : hx;
    double offCentre = 0;
    double variance = 0;
    // A narrow kernel's value at a cell's centre says little about its mass there.
    boolean narrow = kernel.reach(0.5) < 0.5 * Math.max(hx, hy);
    for (int j = 0; j <= rows; j++) {
      Progress.checkStop();
      for (int i = j == 0 ? 1 : 0; i <= columns; i++) {
        boolean average = kernel.hasJumps() || (narrow && !whole && Math.max(i, j) < NEAR);
        shares[j][i] =
            area
                * (average
                    ? mean(kernel, i, j, hx, hy)
                    : kernel.density(Math.hypot(i * hx, j * hy)));
        double copies = (i == 0 ? 1 : 2) * (j == 0 ? 1 : 2) * shares[j][i];
        offCentre += copies;
        variance += copies * (Math.pow(i * hx, 2) + Math.pow(j * hy, 2)) / kernel.dimension();
      }
    }
    if (whole && variance < 0.1 * kernel.variance()) {
      return new KernelWeights(neighbours(kernel.variance(), hx, plane ? hy : 0));
    }
    double cut = Math.min(columns * hx + hx / 2, plane ? rows * hy + hy / 2 : Double.MAX_VALUE);
    double factor = Math.min(whole ? kernel.variance() / variance : 1, 1 / offCentre);
    for (double[] row : shares) {
      MathArrays.scaleInPlace(factor, row);
    }
    shares[0][0] =
        Math.max(0, 1 - factor * offCentre - (whole ? 0 : beyond(kernel, shares, hx, hy, cut)));
    return new KernelWeights(shares);
  }

  /** Gives the mass outside the weighed box: that outside its inner circle, less its corners. */
  private static double beyond(
      KernelProfile kernel, double[][] shares, double hx, double hy, double cut) {
    double outside = kernel.massBeyond(cut);
    for (int j = 0; j < shares.length; j++) {
      for (int i = 0; i < shares[j].length; i++) {
        if (Math.hypot(i * hx, j * hy) > cut) {
          outside -= (i == 0 ? 1 : 2) * (j == 0 ? 1 : 2) * shares[j][i];
        }
      }
    }
    return Math.max(0, outside);
  }

  /** Gives one side of a Gaussian whose σ is in cells. */
  static double[] gaussian(double sigma) {
    double[] shares = new double[(int) Math.ceil(GAUSSIAN_REACH * sigma) + 1];
    double total = -1;
    double variance = 0;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = Math.exp(-0.5 * Math.pow(k / sigma, 2));
      total += 2 * shares[k];
      variance += 2 * shares[k] * k * k;
    }
    if (sigma < 0.3) {
      return neighbours(sigma * sigma, 1, 0)[0];
    }
    MathArrays.scaleInPlace(sigma * sigma / variance, shares);
    shares[0] = 1 - (total - 1) * sigma * sigma / variance;
    return shares;
  }

  private static double[][] neighbours(double variance, double hx, double hy) {
    double across = Math.min(0.25, variance / (2 * hx * hx));
    if (hy == 0) {
      return new double[][] {{1 - 2 * across, across}};
    }
    double up = Math.min(0.25, variance / (2 * hy * hy));
    return new double[][] {{1 - 2 * across - 2 * up, across}, {up, 0}};
  }

  private static double mean(KernelProfile kernel, int i, int j, double hx, double hy) {
    int columns = hy == 0 ? 256 : 16;
    int rows = hy == 0 ? 1 : 16;
    double sum = 0;
    for (int b = 0; b < rows; b++) {
      for (int a = 0; a < columns; a++) {
        double x = (i - 0.5 + (a + 0.5) / columns) * hx;
        sum += kernel.density(Math.hypot(x, (j - 0.5 + (b + 0.5) / rows) * hy));
      }
    }
    return sum / (columns * rows);
  }
}
