package org.epifront.internal.space.operator;

import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.space.convolution.GridFilter;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.jspecify.annotations.Nullable;

/** J∗u, with u zero outside the habitat. It holds work space, so it serves one thread. */
public final class Convolution implements LinearMap {
  private final Mesh mesh;
  private final @Nullable GridFilter filter;
  private final double[] before;
  private final double[] after;

  private Convolution(Mesh mesh, @Nullable GridFilter filter, int maskedCells) {
    this.mesh = mesh;
    this.filter = filter;
    before = new double[maskedCells];
    after = new double[maskedCells];
  }

  public static Convolution of(Mesh mesh, Bindings bindings, KernelSpec kernel) {
    if (!(mesh instanceof Grid grid)) {
      return new Convolution(mesh, null, 0);
    }
    KernelProfile profile = KernelProfile.of(bindings, kernel);
    int cells = grid.mask() == null ? 0 : grid.xs().count() * grid.ys().count();
    return new Convolution(mesh, GridFilter.of(profile, grid), cells);
  }

  @Override
  public int size() {
    return mesh.size();
  }

  @Override
  public void apply(double[] values, double[] result) {
    if (filter == null) {
      System.arraycopy(values, 0, result, 0, size());
    } else if (before.length == 0) {
      filter.apply(values, result);
    } else {
      Grid grid = (Grid) mesh;
      for (int place = 0; place < size(); place++) {
        before[grid.cell(place)] = grid.share(place) * values[place];
      }
      filter.apply(before, after);
      for (int place = 0; place < size(); place++) {
        result[place] = after[grid.cell(place)];
      }
    }
  }
}
