package org.epifront.internal.space.convolution;

import java.util.Arrays;
import org.epifront.internal.space.convolution.KernelSpec.Kind;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Axis;

/** Convolves values on all the cells of a box, row by row. It holds work space. */
public interface GridFilter {
  void apply(double[] in, double[] out);

  static GridFilter of(KernelProfile kernel, Grid grid) {
    Axis xs = grid.xs();
    Axis ys = grid.ys();
    if (!xs.wrapped() && kernel.kind() == Kind.GAUSSIAN) {
      return gaussian(kernel, grid, xs.count(), ys.count());
    }
    int laps = xs.wrapped() ? (grid.dimension() == 1 ? 16 : 2) : 1;
    KernelWeights weights =
        KernelWeights.of(kernel, xs.step(), ys.step(), laps * xs.count(), laps * ys.count());
    if (!xs.wrapped()) {
      return bounded(kernel, weights, grid, xs.count(), ys.count());
    }
    boolean fits = weights.reachX() <= xs.count() && weights.reachY() <= ys.count();
    KernelWeights used = fits ? weights : folded(weights, xs.count(), ys.count());
    int padX = used.reachX();
    int padY = used.reachY();
    int nx = xs.count() + 2 * padX;
    int ny = ys.count() + 2 * padY;
    GridFilter inner = fits ? bounded(kernel, used, grid, nx, ny) : general(used, nx, ny);
    double[] unrolled = new double[nx * ny];
    double[] filtered = new double[nx * ny];
    return (in, out) -> {
      for (int j = 0; j < ny; j++) {
        int row = ys.fold(j - padY) * xs.count();
        for (int i = 0; i < nx; i++) {
          unrolled[j * nx + i] = in[row + xs.fold(i - padX)];
        }
      }
      inner.apply(unrolled, filtered);
      for (int j = 0; j < ys.count(); j++) {
        System.arraycopy(filtered, (j + padY) * nx + padX, out, j * xs.count(), xs.count());
      }
    };
  }

  private static GridFilter bounded(
      KernelProfile kernel, KernelWeights weights, Grid grid, int nx, int ny) {
    double[] side = weights.quadrant()[0];
    if (kernel.kind() == Kind.GAUSSIAN) {
      return gaussian(kernel, grid, nx, ny);
    }
    if (ny == 1 && kernel.kind() == Kind.LAPLACE && side.length > 3 && side[2] > 0) {
      return LineFilters.geometric(side[0], side[1], side[2] / side[1], nx);
    }
    // On a narrower window the direct sum is faster.
    if (ny == 1 && kernel.kind() == Kind.UNIFORM && side.length > 16) {
      return LineFilters.flat(side, nx);
    }
    if (ny > 1 && kernel.hasJumps() && DiscFilter.suits(weights)) {
      return new DiscFilter(weights, nx, ny);
    }
    // On a torus the coarse cells would not meet at the seam, and mass would be lost there.
    if (ny > 1 && !kernel.hasJumps() && !grid.xs().wrapped()) {
      return MultilevelFilter.of(kernel, weights, grid.xs().step(), grid.ys().step(), nx, ny);
    }
    return general(weights, nx, ny);
  }

  private static GridFilter gaussian(KernelProfile kernel, Grid grid, int nx, int ny) {
    double across = kernel.width() / grid.xs().step();
    return grid.dimension() == 1
        ? LineFilters.gaussian(across, nx)
        : SeparableFilter.product(
            FilterPass.gaussian(across, nx),
            FilterPass.gaussian(kernel.width() / grid.ys().step(), ny));
  }

  private static GridFilter general(KernelWeights weights, int nx, int ny) {
    return ny == 1
        ? LineFilters.general(weights.quadrant()[0], nx)
        : SeparableFilter.of(weights, nx, ny);
  }

  /** Winds a long kernel round a ring or torus, and spreads what is left of a fat tail evenly. */
  private static KernelWeights folded(KernelWeights weights, int nx, int ny) {
    double[][] ring = new double[ny][nx];
    double rest = 1;
    for (int j = -weights.reachY(); j <= weights.reachY(); j++) {
      for (int i = -weights.reachX(); i <= weights.reachX(); i++) {
        ring[Math.floorMod(j, ny)][Math.floorMod(i, nx)] += weights.at(i, j);
        rest -= weights.at(i, j);
      }
    }
    double even = rest < 1e-12 ? 0 : rest / (nx * ny);
    double[][] quadrant = new double[ny / 2 + 1][nx / 2 + 1];
    for (int j = 0; j < quadrant.length; j++) {
      double[] row = ring[j];
      // The far side of an even ring is reached from both directions.
      double share = 2 * j == ny ? 0.5 : 1;
      Arrays.setAll(quadrant[j], i -> (row[i] + even) * share * (2 * i == nx ? 0.5 : 1));
    }
    return new KernelWeights(quadrant);
  }
}
