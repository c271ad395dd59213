package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Footprint;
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
  private static final double LONGEST_CELL = 1.5;

  /** Of all who live in a cell. Rates are about linear over so small a lobe. */
  private static final double DEEPEST_LOBE = 0.1;

  private SharpSeeds() {}

  /** Gives a run's state at time 0 with those of its seeds sharpened that can be. */
  static double[][] in(Discretisation problem, double[][] start, double growth) {
    Bindings bindings = problem.bindings();
    if (!(problem.mesh() instanceof Grid grid)
        || !bindings.habitat().isContinuous()
        || !bindings.habitat().shape().isCartesian()
        || grid.mask() != null
        || !grid.highOrder()) {
      return start;
    }
    double[][] sharp = start.clone();
    for (ScenarioSpec.Seed seed : bindings.scenario().seeds()) {
      String name = seed.compartment();
      double reach = Math.sqrt(leastDiffusivity(bindings, name) / growth);
      if (seed.place() != null || !(grid.spacing().largest() <= LONGEST_CELL * reach)) {
        continue;
      }
      int c = bindings.model().indexOf(name);
      Footprint spread = grid.seed(seed.point());
      double density = bindings.constant(seed.amount(), "the amount of a seed") / grid.volume(0);
      double[] values = sharpened(grid, sharp[c], spread, density);
      if (isIntact(start[c], spread, density) && isShallow(problem, start, values)) {
        sharp[c] = values;
      }
    }
    return sharp;
  }

  /** Gives 0 unless a compartment diffuses alike everywhere and at all times. */
  private static double leastDiffusivity(Bindings bindings, String compartment) {
    if (bindings.model().isOnRoad(compartment)) {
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

  /** Subtracts an eighth of the seed's second differences. */
  private static double[] sharpened(Grid grid, double[] values, Footprint spread, double density) {
    double[] sharp = values.clone();
    for (int k = 0; k < spread.places().length; k++) {
      int place = spread.places()[k];
      double share = density * spread.weights()[k] / 8;
      for (int side = 0; side < 2 * grid.dimension(); side++) {
        int step = side % 2 == 0 ? 1 : -1;
        int column = grid.column(place) + (side < 2 ? step : 0);
        sharp[grid.place(column, grid.row(place) + (side < 2 ? 0 : step))] -= share;
        sharp[place] += share;
      }
    }
    return sharp;
  }

  /** An event at time 0 may have moved the seed, and its lobes alone would start an epidemic. */
  private static boolean isIntact(double[] values, Footprint spread, double density) {
    double[] deposit = new double[values.length];
    for (int k = 0; k < spread.places().length; k++) {
      deposit[spread.places()[k]] += density * spread.weights()[k];
    }
    return Arrays.stream(spread.places()).allMatch(p -> values[p] >= (1 - 1e-9) * deposit[p]);
  }

  private static boolean isShallow(Discretisation problem, double[][] start, double[] values) {
    for (int place = 0; place < values.length; place++) {
      int at = place;
      if (values[at] < 0
          && -values[at]
              > DEEPEST_LOBE
                  * problem.model().inField().stream()
                      .mapToDouble(name -> start[problem.model().indexOf(name)][at])
                      .sum()) {
        return false;
      }
    }
    return true;
  }
}
