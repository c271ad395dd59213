package org.epifront.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * The value that stands for a formula in x and y on a cell: that at the centre where the grid
 * resolves it, and its mean where it jumps or is narrower than the cell.
 */
public final class BoxMean {
  private static final int MOST_PIECES_AT_A_JUMP = 256;
  private static final int MOST_PIECES = 1024;
  private static final int DEEPEST = 34;

  private final Expr expr;
  private final Evaluator value;
  private final Features features;
  private final boolean resolved;
  private final boolean mayJump;

  /** Prepares for cells whose longest side is {@code spacing}. */
  public BoxMean(Expr expr, Features features, double spacing) {
    this.expr = expr;
    this.features = features;
    value = Evaluator.of(expr, Box.AXES);
    resolved = spacing <= features.length();
    mayJump = expr.hasJumps();
  }

  /** Whether the centre stands for every cell inside a box, which is quicker to ask of many. */
  public boolean isPlainOver(Box box) {
    if (resolved && !mayJump) {
      return true;
    }
    Interval bounds = box.bound(expr);
    return !bounds.jumps() && (resolved || bounds.width() <= 1e-9 * features.range());
  }

  public double over(Box cell) {
    if (resolved && !(mayJump && cell.bound(expr).jumps())) {
      return cell.atCentre(value);
    }
    double[] sum = {0};
    forEachPiece(cell, (piece, part) -> sum[0] += part);
    return sum[0];
  }

  /** Cuts a cell until the formula is resolved, and gives each piece with its part of the mean. */
  public void forEachPiece(Box cell, ObjDoubleConsumer<Box> action) {
    double share = 1;
    List<Box> pieces = List.of(cell);
    for (int depth = 0; !pieces.isEmpty(); depth++) {
      List<Box> next = new ArrayList<>();
      for (Box piece : pieces) {
        if (depth < DEEPEST && needsSplitting(piece, pieces.size())) {
          next.addAll(piece.split());
        } else {
          action.accept(piece, share * piece.atCentre(value));
        }
      }
      share /= cell.width() > 0 && cell.height() > 0 ? 4 : 2;
      pieces = next;
    }
  }

  private boolean needsSplitting(Box piece, int pieces) {
    Interval bounds = piece.bound(expr);
    if (bounds.jumps()) {
      return pieces < MOST_PIECES_AT_A_JUMP;
    }
    return pieces < MOST_PIECES
        && Math.max(piece.width(), piece.height()) > 0.7 * features.length()
        && bounds.width() > 1e-9 * features.range();
  }
}
