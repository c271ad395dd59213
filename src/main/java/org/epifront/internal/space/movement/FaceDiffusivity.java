package org.epifront.internal.space.movement;

import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.mean.BoxMean;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * A diffusivity on the faces across one direction: its value there if it is smooth, and otherwise
 * its harmonic mean from centre to centre, as for resistances in series.
 */
final class FaceDiffusivity {
  private static final int STRANDS = 8;

  private final Grid grid;
  private final int direction;
  private final Expr expr;
  private final double[] atPlaces;
  private final @Nullable Evaluator formula;
  private final @Nullable BoxMean resistance;
  private final boolean resolved;

  FaceDiffusivity(Grid grid, Sampler sampler, int direction, Expr expr, String what) {
    this.grid = grid;
    this.direction = direction;
    this.expr = expr;
    atPlaces = sampler.nonNegative(expr, what);
    if (Sampler.isPlainFormula(expr)) {
      Features features = sampler.medium().features(expr);
      formula = Evaluator.of(expr, Box.AXES);
      resolved = grid.spacing().largest() <= features.length();
      Expr inverse = Expr.of(Op.DIVIDE, Calculus.ONE, expr);
      resistance =
          new BoxMean(inverse, new Features(features.length(), 0), grid.spacing().largest());
    } else {
      formula = null;
      resistance = null;
      resolved = false;
    }
  }

  double atPlace(int place) {
    return atPlaces[place];
  }

  /** Whether wide stencils may assume that it is smooth between two faces of a line. */
  boolean isSmooth(int fromFace, int toFace, int line) {
    Axis along = grid.axis(direction);
    Axis across = grid.axis(1 - direction);
    return resolved
        && !(expr.hasJumps()
            && box(
                    along.face(fromFace),
                    along.face(toFace),
                    across.face(line),
                    across.face(line + 1))
                .bound(expr)
                .jumps());
  }

  /** Gives the value on a face, between two places of which one may be -1. */
  double at(int face, int line, int before, int after) {
    double first = atPlaces[before < 0 ? after : before];
    double second = atPlaces[after < 0 ? before : after];
    double harmonic = first == second ? first : 2 * first * second / (first + second);
    if (formula == null || resistance == null || expr instanceof Expr.Num) {
      return harmonic;
    }
    Axis along = grid.axis(direction);
    Axis across = grid.axis(1 - direction);
    double value;
    boolean seam = along.wrapped() && (face == 0 || face == along.count());
    if (isSmooth(face - 1, face + 1, line) && !(seam && expr.hasJumps())) {
      double centre = across.centre(line);
      value = box(along.face(face), along.face(face), centre, centre).atCentre(formula);
    } else {
      value = inSeries(face, line, resistance);
    }
    // Just outside a mask the formula need not make sense.
    return value >= 0 && Double.isFinite(value) ? value : harmonic;
  }

  private double inSeries(int face, int line, BoxMean meanResistance) {
    Axis along = grid.axis(direction);
    Axis across = grid.axis(1 - direction);
    int strands = grid.dimension() == 2 ? STRANDS : 1;
    double sum = 0;
    for (int strand = 0; strand < strands; strand++) {
      double level = across.face(line) + across.step() * (strand + 0.5) / strands;
      double total = 0;
      for (int cell = face - 1; cell <= face; cell++) {
        double centre = along.centre(along.fold(cell));
        double outward = (cell < face) == along.has(cell) ? 1 : -1;
        double edge = centre + outward * along.step() / 2;
        total +=
            meanResistance.over(box(Math.min(centre, edge), Math.max(centre, edge), level, level));
      }
      sum += 2 / total;
    }
    return sum / strands;
  }

  Box box(double from, double to, double low, double high) {
    return direction == 0 ? new Box(from, to, low, high) : new Box(low, high, from, to);
  }
}
