package org.epifront.internal.simulate.run;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.GridChoice;
import org.epifront.internal.support.Words;

/**
 * Judges a grid that the user fixed. Lengths vouch for a good one at no cost, so that only a
 * doubtful one pays for a second, coarser run.
 */
record FixedSpacing(GridChoice choice, Solution solution) {
  /** The estimated error from which a user's own choice is warned of: half of the 1% promised. */
  static final double TOLERATED = 5e-3;

  /** A second difference of this share of a field's range marks a feature a few cells wide. */
  private static final double SHARPEST = 0.1;

  /** Where something jumps, errors fall slowly, and the first guess at a grid is often refined. */
  private static final double SHARE_OF_ROUGH_GUESS = 0.85;

  /** An error from a coarse grid says little about one much finer, which may be slow. */
  private static final double MOST_SHRINKING = 0.25;

  private static final int FRAMES_LOOKED_AT = 8;

  /** Whether the cells are too long for the scenario's lengths, or for what the run made of it. */
  boolean isDoubtful() {
    // No length says how much the steps of a coast matter.
    return isFirstOrder() || !suitsLengths() || hasSharpFrames();
  }

  /** Whether errors fall only as the spacing does, as they do at the steps of a coast. */
  private boolean isFirstOrder() {
    return choice.order(solution.problem().resolution()) == 1;
  }

  /** A coast's steps move a total up or down at random, which extrapolation would only magnify. */
  double error(ErrorEstimate estimate) {
    return estimate.worst(solution) / (isFirstOrder() ? estimate.factor() : 1);
  }

  double tolerated() {
    return isFirstOrder() ? 2 * TOLERATED : TOLERATED;
  }

  boolean suitsLengths() {
    Spacing safe = safe();
    return cell().x() <= safe.x() && cell().y() <= safe.y();
  }

  /** Sees what the start did not show, such as a front that births or a later rate steepened. */
  private boolean hasSharpFrames() {
    ModelSpec model = solution.problem().model();
    int last = solution.times().length - 1;
    for (String name : model.compartments()) {
      List<double[]> frames = new ArrayList<>();
      for (int k = last; k > 0 && !model.isOnRoad(name); k -= 1 + last / FRAMES_LOOKED_AT) {
        frames.add(solution.states()[k][model.indexOf(name)]);
      }
      double limit = SHARPEST * frames.stream().mapToDouble(FixedSpacing::range).max().orElse(0);
      if (frames.stream().anyMatch(values -> bends(values, limit))) {
        return true;
      }
    }
    return false;
  }

  private static double range(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    // An even field differs by rounding alone.
    return Math.max(most - least, 1e-6 * most);
  }

  private Spacing safe() {
    Spacing guess = choice.guess();
    double share = choice.isSmooth() ? 1 : SHARE_OF_ROUGH_GUESS;
    return new Spacing(share * guess.x(), share * guess.y());
  }

  private boolean bends(double[] values, double limit) {
    Mesh grid = solution.problem().mesh();
    // Cells outside a mask hold NaN, which no comparison passes.
    double[] cells = new double[grid.columns() * grid.rows()];
    Arrays.fill(cells, Double.NaN);
    for (int place = 0; place < values.length; place++) {
      cells[grid.cell(place)] = values[place];
    }
    int columns = grid.columns();
    for (int row = 0; row < cells.length; row += columns) {
      if (bends(cells, row, row + columns, 1, limit)) {
        return true;
      }
    }
    return bends(cells, 0, cells.length, columns, limit);
  }

  private static boolean bends(double[] cells, int from, int to, int stride, double limit) {
    for (int cell = from + stride; cell < to - stride; cell++) {
      if (Math.abs(cells[cell - stride] - 2 * cells[cell] + cells[cell + stride]) > limit) {
        return true;
      }
    }
    return false;
  }

  /** Words an estimated error, with a spacing that would do. */
  String warning(double error) {
    String percent = Words.number(100 * Math.min(error, 1), 1);
    int order = choice.order(solution.problem().resolution());
    boolean square = choice.bindings().habitat().spacing().isSquare();
    // Of an oblong cell, the side that is too long takes the blame.
    double shrink =
        square || suitsLengths()
            ? Math.max(MOST_SHRINKING, Math.pow(0.5 * tolerated() / error, 1.0 / order))
            : 1;
    Spacing safe = safe();
    double x = Math.min(safe.x(), shrink * cell().x());
    double y = cell().y() > 0 ? Math.min(safe.y(), shrink * cell().y()) : x;
    if (!choice.bindings().habitat().spacing().isFixed()) {
      return "The grid of the first part is too coarse for the rest: totals may be off by %s%% or more. Simulate to the later time in one go."
          .formatted(percent);
    }
    return "A spacing of %s is too coarse for this scenario: totals may be off by %s%% or more. Use spacing(%s), or leave the spacing out to have it chosen and checked."
        .formatted(
            cell().sides(),
            percent,
            square ? roundedDown(Math.min(x, y)) : roundedDown(x) + ", " + roundedDown(y));
  }

  private static String roundedDown(double length) {
    return Words.number(
        BigDecimal.valueOf(length).round(new MathContext(2, RoundingMode.DOWN)).doubleValue());
  }

  private Spacing cell() {
    return solution.problem().mesh().spacing();
  }
}
