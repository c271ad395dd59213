package org.epifront.internal.simulate.run;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * The error of a solution, from a second one on another grid or with another tolerance.
 *
 * @param factor turns a difference between the two into the error of the first
 * @param inlandFactor does so away from the edges
 */
public record ErrorEstimate(Solution other, double factor, double inlandFactor) {
  private static final int EDGE_CELLS = 4;

  /** The errors of the grid and of the steps can cancel in the difference of two runs. */
  private static final double LEAST_PER_TOLERANCE = 0.2;

  public ErrorEstimate(Solution other, double factor) {
    this(other, factor, factor);
  }

  /** Gives the error of a compartment's total at a frame. */
  public double ofTotal(Solution solution, int compartment, int frame) {
    double[] totals = solution.totals()[compartment];
    double moved = Math.min(totals[frame], Math.abs(totals[frame] - totals[0]));
    return Math.max(
        factor * Math.abs(totals[frame] - other.totals()[compartment][frame]),
        LEAST_PER_TOLERANCE * solution.accuracy().tolerance() * moved);
  }

  /**
   * Gives the largest relative error of a compartment's total over the run. It is relative to the
   * total or, if that is less, to how far the total has changed: what counts of S is who left it.
   */
  public double relative(Solution solution, int compartment) {
    double[] ours = solution.totals()[compartment];
    double[] theirs = other.totals()[compartment];
    double change = Arrays.stream(ours).map(total -> Math.abs(total - ours[0])).max().orElse(0);
    double largest = Arrays.stream(ours).max().orElse(0);
    double worst = 0;
    // A seed or a road's first passengers form layers thinner than any grid, which soon spread out.
    double spread = Math.min(1 / solution.accuracy().growth(), solution.until() / 4);
    for (int k = 0; k < ours.length; k++) {
      if (k > 0 && solution.times()[k] < spread) {
        continue;
      }
      // The last totals are those that get quoted, so they count even when they have dwindled.
      double size = Math.max(ours[k], (k == ours.length - 1 ? 0.02 : 0.1) * largest);
      double drift = Math.abs((ours[k] - ours[0]) - (theirs[k] - theirs[0]));
      worst = Math.max(worst, drift == 0 ? 0 : drift / Math.max(change, 1e-6 * largest));
      worst = Math.max(worst, size == 0 ? 0 : Math.abs(ours[k] - theirs[k]) / size);
    }
    return factor * worst;
  }

  /**
   * Totals do not show how drift has blurred a shape, so the share of the people who are misplaced
   * at the end counts too. That is taken per growth time, as a front's error in position is, and
   * away from the edges, against which they may be pressed into a layer thinner than any cell.
   */
  private double ofCarriedShape(Solution solution, int compartment) {
    Discretisation problem = solution.problem();
    String name = problem.model().compartments().get(compartment);
    if (problem.model().isOnRoad(name) || !problem.bindings().drifts(List.of(name))) {
      return 0;
    }
    Mesh mesh = other.problem().mesh();
    double misplaced = 0;
    for (int place = 0; place < mesh.size(); place++) {
      if (mesh.isInland(place, EDGE_CELLS)
          && !problem.mesh().around(mesh.x(place), mesh.y(place)).isEmpty()) {
        double ours = mesh.readFrom(problem.mesh(), solution.last()[compartment], place);
        misplaced += mesh.volume(place) * Math.abs(ours - other.last()[compartment][place]);
      }
    }
    double[] totals = solution.totals()[compartment];
    double size = Math.max(totals[totals.length - 1], 0.1 * Vectors.largest(totals));
    double growthTimes = Math.max(1, solution.accuracy().growth() * solution.until());
    return misplaced == 0 ? 0 : inlandFactor * misplaced / (size * growthTimes);
  }

  public double worst(Solution solution) {
    double worst = 0;
    for (int c = 0; c < solution.totals().length; c++) {
      worst = Math.max(worst, Math.max(relative(solution, c), ofCarriedShape(solution, c)));
    }
    return worst;
  }
}
