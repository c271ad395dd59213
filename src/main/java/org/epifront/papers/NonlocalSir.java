package org.epifront.papers;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;

/**
 * Guo, Poh and Shimojo (2019): births and deaths at the rate μ, the incidence βSI/(1 + αI),
 * recovery at the rate σ, and jumps d(J∗c − c) of each compartment c.
 */
public final class NonlocalSir {
  private NonlocalSir() {}

  /** The model with one kernel for all, in {@code d1 d2 d3 beta alpha mu sigma}. */
  public static Model model(DispersalKernel kernel) {
    return model(kernel, kernel, kernel);
  }

  /** The model with a kernel for each of S, I and R. */
  public static Model model(DispersalKernel s, DispersalKernel i, DispersalKernel r) {
    return moving(Dispersal.jumps("d1", s), Dispersal.jumps("d2", i), Dispersal.jumps("d3", r));
  }

  /** The variant (4.1), in which d1, d2 and d3 are diffusivities. */
  public static Model localModel() {
    return moving(Dispersal.diffusion("d1"), Dispersal.diffusion("d2"), Dispersal.diffusion("d3"));
  }

  /** Gaussian jumps on a line, with R0 = 2. */
  public static Scenario example() {
    return Scenario.of(model(DispersalKernel.gaussian(1)), Habitat.line(-400, 400))
        .with("d1", 1)
        .with("d2", 1)
        .with("d3", 1)
        .with("beta", 2)
        .with("mu", 0.2)
        .with("sigma", 0.8)
        .with("alpha", 0.5)
        .start("S", 1)
        .start("I", "0.1 * exp(-x^2)");
  }

  /**
   * Lemma 2.1: I never exceeds the greater of its start and this, (β − γ)/(αγ) with γ = μ + σ. It
   * is infinite for α = 0.
   */
  public static double infectiousBound(Scenario scenario) {
    double excess = ClosedForms.given(scenario).parameter("beta - mu - sigma");
    return excess <= 0 ? 0 : excess / scenario.parameter("alpha * (mu + sigma)");
  }

  /** The endemic I, μ(β − γ)/(γ(β + αμ)); 0 if R0 is at most 1. */
  public static double endemicInfectious(Scenario scenario) {
    return Math.max(
        0,
        ClosedForms.given(scenario)
            .parameter("mu * (beta - mu - sigma) / ((mu + sigma) * (beta + alpha * mu))"));
  }

  private static Model moving(Dispersal s, Dispersal i, Dispersal r) {
    return Model.of("S", "I", "R")
        .inflow("S", "mu")
        .outflow("S", "mu * S")
        .infection("S", "I", "beta * S * I / (1 + alpha * I)")
        .flow("I", "R", "sigma * I")
        .outflow("I", "mu * I")
        .outflow("R", "mu * R")
        .move("S", s)
        .move("I", i)
        .move("R", r);
  }
}
