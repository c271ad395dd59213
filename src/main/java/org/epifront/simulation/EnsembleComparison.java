package org.epifront.simulation;

import org.epifront.internal.simulate.ensemble.LargeOutbreaks;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.simulate.measure.RandomFront;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.Analysis;
import tech.tablesaw.api.Table;

/** Sets an ensemble beside its theory. */
final class EnsembleComparison {
  private static final double STANDARD_ERRORS = 3;
  private static final String CHANCE = "chance of an outbreak";

  private final Outcomes outcomes;
  private final Analysis theory;
  private final Verdicts verdicts = new Verdicts();

  private EnsembleComparison(Outcomes outcomes) {
    this.outcomes = outcomes;
    theory = Analysis.of(outcomes.bindings().typed());
  }

  static Table of(Outcomes outcomes) {
    EnsembleComparison rows = new EnsembleComparison(outcomes);
    rows.verdicts.attempt(CHANCE, rows::chance);
    HabitatSpec habitat = outcomes.bindings().habitat();
    if (habitat.dimension() > 0
        && (habitat.periodX() > 0 || outcomes.bindings().placedDynamics().isEmpty())) {
      rows.verdicts.attempt("speed", rows::speed);
    }
    return rows.verdicts.table();
  }

  private void chance() {
    ValueWithError expected = theory.outbreakProbability();
    LargeOutbreaks large = outcomes.largeOutbreaks();
    ValueWithError seen = large.share();
    String otherwise =
        "differs: theory leaves out cases that are imported later, and needs many people at each"
            + " place";
    if (seen.value() < expected.value() && large.undecided() > seen.error()) {
      otherwise =
          Words.number(100 * large.undecided(), 2)
              + "% of the replicates are neither over nor large: run longer";
    } else if (large.borderline() > seen.error()) {
      otherwise =
          "differs: no clear gap parts small outbreaks from large, which here means over "
              + Words.number(Math.floor(large.threshold()))
              + " infections";
    }
    judge(CHANCE, expected, seen, otherwise);
  }

  private void speed() {
    ValueWithError linear =
        theory.speed(
            new RandomFront(outcomes.problem(), Double.NaN, outcomes.recipe().until()).degrees());
    ValueWithError seen = outcomes.speed(Double.NaN);
    judge(
        "speed",
        linear,
        seen,
        seen.value() < linear.value()
            ? "slower than the linear speed, as a front of whole people is; a short run adds to"
                + " that"
            : "outruns the linear speed: the front is pushed, or the grid is coarse");
  }

  private void judge(
      String quantity, ValueWithError expected, ValueWithError seen, String otherwise) {
    boolean events = !outcomes.bindings().typed().triggers().isEmpty();
    verdicts.judge(
        quantity,
        expected,
        new ValueWithError(seen.value(), STANDARD_ERRORS * seen.error()),
        events ? "differs: theory ignores events" : otherwise);
  }
}
