package org.epifront.study;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;

/** What the tests of studies share. */
public final class Outbreaks {
  static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "gamma * I");

  /** R0 = beta / gamma, and the speed is 2 sqrt(d (beta − gamma)). */
  public static final Scenario LINE =
      Scenario.of(SIR.move("I", Dispersal.diffusion("d")), Habitat.line(-40, 40))
          .with("beta", 2)
          .with("gamma", 1)
          .with("d", 1)
          .start("S", 1)
          .start("I", "0.1 * exp(-x^2)");

  private Outbreaks() {}

  /** Waits for a condition; the limit only keeps a broken test from hanging. */
  public static void await(Callable<Boolean> condition) throws Exception {
    Instant limit = Instant.now().plus(Duration.ofMinutes(5));
    while (!condition.call()) {
      if (Instant.now().isAfter(limit)) {
        throw new AssertionError("The awaited condition never came.");
      }
      Thread.sleep(10);
    }
  }
}
