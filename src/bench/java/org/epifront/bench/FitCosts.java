package org.epifront.bench;

import java.util.Map;
import java.util.function.Supplier;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.epifront.study.Fit;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** What a fit and its posterior cost. Its twin in Python is posterior_scipy.py. */
final class FitCosts {
  private static final double MEAN_GAMMA = 0.4763607;
  private static final Table SCHOOL =
      Table.create(
          IntColumn.indexColumn("day", 14, 1),
          IntColumn.create("in_bed", 3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4));

  private FitCosts() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    all.put("posterior-first", FitCosts::once);
    all.put("posterior", () -> Timing.fastest(Timing.WARM_SECONDS, FitCosts::meanGamma));
  }

  private static Timing once() {
    long start = System.nanoTime();
    meanGamma();
    return Timing.of((System.nanoTime() - start) / 1e9);
  }

  private static double meanGamma() {
    Model sir =
        Model.of("S", "I").infection("S", "I", "beta * S * I / 763").outflow("I", "gamma * I");
    double mean =
        Fit.of(Scenario.of(sir, Habitat.point()).start("S", 762).start("I", 1))
            .free("beta", 0.1, 5)
            .free("gamma", 0.05, 2)
            .toTotals(SCHOOL, "day", "I", "in_bed")
            .poisson()
            .run()
            .posterior(8000)
            .mean("gamma");
    if (Math.abs(mean / MEAN_GAMMA - 1) > 3e-3) {
      throw new IllegalStateException("The posterior mean is wrong: " + mean);
    }
    return mean;
  }
}
