package org.epifront.internal.space.grid;

import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.BoxMean;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.support.Progress;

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
    double[] placed = new double[means.length];
    for (int place = 0; place < means.length; place++) {
      Box cell = grid.box(grid.column(place), grid.row(place));
      if (means[place] == 0
          || grid.share(place) < 1
          || cell.bound(start).width() < 1e-9 * features.range()) {
        placed[place] += means[place];
        continue;
      }
      Progress.checkStop();
      double[] moments = new double[3];
      double size = cell.width() * (grid.dimension() == 2 ? cell.height() : 1);
      mean.forEachPiece(
          cell,
          (piece, part) -> {
            double x = (piece.x0() + piece.x1()) / 2;
            double amount = Math.max(0, part) * size * grid.girth(x);
            moments[0] += amount;
            moments[1] += amount * x;
            moments[2] += amount * (piece.y0() + piece.y1()) / 2;
          });
      if (moments[0] > 0) {
        grid.around(moments[1] / moments[0], moments[2] / moments[0]).add(grid, placed, moments[0]);
      }
    }
    return placed;
  }
}
