package org.epifront.papers;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;

/**
 * Besse and Faye (2021): S′ = −τSI and I′ = τSI − ηI + λ Σ (I_w − I_v) over each vertex's
 * neighbours. Below, r = τ s0 − η, and a tree's vertices have k + 1 neighbours.
 */
public final class GraphSir {
  private GraphSir() {}

  /** The model, in {@code tau eta lambda}. */
  public static Model model() {
    return Model.of("S", "I", "R")
        .infection("S", "I", "tau * S * I")
        .flow("I", "R", "eta * I")
        .move("I", Dispersal.travel("lambda"));
  }

  /** An outbreak at the root of the tree with k = 2. */
  public static Scenario example() {
    return Scenario.of(model(), Habitat.tree(2, 100))
        .with("tau", 2)
        .with("eta", 1)
        .with("lambda", 1)
        .start("S", 0.9)
        .seed("I", 0.1, 0);
  }

  /** s∞, the susceptibles that a wave leaves behind. */
  public static double survivors(Scenario scenario) {
    double s0 = ClosedForms.susceptibles(scenario);
    double tau = scenario.parameter("tau");
    return s0 * Math.exp(-tau * ClosedForms.cumulative(s0, tau, scenario.parameter("eta")));
  }

  /** λ_c = r/(k + 1 − 2√k), beyond which nothing spreads; infinite on the lattice. */
  public static double criticalRate(Scenario scenario) {
    return growth(scenario) / leak(scenario);
  }

  /** λ_0 = r/((k − 1) ln k), at which the speed is greatest; infinite on the lattice. */
  public static double fastestRate(Scenario scenario) {
    double k = branching(scenario);
    return growth(scenario) / ((k - 1) * Math.log(k));
  }

  /** r/ln k, the speed at λ_0; infinite on the lattice. */
  public static double fastestSpeed(Scenario scenario) {
    return growth(scenario) / Math.log(branching(scenario));
  }

  /** r/W₀(r/(eλ)), to which the speed is equivalent as λ → 0. W₀ is Lambert's function. */
  public static double rareTravelSpeed(Scenario scenario) {
    double r = growth(scenario);
    double lambda = scenario.parameter("lambda");
    if (lambda == 0) {
      return 0;
    }
    // u = ln W₀(z) solves exp(u) + u = ln z, in which nothing overflows.
    double logZ = Math.log(r) - Math.log(lambda) - 1;
    double low = Math.min(logZ, 0) - 1;
    double high = Math.log(Math.max(logZ, 1)) + 1;
    return r / Math.exp(ClosedForms.root(u -> Math.exp(u) + u - logZ, low, high));
  }

  private static double growth(Scenario scenario) {
    // Only a uniform lattice or tree has a speed, so this refuses the other graphs.
    ClosedForms.given(scenario).theory().speed();
    double r = scenario.with("lambda", 0).theory().growthRate();
    if (r <= 0) {
      throw new IllegalArgumentException(
          "Nothing spreads at any rate of travel, since tau * s0 is not above eta.");
    }
    return r;
  }

  /** Gives k + 1 − 2√k, by which each unit of λ lowers the growth rate at a fixed place. */
  private static double leak(Scenario scenario) {
    double r = growth(scenario);
    return Math.max(0, 1 - scenario.with("lambda", r).theory().growthRate() / r);
  }

  private static double branching(Scenario scenario) {
    return Math.rint(Math.pow(1 + Math.sqrt(leak(scenario)), 2));
  }
}
