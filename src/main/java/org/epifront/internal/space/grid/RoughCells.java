package org.epifront.internal.space.grid;

import java.util.BitSet;
import java.util.function.Predicate;
import org.epifront.internal.formula.Box;
import org.epifront.internal.support.Progress;

/** Finds the cells that need a closer look, by halving the blocks that are not plain as a whole. */
final class RoughCells {
  /** In cells. Bounds leave out a block's very edge, which its cells' own bounds may take in. */
  private static final double OVERLAP = 1e-3;

  /** Testing smaller blocks costs more than it saves. */
  private static final int FEWEST_CELLS = 5;

  private final Grid grid;
  private final Predicate<Box> isPlain;
  private final BitSet rough = new BitSet();

  private RoughCells(Grid grid, Predicate<Box> isPlain) {
    this.grid = grid;
    this.isPlain = isPlain;
  }

  /** Takes a test that holds for every part of a box for which it holds. */
  static BitSet of(Grid grid, Predicate<Box> isPlain) {
    RoughCells search = new RoughCells(grid, isPlain);
    search.visit(0, grid.xs().count(), 0, grid.ys().count());
    return search.rough;
  }

  private void visit(int left, int right, int bottom, int top) {
    if ((right - left) * (top - bottom) < FEWEST_CELLS) {
      for (int row = bottom; row < top; row++) {
        rough.set(row * grid.xs().count() + left, row * grid.xs().count() + right);
      }
      return;
    }
    Progress.checkStop();
    Box first = grid.box(left, bottom);
    Box last = grid.box(right - 1, top - 1);
    double dx = OVERLAP * first.width();
    double dy = OVERLAP * first.height();
    if (isPlain.test(new Box(first.x0() - dx, last.x1() + dx, first.y0() - dy, last.y1() + dy))) {
      return;
    }
    if (right - left >= top - bottom) {
      visit(left, (left + right) / 2, bottom, top);
      visit((left + right) / 2, right, bottom, top);
    } else {
      visit(left, right, bottom, (bottom + top) / 2);
      visit(left, right, (bottom + top) / 2, top);
    }
  }
}
