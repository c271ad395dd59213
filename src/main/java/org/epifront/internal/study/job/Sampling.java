package org.epifront.internal.study.job;

import java.io.Serializable;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.simulate.ensemble.Preparation;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Require;

/**
 * The ensemble that a measure needs. Every point of a study has the same seed, so that its
 * differences are not mostly noise.
 */
public record Sampling(int replicates, double until, double tolerance, long seed, boolean exact)
    implements Serializable {
  /** Without one of the user's, a study still gives the same table each time, and can resume. */
  private static final long SEED = 1;

  public static Sampling of(int replicates, RunSettings settings) {
    return new Sampling(
        Require.count(replicates, 1, Preparation.MOST_REPLICATES, "replicates"),
        settings.until(),
        settings.tolerance(),
        settings.seed().orElse(SEED),
        settings.exact());
  }

  Outcomes run(ScenarioSpec scenario) {
    return Preparation.of(
            scenario,
            replicates,
            RunSettings.until(until)
                .withEvery(until)
                .withTolerance(tolerance)
                .withSeed(seed)
                .withExact(exact))
        .run();
  }
}
