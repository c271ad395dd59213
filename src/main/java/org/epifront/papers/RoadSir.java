package org.epifront.papers;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Berestycki, Roquejoffre and Rossi (2020): S_t = −βSI and I_t = dΔI + βSI − αI in a field, beside
 * a road on which T_t = D T_xx + νI − μT.
 */
public final class RoadSir {
  private RoadSir() {}

  /** The model, in {@code beta alpha d D mu nu}. */
  public static Model model() {
    return Model.of("S", "I")
        .infection("S", "I", "beta * S * I")
        .outflow("I", "alpha * I")
        .move("I", Dispersal.diffusion("d"))
        .road("I", "T", "D", "nu", "mu");
  }

  /** R0 = 2 beside a road with D = 10 d. */
  public static Scenario example() {
    return Scenario.of(model(), Habitat.halfPlane(-40, 40, 16))
        .with("beta", 2)
        .with("alpha", 1)
        .with("d", 1)
        .with("D", 10)
        .with("mu", 1)
        .with("nu", 1)
        .start("S", 1)
        .start("I", "0.5 * exp(-x^2 - y^2)");
  }

  /** v*, the time integral of I far from the seed: the largest zero of S0(1 − e^(−βv)) − αv. */
  public static double farCumulative(Scenario scenario) {
    return ClosedForms.cumulative(
        ClosedForms.susceptibles(scenario),
        scenario.parameter("beta"),
        scenario.parameter("alpha"));
  }

  /** The rate a at which v∞ − v* decays along the road: Da² = μdb/(db + ν), a² + b² = −f′(v*)/d. */
  public static double tailDecay(Scenario scenario) {
    double s0 = ClosedForms.susceptibles(scenario);
    double beta = scenario.parameter("beta");
    double alpha = scenario.parameter("alpha");
    double d = scenario.parameter("d");
    double road = scenario.parameter("D");
    double mu = scenario.parameter("mu");
    double nu = scenario.parameter("nu");
    if (!(d > 0 && road > 0 && mu > 0 && nu > 0)) {
      throw new IllegalArgumentException("The tail's decay needs positive d, D, mu and nu.");
    }
    double free =
        Math.sqrt(
            Math.max(
                    0,
                    alpha - beta * s0 * Math.exp(-beta * ClosedForms.cumulative(s0, beta, alpha)))
                / d);
    return free == 0
        ? 0
        : ClosedForms.root(
            a -> {
              double b = Math.sqrt(Math.max(0, free * free - a * a));
              return road * a * a - mu * d * b / (d * b + nu);
            },
            0,
            free);
  }

  /**
   * The reduced parameters of section 6, in one row: R0, D/d, μ/α, ν/√(dα), w = 2√(R0 − 1), lambda
   * and rho. The paper prints ν/α for the fourth, which is not dimensionless.
   */
  public static Table reduced(Scenario scenario) {
    double r0 = ClosedForms.susceptibles(scenario) * scenario.parameter("beta / alpha");
    if (!(r0 > 1)) {
      throw new IllegalArgumentException("The reduced parameters need R0 above 1, not " + r0 + ".");
    }
    double w = 2 * Math.sqrt(r0 - 1);
    double mu = scenario.parameter("mu / alpha");
    double nu = scenario.parameter("nu / sqrt(d * alpha)");
    return Table.create(
        "reduced parameters",
        DoubleColumn.create("R0", r0),
        DoubleColumn.create("D", scenario.parameter("D / d")),
        DoubleColumn.create("mu", mu),
        DoubleColumn.create("nu", nu),
        DoubleColumn.create("w", w),
        DoubleColumn.create("lambda", mu / (nu * w)),
        DoubleColumn.create("rho", w / nu));
  }

  /** ω(λ): the limit of the speed over √(D/d) times that without the road, as D → ∞ and R0 → 1. */
  public static double limitSpeed(double lambda) {
    if (!(lambda >= 0) || Double.isInfinite(lambda)) {
      throw new IllegalArgumentException(
          "lambda must be finite and not negative, not " + lambda + ".");
    }
    // System (6.6) gives wa = 1/4 + b² and a² = wa + λb, so w is a function of b alone.
    return ClosedForms.minimum(b -> (0.25 + b * b) / Math.sqrt(0.25 + b * b + lambda * b), 0, 0.5);
  }
}
