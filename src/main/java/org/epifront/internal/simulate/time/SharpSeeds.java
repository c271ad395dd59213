package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * Takes the variance of h²/4 out of a seed that is spread over cells. It would give the front a
 * head start of second order, and so ask for a far finer grid than the stencil does. What is left
 * has small negative lobes, as the stencil's own undershoots are, which diffusion soon fills.
 */
final class SharpSeeds {
  /** In widths of the front. On longer cells the lobes would grow before they are filled. */
  private static final double LONGEST_CELL = 1.3;

  /** Past either limit the sharpening fades by this factor, so that no result jumps in a fit. */
  private static final double FADING = 1.4;

  /** On cells this short the head start hardly matters. */
  private static final double SHORT_CELL = 0.125;

  /**
   * Of all who live in a cell, and judged on short cells. A seed is so sharpened alike on every
   * coarser grid, as an estimate from two grids needs.
   */
  private static final double DEEPEST_LOBE = 0.25;

  private SharpSeeds() {}

  /** Gives a run's state at time 0 with those of its seeds sharpened that can be. */
  static double[][] in(Discretisation problem, double[][] start, double growth) {
    Bindings bindings = problem.bindings();
    Mesh mesh = problem.mesh();
    double[][] sharp = start.clone();
    double[] spread = new double[bindings.scenario().seeds().isEmpty() ? 0 : mesh.size()];
    for (ScenarioSpec.Seed seed : bindings.scenario().seeds()) {
      double reach = Math.sqrt(leastDiffusivity(bindings, seed.compartment()) / growth);
      double cell = reach > 0 && seed.place() == null ? mesh.spacing().largest() / reach : 0;
      if (cell == 0 || share(cell / LONGEST_CELL) == 0) {
        continue;
      }
      int c = bindings.model().indexOf(seed.compartment());
      double amount = bindings.constant(seed.amount(), "the amount of a seed");
      Footprint cells = mesh.seed(seed.point());
      cells.add(mesh, spread, amount);
      // The deepest lobes are those of a seed midway between the cells' centres.
      double side = Math.min(SHORT_CELL, cell) * reach;
      double depth = amount / (bindings.habitat().isPlane() ? 32 * side * side : 16 * side);
      Footprint lobes = mesh.sharpening(seed.point());
      double share = 1;
      for (int place : lobes.places()) {
        // An event at time 0 may have moved the seed, and its lobes alone would start an epidemic.
        boolean present = start[c][place] >= (1 - 1e-9) * spread[place];
        double room = DEEPEST_LOBE * people(problem, start, place);
        share = Math.min(share, present && room > 0 ? share(depth / room) : 0);
      }
      if (share > 0) {
        sharp[c] = sharp[c] == start[c] ? start[c].clone() : sharp[c];
        lobes.add(mesh, sharp[c], share * share(cell / LONGEST_CELL) * amount);
      }
      Arrays.stream(cells.places()).forEach(place -> spread[place] = 0);
    }
    return sharp;
  }

  /** Gives how much of the sharpening is left at some multiple of a limit. */
  private static double share(double ofLimit) {
    double left = Math.max(0, Math.min(1, (FADING - ofLimit) / (FADING - 1)));
    return left * left * (3 - 2 * left);
  }

  /** Gives 0 unless a compartment diffuses alike everywhere and at all times. */
  private static double leastDiffusivity(Bindings bindings, String compartment) {
    if (!bindings.habitat().isContinuous() || bindings.model().isOnRoad(compartment)) {
      return 0;
    }
    double sum = 0;
    for (var movement : bindings.movements(compartment)) {
      List<Formula> tensor = movement.diffusivity();
      if (!tensor.isEmpty()
          && bindings.expand(tensor.get(0)) instanceof Expr.Num xx
          && bindings.expand(tensor.get(bindings.habitat().isPlane() ? 2 : 0))
              instanceof Expr.Num yy) {
        sum += Math.min(xx.value(), yy.value());
      }
    }
    return sum;
  }

  private static double people(Discretisation problem, double[][] state, int place) {
    return problem.model().inField().stream()
        .mapToDouble(name -> state[problem.model().indexOf(name)][place])
        .sum();
  }
}
