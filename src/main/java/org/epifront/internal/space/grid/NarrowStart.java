package org.epifront.internal.space.grid;

import java.util.BitSet;
import java.util.function.Predicate;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.mean.BoxMean;

/**
 * Puts a start that is narrower than a cell where it belongs, as a seed is. Its mean over the cell
 * would move it to the centre, and the whole front with it.
 */
final class NarrowStart {
  private NarrowStart() {}

  /** Takes the means over the cells, and gives them back unless the formula is that narrow. */
  static double[] placed(ContinuousGrid grid, Expr start, Features features, double[] means) {
    if (features.length() >= grid.spacing().largest()) {
      return means;
    }

    // Weighting by the radius puts a kink at the centre, which needs finer pieces.
    Features finer =
        new Features(
            features.length() / (grid.habitat().shape().isCartesian() ? 1 : 16), features.range());
    BoxMean mean = new BoxMean(start, finer, grid.spacing().largest());
    Predicate<Box> isFlat = box -> box.bound(start).width() < 1e-9 * features.range();
    BitSet rough = RoughCells.of(grid, isFlat);
    double[] placed = new double[means.length];
    for (int place = 0; place < means.length; place++) {
      if (means[place] == 0
          || !rough.get(grid.cell(place))
          || grid.share(place) < 1
          || isFlat.test(grid.box(grid.column(place), grid.row(place)))) {
        placed[place] += means[place];
        continue;
      }
      Box cell = grid.box(grid.column(place), grid.row(place));
      double[] moments = new double[3];
      double size = cell.width() * (grid.dimension() == 2 ? cell.height() : 1);
      mean.forEachPiece(
          cell,
          (x, y, part) -> {
            double amount = Math.max(0, part) * size * grid.girth(x);
            moments[0] += amount;
            moments[1] += amount * x;
            moments[2] += amount * y;
          });
      if (moments[0] > 0) {
        grid.around(moments[1] / moments[0], moments[2] / moments[0]).add(grid, placed, moments[0]);
      }
    }
    return placed;
  }
}
