package org.epifront.theory;

import org.assertj.core.data.Percentage;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;

/** Models and scenarios that the tests of the theory share. */
final class Cases {
  static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "I");
  static final Model SEIR =
      Model.of("S", "E", "I", "R")
          .infection("S", "E", "beta * S * I")
          .flow("E", "I", "0.5 * E")
          .flow("I", "R", "I");
  static final Model DIFFUSING = SIR.move("I", Dispersal.diffusion(1));
  static final Model TRAVELLING = SIR.move("I", Dispersal.travel("rate"));

  /** The root of s = exp(2(s - 1)). */
  static final double SURVIVORS = 0.20318786997998;

  private Cases() {}

  static Scenario on(Model model, Habitat habitat) {
    return Scenario.of(model, habitat).with("beta", 2).start("S", 1);
  }

  static Percentage relative(double tolerance) {
    return Percentage.withPercentage(100 * tolerance);
  }
}
