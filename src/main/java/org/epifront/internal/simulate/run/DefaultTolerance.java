package org.epifront.internal.simulate.run;

import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.GridChoice;

/** Aims the error of one step at what is promised of the whole run. */
final class DefaultTolerance {
  /** For steps that no second run vouches for. At twice this an even epidemic can miss 1e-3. */
  static final double UNCHECKED = 1e-4;

  private static final double CHECKED = 5e-4;
  private static final double TIGHTEST = 2e-5;

  /** For a whole run, as errors add up over the factors of e by which values rise and fall. */
  private static final double OVER_ALL_GROWTH_TIMES = 5e-3;

  /** Digits cost little on so many places, where each group at a place counts as one. */
  private static final int SMALL_GRAPH = 5000;

  private static final double ON_A_SMALL_GRAPH = 1e-7;

  /** Groups that are typed out one by one are told by their number of compartments. */
  private static final int COMPARTMENTS_PER_GROUP = 5;

  private DefaultTolerance() {}

  static double of(GridChoice choice, Resolution grid, double until) {
    Bindings bindings = choice.bindings();
    HabitatSpec habitat = bindings.habitat();
    if (habitat.isContinuous()) {
      return habitat.spacing().isFixed() || choice.scales().widthsCarried() > 0
          ? unchecked(choice)
          : CHECKED;
    }
    double groups =
        Math.max(
            bindings.expansion().groups().count(),
            (double) bindings.model().compartments().size() / COMPARTMENTS_PER_GROUP);
    if (habitat.shape().places(grid) * groups <= SMALL_GRAPH) {
      return ON_A_SMALL_GRAPH;
    }
    double aimed = OVER_ALL_GROWTH_TIMES / (choice.scales().growth() * until);
    return Math.max(TIGHTEST, Math.min(aimed, UNCHECKED));
  }

  /** The steps' errors add up all the way that a shape is carried. */
  static double unchecked(GridChoice choice) {
    return UNCHECKED / Math.min(1e3, Math.max(1, choice.scales().widthsCarried()));
  }
}
