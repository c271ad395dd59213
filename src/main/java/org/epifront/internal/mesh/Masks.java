package org.epifront.internal.mesh;

import java.util.Arrays;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.BoxMean;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.geo.ShapeSet;
import org.epifront.internal.progress.Progress;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.HabitatSpec;
import org.epifront.internal.text.Words;

/**
 * Decides which cells are inside. A formula's reflecting edge cuts cells, so that the area is
 * right; a coast or a lethal rim keeps whole cells.
 */
public final class Masks {
  private static final double SMALLEST_SHARE = 0.01;
  private static final int PROBES = 16;

  private Masks() {}

  /** Averages a test, which is 1 or 0, over boxes. */
  public static BoxMean shareOf(Expr test) {
    return new BoxMean(test, new Features(Double.POSITIVE_INFINITY, 1), 0);
  }

  static Grid.Mask of(Bindings bindings, Grid whole) {
    HabitatSpec habitat = bindings.habitat();
    Expr test = test(bindings);
    ShapeSet region = habitat.region();
    double[] shares = new double[whole.size()];
    Arrays.fill(shares, 1);
    if (region != null) {
      double[] covered = whole.cells().coverage(region.area(habitat.projection()));
      Arrays.setAll(shares, cell -> covered[cell] >= 0.5 ? 1 : 0);
    }
    boolean cut = region == null && habitat.edge() != HabitatSpec.Edge.ABSORBING;
    Evaluator holds = Evaluator.of(test, Box.AXES);
    BoxMean mean = shareOf(test);
    for (int cell = 0; cell < shares.length; cell++) {
      Box box = whole.box(whole.column(cell), whole.row(cell));
      if (cut && box.bound(test).jumps()) {
        Progress.checkStop();
        double share = mean.over(box);
        shares[cell] = share < SMALLEST_SHARE || hasWall(holds, box) ? 0 : share;
      } else {
        shares[cell] *= box.atCentre(holds);
      }
    }
    if (Arrays.stream(shares).allMatch(share -> share == 0)) {
      throw new IllegalArgumentException(
          "The habitat is empty: no cell of size %s lies in %s. Correct it, or use a smaller spacing."
              .formatted(
                  Words.number(whole.spacing(), 3),
                  region == null ? "the mask " + habitat.masks() : "the region and its masks"));
    }
    return new Grid.Mask(shares, region == null ? test : null);
  }

  private static Expr test(Bindings bindings) {
    Expr test = Calculus.ONE;
    for (Formula mask : bindings.habitat().masks()) {
      Expr expr = bindings.coefficient(mask);
      if (expr.uses(name -> !Box.AXES.contains(name))) {
        throw new IllegalArgumentException(
            "The mask " + Words.quote(mask.text()) + " may use only x, y and constant parameters.");
      }
      test = Expr.of(Op.AND, test, expr);
    }
    return test;
  }

  /** Whether a wall parts the cell; such a cell would let people through, so it is left out. */
  private static boolean hasWall(Evaluator holds, Box box) {
    for (int direction = 0; direction < (box.height() > 0 ? 2 : 1); direction++) {
      int parted = 0;
      for (int line = 0; line < PROBES; line += 3) {
        int pieces = 0;
        boolean previous = false;
        for (int k = 0; k <= PROBES; k++) {
          double along = (double) k / PROBES;
          double across = (line + 0.5) / PROBES;
          double x = box.x0() + box.width() * (direction == 0 ? along : across);
          double y = box.y0() + box.height() * (direction == 0 ? across : along);
          boolean inside = holds.at(x, y) != 0;
          pieces += inside && !previous ? 1 : 0;
          previous = inside;
        }
        parted += pieces > 1 ? 1 : 0;
      }
      if (parted > 1) {
        return true;
      }
    }
    return false;
  }
}
