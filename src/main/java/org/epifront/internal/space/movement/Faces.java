package org.epifront.internal.space.movement;

import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.mean.BoxMean;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.Masks;
import org.epifront.internal.space.mesh.Axis;
import org.jspecify.annotations.Nullable;

/** The faces of a grid's cells across one direction: what lies beside each, and how open it is. */
final class Faces {
  private static final double NEAREST_RIM = 0.1;

  final ContinuousGrid grid;
  final int direction;
  final Axis along;
  final Axis across;
  private final @Nullable Evaluator inside;
  private final @Nullable BoxMean aperture;

  Faces(ContinuousGrid grid, int direction) {
    this.grid = grid;
    this.direction = direction;
    along = grid.axis(direction);
    across = grid.axis(1 - direction);
    Grid.Mask mask = grid.mask();
    Expr test = mask == null ? null : mask.test();
    inside = test == null ? null : Evaluator.of(test, Box.AXES);
    aperture = test == null ? null : Masks.shareOf(test);
  }

  /** Gives the place of a cell in a line of cells, or -1 outside the habitat. */
  int real(int cell, int line) {
    return along.has(cell) && across.has(line) ? mirrored(cell, line) : -1;
  }

  /** The same, but beyond the box it gives the mirror image. */
  int mirrored(int cell, int line) {
    return direction == 0 ? grid.place(cell, line) : grid.place(line, cell);
  }

  /** Whether people pass a face: between two cells, or out through a lethal edge. */
  boolean isOpen(int face, int line) {
    boolean before = real(face - 1, line) >= 0;
    boolean after = real(face, line) >= 0;
    return (before && after)
        || ((before || after)
            && (isOnBox(face) ? grid.absorbs(direction, face > 0) : grid.habitat().isAbsorbing()));
  }

  private boolean isOnBox(int face) {
    return !along.has(face - 1) || !along.has(face);
  }

  /** Whether a stencil of three cells to either side reads none that touches an edge. */
  boolean isFarFromEdges(int face, int line) {
    for (int cell = face - 4; cell < face + 4; cell++) {
      if (real(cell, line) < 0 || grid.share(real(cell, line)) < 1) {
        return false;
      }
    }
    return true;
  }

  double area(int face, int line) {
    int first = real(face - 1, line);
    int second = real(face, line);
    double area = (grid.dimension() == 2 ? across.step() : 1) * grid.girth(along.face(face));
    double share = first < 0 || second < 0 ? 1 : Math.min(grid.share(first), grid.share(second));
    if (share < 1 && aperture != null) {
      double at = along.face(face);
      // The cap keeps a sliver of a cell from making the problem stiff.
      area *= Math.min(2 * share, aperture.over(box(at, across.face(line), across.face(line + 1))));
    }
    return area;
  }

  /**
   * Finds, in cells, how far the centre beside a lethal face is from the edge, which for a mask
   * lies within the cell (Gibou and others, 2002).
   */
  double distanceToEdge(int face, int line) {
    if (inside == null || isOnBox(face)) {
      return 0.5;
    }
    boolean entering = real(face - 1, line) < 0;
    double from = along.centre(entering ? face : face - 1);
    double toward = entering ? -along.step() : along.step();
    double level = across.centre(line);
    double low = 0;
    double high = 1;
    while (high - low > 1e-9) {
      double middle = (low + high) / 2;
      if (box(from + middle * toward, level, level).atCentre(inside) != 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.max(NEAREST_RIM, high);
  }

  private Box box(double at, double low, double high) {
    return direction == 0 ? new Box(at, at, low, high) : new Box(low, high, at, at);
  }
}
