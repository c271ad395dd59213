package org.epifront.internal.study.fit;

import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.GridChoice;
import org.epifront.internal.spec.discrete.Scales;

/**
 * A grid and a tolerance that stay put while parameters move. The automatic ones jump, which would
 * spoil the differences from which a fit takes its slopes.
 */
record FixedNumerics(Resolution grid, Accuracy accuracy) {
  private static final double SEARCH_TOLERANCE = 1e-5;
  private static final double GRID_TOLERANCE = 1e-6;
  private static final double GRAPH_TOLERANCE = 1e-8;

  /** For a fit that simulates nothing. */
  static final FixedNumerics UNUSED = new FixedNumerics(Resolution.GIVEN, new Accuracy(1, 1));

  /** Good enough to find the valley. */
  static FixedNumerics rough(ScenarioSpec scenario, double until) {
    Bindings bindings = Bindings.of(scenario);
    Scales scales = Scales.of(bindings, until);
    return new FixedNumerics(
        new GridChoice(bindings, scales).first(), new Accuracy(SEARCH_TOLERANCE, scales.growth()));
  }

  /** The grid on which an ordinary run settled, with tighter steps. */
  static FixedNumerics fine(Trajectory pilot) {
    Accuracy ordinary = pilot.solution().accuracy();
    double tight = pilot.bindings().habitat().isContinuous() ? GRID_TOLERANCE : GRAPH_TOLERANCE;
    return new FixedNumerics(
        pilot.problem().resolution(),
        new Accuracy(Math.min(tight, ordinary.tolerance()), ordinary.growth()));
  }
}
