package org.epifront.internal.study.observe;

import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.GridChoice;
import org.epifront.internal.spec.discrete.Scales;

/**
 * A grid and a tolerance that stay put while parameters move. The automatic ones jump, which would
 * spoil the differences from which a fit takes its slopes.
 */
public record FixedNumerics(Resolution grid, Accuracy accuracy) {
  private static final double SEARCH_TOLERANCE = 1e-5;
  private static final double GRID_TOLERANCE = 1e-6;
  private static final double GRAPH_TOLERANCE = 1e-8;

  /** For a fit that simulates nothing. */
  public static final FixedNumerics UNUSED =
      new FixedNumerics(Resolution.GIVEN, new Accuracy(1, 1));

  /** The search on a scenario that is compiled once needs no grid. */
  public static final FixedNumerics ROUGH_STEPS =
      new FixedNumerics(Resolution.GIVEN, new Accuracy(SEARCH_TOLERANCE, Double.NaN));

  /** Gives the accuracy, with the scenario's own rate of growth if it had none. */
  Accuracy accuracyFor(Discretisation problem, double until) {
    return Double.isNaN(accuracy.growth())
        ? new Accuracy(accuracy.tolerance(), Scales.of(problem.bindings(), until).growth())
        : accuracy;
  }

  /** A posterior takes no differences, so its steps may be longer. */
  public FixedNumerics forSampling() {
    return new FixedNumerics(
        grid, new Accuracy(Math.max(accuracy.tolerance(), GRID_TOLERANCE), accuracy.growth()));
  }

  /** Good enough to find the valley. */
  public static FixedNumerics rough(ScenarioSpec scenario, double until) {
    Bindings bindings = Bindings.of(scenario);
    Scales scales = Scales.of(bindings, until);
    return new FixedNumerics(
        new GridChoice(bindings, scales).first(), new Accuracy(SEARCH_TOLERANCE, scales.growth()));
  }

  /** The grid on which an ordinary run settled, with tighter steps. */
  public static FixedNumerics fine(Trajectory pilot) {
    Accuracy ordinary = pilot.solution().accuracy();
    double tight = pilot.bindings().habitat().isContinuous() ? GRID_TOLERANCE : GRAPH_TOLERANCE;
    return new FixedNumerics(
        pilot.problem().resolution(),
        new Accuracy(Math.min(tight, ordinary.tolerance()), ordinary.growth()));
  }
}
