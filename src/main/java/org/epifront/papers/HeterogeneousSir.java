package org.epifront.papers;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;

/**
 * Ducasse: S_t = ∇·(A_S∇S) − αSI and I_t = ∇·(A_I∇I) + αSI − μI, in a bounded habitat whose
 * coefficients vary from place to place.
 */
public final class HeterogeneousSir {
  private HeterogeneousSir() {}

  /** The model with scalar diffusivities, in {@code alpha mu dS dI}. */
  public static Model model() {
    return model(Dispersal.diffusion("dS"), Dispersal.diffusion("dI"));
  }

  /** The model in {@code alpha mu}, with any movement of S and I, such as tensors. */
  public static Model model(Dispersal susceptible, Dispersal infectious) {
    return Model.of("S", "I")
        .infection("S", "I", "alpha * S * I")
        .outflow("I", "mu * I")
        .move("S", susceptible)
        .move("I", infectious);
  }

  /** An outbreak that the averaged model misses. */
  public static Scenario example() {
    return Scenario.of(model(), Habitat.line(0, 1))
        .with("alpha", "1 + 0.8 * cos(pi * x)")
        .with("mu", 1.2)
        .with("dS", 0.1)
        .with("dI", 0.01)
        .start("S", 1)
        .start("I", 0.01);
  }

  /** The growth rate's limit as dI → 0: the greatest α·mean(S0) − μ. */
  public static double growthAtRest(Scenario scenario) {
    String growth = localGrowth(scenario);
    return scenario.field(growth).max(growth);
  }

  /** The growth rate's limit as dI → ∞: the mean of α·mean(S0) − μ. */
  public static double growthWhenMixed(Scenario scenario) {
    String growth = localGrowth(scenario);
    return scenario.field(growth).mean(growth);
  }

  /** The most susceptibles that an epidemic can leave: mean(S0) − growth rate / max α. */
  public static double survivorBound(Scenario scenario) {
    double s0 = ClosedForms.susceptibles(scenario);
    double growth = Math.max(0, scenario.theory().growthRate());
    return s0 - growth / scenario.field("alpha").max("alpha");
  }

  private static String localGrowth(Scenario scenario) {
    return "alpha * " + ClosedForms.susceptibles(scenario) + " - mu";
  }
}
