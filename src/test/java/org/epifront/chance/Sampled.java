package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.support.Facades;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.Estimate;
import org.epifront.simulation.RunOptions;

/** What the tests of chance share. */
final class Sampled {
  static final Model SIR =
      Model.of("S", "I", "R")
          .infection("S", "I", "beta * S * I / n")
          .named("cases")
          .flow("I", "R", "I");

  private Sampled() {}

  static RunOptions until(double time) {
    return RunOptions.until(time).randomSeed(7);
  }

  /** An epidemic with R0 = 2 among so many susceptibles. */
  static Scenario town(double people, double cases) {
    return Scenario.of(SIR, Habitat.point())
        .with("beta", 2)
        .with("n", people)
        .start("S", "n")
        .start("I", cases);
  }

  /**
   * Asserts that the truth lies within four standard errors, and that those are small enough to
   * show a bias.
   */
  static void covers(Estimate estimate, double truth, double largestShare) {
    assertThat(estimate.value()).isCloseTo(truth, within(4 * estimate.error()));
    assertThat(estimate.error()).isLessThan(largestShare * truth);
  }

  /** Gives each replicate's total at the end. */
  static double[] ends(Ensemble many, String name) {
    Outcomes outcomes = Facades.open(many);
    return outcomes.at(name, outcomes.recipe().until());
  }
}
