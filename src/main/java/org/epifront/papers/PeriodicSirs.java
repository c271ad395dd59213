package org.epifront.papers;

import java.util.ArrayList;
import java.util.List;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Snapshot;

/**
 * Ducasse and Laborde (2024): S_t = dΔS − αSI + λR, I_t = dΔI + αSI − μI and R_t = dΔR + μI − λR,
 * with α, μ and λ periodic. Below, γ* = α·mean(S0) − μ. The upper speed is the theory's own.
 */
public final class PeriodicSirs {
  private static final int MOST_ITERATES = 12;

  private PeriodicSirs() {}

  /** The model, in {@code d alpha mu lambda}. */
  public static Model model() {
    return diffusing(List.of("S", "I", "R"))
        .infection("S", "I", "alpha * S * I")
        .flow("I", "R", "mu * I")
        .flow("R", "S", "lambda * R");
  }

  /** A line with a contact rate of period 1, and waning above the paper's bound. */
  public static Scenario example() {
    return Scenario.of(model(), Habitat.line(-80, 80).period(1))
        .with("d", 0.05)
        .with("alpha", "3 + cos(2 * pi * x)")
        .with("mu", 1)
        .with("lambda", 6)
        .start("S", 1)
        .start("I", "0.1 * exp(-x^2)");
  }

  /**
   * The first steps of the T∘A∘Z iteration, up to 12, as the compartments I1, R1, I2, R2 and so on:
   * I1 is Ī, R1 is R̄ and I2 is I̲. The odd ones fall, and the even ones rise, to the endemic
   * state.
   */
  public static Snapshot iterates(Scenario scenario, int count) {
    if (count < 1 || count > MOST_ITERATES) {
      throw new IllegalArgumentException(
          "Ask for 1 to " + MOST_ITERATES + " iterates, not " + count + ".");
    }
    return chain(scenario, count).theory().diseaseFree();
  }

  /** w_*, along x. */
  public static double lowerSpeed(Scenario scenario) {
    return lowerSpeed(scenario, 0);
  }

  /** w_*: the Freidlin–Gärtner speed for the growth rate γ* − αR̄. */
  public static double lowerSpeed(Scenario scenario, double degrees) {
    return chain(scenario, 1).theory().speed(degrees);
  }

  /** Λ0 of (1.15): for min λ above it, the solution is proved to reach the endemic state. */
  public static double waningBound(Scenario scenario) {
    Range room = room(scenario);
    Range alpha = Range.of(scenario, "alpha");
    return Range.of(scenario, "mu").max()
        * room.max()
        / room.min()
        * (alpha.max() / alpha.min() + 1);
  }

  /** C_TAZ, the paper's Lipschitz bound on T∘A∘Z; infinite where that bound does not hold. */
  public static double contraction(Scenario scenario) {
    Range room = room(scenario);
    Range alpha = Range.of(scenario, "alpha");
    double margin = room.min() - Range.of(scenario, "mu / lambda").max() * room.max();
    return margin <= 0
        ? Double.POSITIVE_INFINITY
        : alpha.max()
            * room.max()
            * Range.of(scenario, "mu").max()
            / (alpha.min() * Range.of(scenario, "lambda").min() * margin);
  }

  /** Corollary 1.3: the endemic I for constant coefficients, λ(αS0 − μ)/(α(λ + μ)). */
  public static double homogeneousEndemic(Scenario scenario) {
    return Math.max(
        0,
        scenario.parameter(
            "lambda * (alpha * "
                + ClosedForms.susceptibles(scenario)
                + " - mu) / (alpha * (lambda + mu))"));
  }

  /** Corollary 1.3: w_* for constant coefficients, 2√(d(αS0 − μ)(1 − μ/λ)). */
  public static double homogeneousLowerSpeed(Scenario scenario) {
    double growth =
        Math.max(0, scenario.parameter("alpha * " + ClosedForms.susceptibles(scenario) + " - mu"));
    return 2 * Math.sqrt(growth * Math.max(0, scenario.parameter("d * (1 - mu / lambda)")));
  }

  private record Range(double min, double max) {
    static Range of(Scenario scenario, String formula) {
      Snapshot field = scenario.field(formula);
      return new Range(field.min(formula), field.max(formula));
    }
  }

  /** Gives the range of γ* over α. */
  private static Range room(Scenario scenario) {
    Range room = Range.of(scenario, ClosedForms.susceptibles(scenario) + " - mu / alpha");
    if (room.min() <= 0) {
      throw new IllegalArgumentException(
          "The paper's bounds mean nothing here: they need alpha * mean(S0) - mu to be positive"
              + " everywhere.");
    }
    return room;
  }

  /**
   * Builds a model whose disease-free state holds the iterates, each a logistic population that the
   * one before crowds out, and whose infection is crowded out by the last.
   */
  private static Scenario chain(Scenario scenario, int count) {
    List<String> names = new ArrayList<>(List.of("S", "I", "R"));
    for (int n = 1; n <= count; n++) {
      names.addAll(List.of("I" + n, "R" + n));
    }
    Model model =
        diffusing(names)
            .infection("S", "I", "alpha * S * I")
            .outflow("I", "(mu + alpha * R" + count + ") * I");
    for (int n = 1; n <= count; n++) {
      String i = "I" + n;
      String crowding = n == 1 ? i : "(" + i + " + R" + (n - 1) + ")";
      model =
          model
              .inflow(i, "alpha * S * " + i)
              .outflow(i, "alpha * " + crowding + " * " + i)
              .flow(i, "R" + n, "mu * " + i)
              .outflow("R" + n, "lambda * R" + n);
    }
    double s0 = ClosedForms.susceptibles(scenario);
    Scenario chained = scenario.using(model);
    for (int n = 1; n <= count; n++) {
      chained = chained.start("I" + n, s0);
    }
    return chained;
  }

  private static Model diffusing(List<String> names) {
    Model model = Model.of(names.toArray(String[]::new));
    for (String name : names) {
      model = model.move(name, Dispersal.diffusion("d"));
    }
    return model;
  }
}
