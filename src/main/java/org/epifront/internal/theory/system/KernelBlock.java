package org.epifront.internal.theory.system;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.convolution.KernelWeights;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.operator.Convolution;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;

/**
 * The block after × J∗(before × u) of an operator: stored where that is cheap, and otherwise
 * applied as a convolution.
 *
 * @param row where the block starts among the unknowns
 */
record KernelBlock(int row, int column, double[] after, double[] before) {
  private static final double MOST_ENTRIES = 1.5e6;
  private static final double NEGLIGIBLE = 1e-14;
  private static final int MOST_CELLS_AWAY = 20_000;

  void addTo(BlockOperator.Builder builder, Discretisation problem, KernelSpec kernel, Tilt tilt) {
    if (!(problem.mesh() instanceof Grid grid)) {
      builder.entries.add(row, column, after[0] * before[0]);
      return;
    }
    KernelProfile profile = KernelProfile.of(problem.bindings(), kernel);
    double across = 2 * profile.reach(NEGLIGIBLE) / grid.xs().step() + 1;
    double perRow = Math.min(grid.size(), Math.pow(across, grid.dimension()));
    boolean thin = profile.abscissa() > 0 || !grid.xs().wrapped();
    if (!tilt.isNone() || (thin && perRow * grid.size() <= MOST_ENTRIES)) {
      store(builder.entries, grid, profile, tilt);
      return;
    }
    Convolution convolution = problem.convolution(kernel);
    double[] in = new double[grid.size()];
    double[] out = new double[grid.size()];
    builder.wide.add(
        (result, vector, weight) -> {
          Arrays.setAll(in, i -> before[i] * vector[column + i]);
          convolution.apply(in, out);
          for (int i = 0; i < out.length; i++) {
            result[row + i] += weight * after[i] * out[i];
          }
        });
    double[] ones = new double[grid.size()];
    Arrays.fill(ones, 1);
    liken(builder.likeness, grid, convolution.times(ones));
  }

  private void store(SparseMatrix.Entries entries, Grid grid, KernelProfile profile, Tilt tilt) {
    int nx = grid.xs().count();
    int ny = grid.ys().count();
    boolean wrapped = grid.xs().wrapped();
    int far = grid.dimension() == 1 ? MOST_CELLS_AWAY : 600;
    KernelWeights weights =
        KernelWeights.of(
            profile, grid.xs().step(), grid.ys().step(), wrapped ? far : nx, wrapped ? far : ny);
    // Offsets are gathered first, so that a kernel that laps a ring still gives one entry per cell.
    int columns = wrapped ? nx : 2 * nx - 1;
    int rows = wrapped ? ny : 2 * ny - 1;
    double[] gathered = new double[columns * rows];
    for (int j = -weights.reachY(); j <= weights.reachY(); j++) {
      for (int i = -weights.reachX(); i <= weights.reachX(); i++) {
        if ((wrapped || (Math.abs(i) < nx && Math.abs(j) < ny)) && weights.at(i, j) > 0) {
          gathered[Math.floorMod(j, rows) * columns + Math.floorMod(i, columns)] +=
              weights.at(i, j) * tilt.factor(grid, i, j);
        }
      }
    }
    for (int k = 0; k < gathered.length; k++) {
      Progress.checkStop();
      int i = k % columns < nx ? k % columns : k % columns - columns;
      int j = k / columns < ny ? k / columns : k / columns - rows;
      for (int place = 0; gathered[k] > NEGLIGIBLE / 100 && place < grid.size(); place++) {
        int source = neighbour(grid, place, i, j);
        if (source >= 0) {
          entries.add(
              row + place,
              column + source,
              after[place] * gathered[k] * grid.share(source) * before[source]);
        }
      }
    }
  }

  /** Keeps the kernel's mass, and gives a little of it to the neighbours so that they connect. */
  private void liken(SparseMatrix.Entries entries, Grid grid, double[] mass) {
    double share = 0.05;
    for (int place = 0; place < grid.size(); place++) {
      for (int side = 0; side < 2 * grid.dimension(); side++) {
        int step = side % 2 == 0 ? -1 : 1;
        int source = neighbour(grid, place, side < 2 ? step : 0, side < 2 ? 0 : step);
        source = source < 0 ? place : source;
        entries.add(
            row + place, column + source, share * after[place] * mass[place] * before[source]);
      }
      entries.add(
          row + place,
          column + place,
          (1 - 2 * grid.dimension() * share) * after[place] * mass[place] * before[place]);
    }
  }

  private static int neighbour(Grid grid, int place, int columns, int rows) {
    int i = grid.column(place) + columns;
    int j = grid.row(place) + rows;
    return grid.xs().has(i) && grid.ys().has(j) ? grid.place(i, j) : -1;
  }
}
