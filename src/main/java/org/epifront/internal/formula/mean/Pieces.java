package org.epifront.internal.formula.mean;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.IntervalColumn;

/**
 * The pieces of one cell at a time, which are halved level by level, and a formula on them. What
 * depends on x or y alone comes from {@link Spans}, so a piece costs only the operations that join
 * the two.
 */
final class Pieces {
  private final Spans xs;
  private final Spans ys;
  private final int inX;

  /** The formula with each part replaced by a name of one character, whose code is its index. */
  private final Expr joint;

  private final double[][] columns;
  private final Columnwise columnwise;
  private final IntervalColumn bounds = new IntervalColumn();
  private final Batch done = new Batch();
  private Batch open = new Batch();
  private Batch next = new Batch();
  private double[] values = new double[0];
  private int across;
  private int up;
  private double share;

  /** Pieces by their spans, each with its share of the cell. */
  private static final class Batch {
    int[] x = new int[0];
    int[] y = new int[0];
    double[] shares = new double[0];
    int size;

    void add(int column, int row, double share) {
      if (size == x.length) {
        x = Arrays.copyOf(x, 2 * size + 16);
        y = Arrays.copyOf(y, x.length);
        shares = Arrays.copyOf(shares, x.length);
      }
      x[size] = column;
      y[size] = row;
      shares[size++] = share;
    }
  }

  Pieces(Expr expr) {
    xs = new Spans(expr, "x");
    ys = new Spans(expr, "y");
    inX = xs.parts().size();
    List<Expr> parts = Stream.concat(xs.parts().stream(), ys.parts().stream()).toList();
    joint = expr.replace(parts::contains, part -> new Expr.Var("" + (char) parts.indexOf(part)));
    double[][] byPart = new double[parts.size()][0];
    columns = byPart;
    columnwise = new Columnwise(name -> byPart[name.charAt(0)]);
  }

  /** Starts again from a whole cell. It is never halved along an axis that the formula ignores. */
  void startFrom(Box cell) {
    across = cell.width() > 0 && inX > 0 ? 2 : 1;
    up = cell.height() > 0 && inX < columns.length ? 2 : 1;
    share = 1;
    done.size = 0;
    open.size = 0;
    open.add(xs.whole(cell.x0(), cell.x1()), ys.whole(cell.y0(), cell.y1()), share);
  }

  /** Gives the share of the cell that the last halving made, and that may be halved again. */
  double openShare() {
    return open.size * share;
  }

  /** Bounds the formula on the open pieces. */
  IntervalColumn bounds() {
    bounds.bound(
        joint,
        open.size,
        (name, column) -> {
          int part = name.charAt(0);
          if (part < inX) {
            xs.bound(part, open.x, open.size, column);
          } else {
            ys.bound(part - inX, open.y, open.size, column);
          }
        });
    return bounds;
  }

  /** Halves some of the open pieces, and leaves the others as they are for good. */
  void halve(IntPredicate chosen) {
    share /= across * up;
    next.size = 0;
    for (int k = 0; k < open.size; k++) {
      if (chosen.test(k)) {
        int column = across == 1 ? open.x[k] : xs.lowerHalf(open.x[k]);
        int row = up == 1 ? open.y[k] : ys.lowerHalf(open.y[k]);
        for (int half = 0; half < across * up; half++) {
          next.add(column + (half & (across - 1)), row + (half >> (across - 1)), share);
        }
      } else {
        done.add(open.x[k], open.y[k], open.shares[k]);
      }
    }
    Batch spare = open;
    open = next;
    next = spare;
  }

  /** Evaluates the formula at the centres of all the pieces, and counts them. */
  int evaluate() {
    for (int k = 0; k < open.size; k++) {
      done.add(open.x[k], open.y[k], share);
    }
    open.size = 0;
    if (values.length < done.size) {
      values = new double[done.x.length];
      Arrays.setAll(columns, part -> new double[done.x.length]);
    }
    for (int part = 0; part < columns.length; part++) {
      if (part < inX) {
        xs.atCentres(part, done.x, done.size, columns[part]);
      } else {
        ys.atCentres(part - inX, done.y, done.size, columns[part]);
      }
    }
    columnwise.into(values, done.size, joint);
    return done.size;
  }

  /** Gives an evaluated piece's part of the mean over the cell. */
  double part(int piece) {
    return done.shares[piece] * values[piece];
  }

  double x(int piece) {
    return xs.centre(done.x[piece]);
  }

  double y(int piece) {
    return ys.centre(done.y[piece]);
  }
}
