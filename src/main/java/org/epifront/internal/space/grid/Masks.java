package org.epifront.internal.space.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.mean.BoxMean;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Decides which cells are inside. A formula's reflecting edge cuts cells, so that the area is
 * right; a coast or a lethal rim keeps whole cells.
 */
public final class Masks {
  private static final double SMALLEST_SHARE = 0.01;
  private static final int LINES = 5;
  private static final int DEEPEST = 12;
  private static final int MOST_PIECES = 64;

  private Masks() {}

  /** Averages a test, which is 1 or 0, over boxes. */
  public static BoxMean shareOf(Expr test) {
    return new BoxMean(test, new Features(Double.POSITIVE_INFINITY, 1), 0);
  }

  /** Tells whether the formulas of the masks keep a point. */
  public static Predicate<Coordinate> keeps(Medium medium) {
    Evaluator holds = Evaluator.of(test(medium), Box.AXES);
    return point -> holds.at(point.x, point.y) != 0;
  }

  /** Gives the mask of a habitat's formulas, if it has any. */
  static Grid.@Nullable Mask of(Medium medium, Resolution resolution) {
    if (medium.habitat().masks().isEmpty()) {
      return null;
    }
    Grid whole = new ContinuousGrid(medium, resolution, null);
    double[] shares = shares(medium, whole, !medium.habitat().isAbsorbing());
    requireSome(shares, whole, "the mask " + medium.habitat().masks());
    return new Grid.Mask(shares, test(medium));
  }

  /** Gives the mask of a coast and of any formulas. */
  public static Grid.Mask within(Geometry land, Medium medium, Resolution resolution) {
    Grid whole = new ContinuousGrid(medium, resolution, null);
    double[] shares = shares(medium, whole, false);
    boolean[] dry = Coastline.cellsOf(land, whole.cells());
    Arrays.setAll(shares, cell -> dry[cell] ? shares[cell] : 0);
    requireSome(shares, whole, "the region and its masks");
    return new Grid.Mask(shares, null);
  }

  private static double[] shares(Medium medium, Grid whole, boolean cut) {
    Expr test = test(medium);
    Evaluator holds = Evaluator.of(test, Box.AXES);
    BoxMean mean = shareOf(test);
    double[] shares = new double[whole.size()];
    for (int cell = 0; cell < shares.length; cell++) {
      Box box = whole.box(whole.column(cell), whole.row(cell));
      if (!cut) {
        // Whole cells are judged by their centres, so a wall matters anywhere between two of those.
        shares[cell] =
            box.atCentre(holds) == 0 || wallAhead(test, holds, box, medium.habitat().box()) ? 0 : 1;
      } else if (box.bound(test).jumps()) {
        Progress.checkStop();
        // Short of 1, so that its faces are checked for a wall too thin to count in the mean.
        double share = Math.min(mean.over(box), 1 - 1e-12);
        shares[cell] = share < SMALLEST_SHARE || hasWall(test, holds, box) ? 0 : share;
      } else {
        shares[cell] = box.atCentre(holds);
      }
    }
    return shares;
  }

  private static void requireSome(double[] shares, Grid whole, String outline) {
    if (Arrays.stream(shares).allMatch(share -> share == 0)) {
      throw Words.refusal(
          "The habitat is empty: no cell of size %s lies in %s. Correct it, or use a smaller"
              + " spacing.",
          whole.spacing().sides(), outline);
    }
  }

  private static Expr test(Medium medium) {
    Expr test = Calculus.ONE;
    for (Formula mask : medium.habitat().masks()) {
      Expr expr = medium.coefficient(mask);
      if (expr.uses(name -> !Box.AXES.contains(name))) {
        throw new IllegalArgumentException(
            "The mask " + Words.quote(mask.text()) + " may use only x, y and constant parameters.");
      }
      test = Expr.of(Op.AND, test, expr);
    }
    return test;
  }

  /** Whether a wall parts the cell; such a cell would let people through, so it is left out. */
  private static boolean hasWall(Expr test, Evaluator holds, Box box) {
    int partedRows = 0;
    int partedColumns = 0;
    for (int line = 0; line < LINES; line++) {
      double x = box.x0() + box.width() * (line + 0.5) / LINES;
      double y = box.y0() + box.height() * (line + 0.5) / LINES;
      partedRows += isParted(test, holds, new Box(box.x0(), box.x1(), y, y)) ? 1 : 0;
      partedColumns += isParted(test, holds, new Box(x, x, box.y0(), box.y1())) ? 1 : 0;
    }
    return partedRows > 1 || partedColumns > 1;
  }

  private static boolean wallAhead(Expr test, Evaluator holds, Box cell, Box habitat) {
    double x = cell.x0() + cell.width() / 2;
    double y = cell.y0() + cell.height() / 2;
    return isParted(test, holds, new Box(x, Math.min(x + cell.width(), habitat.x1()), y, y))
        || isParted(test, holds, new Box(x, x, y, Math.min(y + cell.height(), habitat.y1())));
  }

  /** Whether a segment leaves the habitat and enters it again. */
  private static boolean isParted(Expr test, Evaluator holds, Box segment) {
    List<Box> pieces = List.of(segment);
    for (int depth = 0; depth < DEEPEST && pieces.size() < MOST_PIECES; depth++) {
      List<Box> finer = new ArrayList<>();
      pieces.forEach(
          piece -> finer.addAll(piece.bound(test).jumps() ? piece.split() : List.of(piece)));
      if (finer.size() == pieces.size()) {
        break;
      }
      pieces = finer;
    }
    int entries = 0;
    boolean previous = false;
    for (Box piece : pieces) {
      boolean inside = piece.atCentre(holds) != 0;
      entries += inside && !previous ? 1 : 0;
      previous = inside;
    }
    return entries > 1;
  }
}
