package org.epifront.internal.formula.mean;

import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.formula.IntervalColumn;
import org.epifront.internal.formula.Op;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The value that stands for a formula in x and y on a cell: that at the centre where the grid
 * resolves it, and its mean where it jumps or is narrower than the cell. One thread at a time may
 * use it.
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
  private final boolean branches;

  /** Made for the first cell that is cut, since most formulas need none. */
  private @Nullable Pieces pieces;

  /** Takes the centre of a piece of a cell, and its part of the cell's mean. */
  public interface PieceConsumer {
    void accept(double x, double y, double part);
  }

  /** Prepares for cells whose longest side is {@code spacing}. */
  public BoxMean(Expr expr, Features features, double spacing) {
    this.expr = expr;
    this.features = features;
    value = Evaluator.of(expr, Box.AXES);
    resolved = spacing <= features.length();
    mayJump = expr.hasJumps();
    branches = mayJump || expr.anyNode(node -> node.is(Op.IF));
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
    if (isPlainOver(cell)) {
      return cell.atCentre(value);
    }
    Pieces cut = cut(cell);
    double sum = 0;
    for (int k = 0, count = cut.evaluate(); k < count; k++) {
      sum += cut.part(k);
    }
    return sum;
  }

  /** Gives each of the pieces on which the formula is resolved. */
  public void forEachPiece(Box cell, PieceConsumer action) {
    Pieces cut = cut(cell);
    for (int k = 0, count = cut.evaluate(); k < count; k++) {
      action.accept(cut.x(k), cut.y(k), cut.part(k));
    }
  }

  private Pieces cut(Box cell) {
    Progress.checkStop();
    Pieces cut = pieces == null ? new Pieces(expr) : pieces;
    pieces = cut;
    cut.startFrom(cell);
    double side = Math.max(cell.width(), cell.height());
    double flat = 1e-9 * features.range();
    double fitting = 1;
    for (int depth = 0; depth < DEEPEST; depth++) {
      // Counted as if halved along both axes, so that an unused axis changes no mean.
      double count = cut.openShare() * fitting;
      boolean atJumps = branches && count < MOST_PIECES_AT_A_JUMP;
      boolean atSlopes = count < MOST_PIECES && side > 0.7 * features.length();
      if (count == 0 || !(atJumps || atSlopes)) {
        break;
      }
      IntervalColumn bounds = cut.bounds();
      cut.halve(k -> bounds.jumps(k) ? atJumps : atSlopes && bounds.width(k) > flat);
      side /= 2;
      fitting *= cell.width() > 0 && cell.height() > 0 ? 4 : 2;
    }
    return cut;
  }
}
