package org.epifront.internal.space.convolution;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.epifront.internal.space.mesh.Axis;

/**
 * Convolves in a plane with a kernel that is smooth away from its centre, at a cost that does not
 * grow with its width (multilevel summation; Brandt and Lubrecht, 1990). The kernel with its peak
 * rounded off goes to cells twice as long, and the rest is short. Both ways between the grids are
 * local, so errors stay small beside the kernel's own values all along its tail.
 */
final class MultilevelFilter implements GridFilter {
  /** Lagrange's weights for the point midway among eight. */
  private static final double[] MIDWAY = Axis.lagrange(3.5, 8);

  /** Coarse cells beyond the first fine one. */
  private static final int LEAD = MIDWAY.length / 2 - 1;

  /** What one interpolation may change of a weight, and of the largest weight. */
  private static final double RELATIVE_ERROR = 3e-5;

  private static final double NEGLIGIBLE = 1e-14;

  /** In cells. A sharper peak has to be rounded over more of them. */
  private static final int[] ROUNDED_RADII = {20, 30, 45};

  private static final int SMOOTH_DERIVATIVES = 8;

  private final GridFilter near;
  private final GridFilter down;
  private final GridFilter far;
  private final GridFilter up;
  private final double[] coarse;
  private final double[] filtered;
  private final double[] fromAfar;

  private MultilevelFilter(GridFilter near, GridFilter far, int nx, int ny) {
    this.near = near;
    this.far = far;
    down = SeparableFilter.product(List.of(gathering(nx)), List.of(gathering(ny)));
    up = SeparableFilter.product(List.of(interpolating(nx)), List.of(interpolating(ny)));
    coarse = new double[halved(nx) * halved(ny)];
    filtered = coarse.clone();
    fromAfar = new double[nx * ny];
  }

  /** Gives a filter on as many levels as the kernel allows, which may be one. */
  static GridFilter of(
      KernelProfile kernel, KernelWeights weights, double hx, double hy, int nx, int ny) {
    // Further out the weights are samples of the density, scaled to give its mass and variance.
    double sampled = 0;
    double density = 0;
    for (int i = ROUNDED_RADII[0] / 2; i <= weights.reachX(); i++) {
      sampled += weights.at(i, 0);
      density += kernel.density(i * hx);
    }
    double scale = sampled / density;
    return level(r -> scale * kernel.density(r), weights, hx, hy, nx, ny);
  }

  private static GridFilter level(
      DoubleUnaryOperator weight, KernelWeights weights, double hx, double hy, int nx, int ny) {
    int reachX = Math.min(nx - 1, weights.reachX());
    int reachY = Math.min(ny - 1, weights.reachY());
    double furthest = Math.hypot(reachX * hx, reachY * hy);
    for (int cells : ROUNDED_RADII) {
      double radius = cells * Math.max(hx, hy);
      DoubleUnaryOperator smooth = r -> weight.applyAsDouble(rounded(r, radius));
      if (2 * radius <= Math.min(reachX * hx, reachY * hy)
          && interpolates(smooth, weight, hx, (int) (furthest / hx))
          && interpolates(smooth, weight, hy, (int) (furthest / hy))) {
        KernelWeights rest = sampled(smooth, hx, hy, (int) (radius / hx), (int) (radius / hy));
        for (int j = 0; j <= rest.reachY(); j++) {
          for (int i = 0; i <= rest.reachX(); i++) {
            rest.quadrant()[j][i] = weights.at(i, j) - rest.at(i, j);
          }
        }
        KernelWeights wide =
            sampled(smooth, 2 * hx, 2 * hy, halved(reachX + 1), halved(reachY + 1));
        GridFilter far = level(smooth, wide, 2 * hx, 2 * hy, halved(nx), halved(ny));
        return new MultilevelFilter(SeparableFilter.of(rest, nx, ny), far, nx, ny);
      }
    }
    return SeparableFilter.of(weights, nx, ny);
  }

  /** Within the radius, replaces a distance by its Taylor polynomial in the square. */
  private static double rounded(double distance, double radius) {
    if (distance >= radius) {
      return distance;
    }
    double inside = 1 - Math.pow(distance / radius, 2);
    double term = radius;
    double sum = radius;
    for (int k = 1; k <= SMOOTH_DERIVATIVES; k++) {
      term *= inside * (k - 1.5) / k;
      sum += term;
    }
    return sum;
  }

  /** Tries every other cell along an axis, which a kink or a steep tail fails. */
  private static boolean interpolates(
      DoubleUnaryOperator smooth, DoubleUnaryOperator weight, double h, int reach) {
    double[] weights =
        IntStream.rangeClosed(0, reach).mapToDouble(i -> weight.applyAsDouble(i * h)).toArray();
    double negligible = NEGLIGIBLE * Arrays.stream(weights).max().orElse(0);
    for (int i = 1; i <= reach; i += 2) {
      double error = smooth.applyAsDouble(i * h);
      for (int k = 0; k < MIDWAY.length; k++) {
        error -= MIDWAY[k] * smooth.applyAsDouble(Math.abs(i - 1 + 2 * (k - LEAD)) * h);
      }
      if (!(Math.abs(error) <= RELATIVE_ERROR * weights[i] + negligible)) {
        return false;
      }
    }
    return true;
  }

  private static KernelWeights sampled(
      DoubleUnaryOperator weight, double hx, double hy, int reachX, int reachY) {
    double[][] quadrant = new double[reachY + 1][reachX + 1];
    for (int j = 0; j <= reachY; j++) {
      double y = j * hy;
      Arrays.setAll(quadrant[j], i -> weight.applyAsDouble(Math.hypot(i * hx, y)));
    }
    return new KernelWeights(quadrant);
  }

  private static int halved(int count) {
    return (count - 1) / 2 + MIDWAY.length;
  }

  private static FilterPass interpolating(int count) {
    double[] itself = {1};
    return new FilterPass(
        halved(count),
        IntStream.range(0, count).map(i -> i / 2 + (i % 2 == 0 ? LEAD : 0)).toArray(),
        IntStream.range(0, count)
            .mapToObj(i -> i % 2 == 0 ? itself : MIDWAY)
            .toArray(double[][]::new));
  }

  /** The transpose of the interpolation, so that the whole stays symmetric and keeps the mass. */
  private static FilterPass gathering(int count) {
    int reach = MIDWAY.length - 1;
    double[] run = new double[2 * reach + 1];
    Arrays.setAll(run, k -> k % 2 == 0 ? MIDWAY[k / 2] : k == reach ? 1 : 0);
    double[][] weights = new double[halved(count)][];
    Arrays.fill(weights, run);
    return new FilterPass(
        count,
        IntStream.range(0, weights.length).map(j -> 2 * (j - LEAD) - reach).toArray(),
        weights);
  }

  @Override
  public void apply(double[] in, double[] out) {
    down.apply(in, coarse);
    far.apply(coarse, filtered);
    up.apply(filtered, fromAfar);
    near.apply(in, out);
    for (int cell = 0; cell < fromAfar.length; cell++) {
      out[cell] += fromAfar[cell];
    }
  }
}
