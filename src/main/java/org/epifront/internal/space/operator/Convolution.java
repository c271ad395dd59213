package org.epifront.internal.space.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.convolution.GridFilter;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelWeights;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/** J∗u, with u zero outside the habitat. */
final class Convolution implements Coupling {
  private static final double MOST_ENTRIES = 1.5e6;
  private static final double NEGLIGIBLE = 1e-14;
  private static final int MOST_CELLS_AWAY = 20_000;

  private final KernelProfile profile;
  private final Grid grid;
  private final double[] before;
  private final double[] after;

  /** Made when first applied, since theory often needs only the entries. */
  private @Nullable GridFilter filter;

  Convolution(KernelProfile profile, Grid grid) {
    this.profile = profile;
    this.grid = grid;
    before = new double[grid.mask() == null ? 0 : grid.columns() * grid.rows()];
    after = before.clone();
  }

  @Override
  public int size() {
    return grid.size();
  }

  @Override
  public void apply(double[] values, double[] result) {
    if (filter == null) {
      filter = GridFilter.of(profile, grid);
    }
    if (before.length == 0) {
      filter.apply(values, result);
      return;
    }
    for (int place = 0; place < size(); place++) {
      before[grid.cell(place)] = grid.share(place) * values[place];
    }
    filter.apply(before, after);
    for (int place = 0; place < size(); place++) {
      result[place] = after[grid.cell(place)];
    }
  }

  @Override
  public boolean isSparse(Tilt tilt) {
    double across = 2 * profile.reach(NEGLIGIBLE) / grid.xs().step() + 1;
    double perRow = Math.min(size(), Math.pow(across, grid.dimension()));
    boolean thin = profile.abscissa() > 0 || !grid.xs().wrapped();
    return !tilt.isNone() || (thin && perRow * size() <= MOST_ENTRIES);
  }

  @Override
  public void addEntries(Tilt tilt, Entries entries) {
    if (isSparse(tilt)) {
      store(tilt, entries);
    } else {
      liken(entries);
    }
  }

  /** The weight of what comes from so many columns and rows away. */
  private record Offset(int columns, int rows, double weight) {}

  private void store(Tilt tilt, Entries entries) {
    for (Offset offset : offsets(tilt, NEGLIGIBLE / 100)) {
      Progress.checkStop();
      for (int place = 0; place < grid.size(); place++) {
        int source = neighbour(place, offset.columns(), offset.rows());
        if (source >= 0) {
          entries.add(place, source, offset.weight() * grid.share(source));
        }
      }
    }
  }

  /** A kernel is even, so what is at a place goes where what it gets comes from. */
  @Override
  public Columns columns() {
    List<Offset> offsets = offsets(Tilt.NONE, NEGLIGIBLE);
    int[] across = offsets.stream().mapToInt(Offset::columns).toArray();
    int[] up = offsets.stream().mapToInt(Offset::rows).toArray();
    double[] weights =
        Arrays.copyOf(offsets.stream().mapToDouble(Offset::weight).toArray(), up.length + 1);
    // The last entry is the part of a fat tail that lies beyond every cell.
    weights[up.length] = Math.max(0, 1 - Arrays.stream(weights).sum());
    return Columns.shared(
        weights,
        (place, k) -> k < up.length ? neighbour(place, across[k], up[k]) : Columns.OUTSIDE,
        shares());
  }

  private double[] shares() {
    return IntStream.range(0, size()).mapToDouble(grid::share).toArray();
  }

  @Override
  public LinearMap transposed() {
    double[] shares = shares();
    double[] inverse = Arrays.stream(shares).map(share -> 1 / share).toArray();
    return LinearMap.scaled(shares, this, inverse);
  }

  private List<Offset> offsets(Tilt tilt, double least) {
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
    List<Offset> offsets = new ArrayList<>();
    for (int k = 0; k < gathered.length; k++) {
      int i = k % columns < nx ? k % columns : k % columns - columns;
      int j = k / columns < ny ? k / columns : k / columns - rows;
      if (gathered[k] > least) {
        offsets.add(new Offset(i, j, gathered[k]));
      }
    }
    return offsets;
  }

  /** Keeps the kernel's mass, and gives a little of it to the neighbours so that they connect. */
  private void liken(Entries entries) {
    double[] mass = times(Vectors.ones(size()));
    double share = 0.05;
    for (int place = 0; place < grid.size(); place++) {
      for (int side = 0; side < 2 * grid.dimension(); side++) {
        int step = side % 2 == 0 ? -1 : 1;
        int source = neighbour(place, side < 2 ? step : 0, side < 2 ? 0 : step);
        source = source < 0 ? place : source;
        entries.add(place, source, share * mass[place]);
      }
      entries.add(place, place, (1 - 2 * grid.dimension() * share) * mass[place]);
    }
  }

  private int neighbour(int place, int columns, int rows) {
    int i = grid.column(place) + columns;
    int j = grid.row(place) + rows;
    return grid.xs().has(i) && grid.ys().has(j) ? grid.place(i, j) : -1;
  }
}
