package org.epifront.notebook;

import java.util.List;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.ColumnTypes;
import org.epifront.internal.support.Progress;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Run;

/** Loads the compiler, the fonts and the tables while the user reads or types. */
final class WarmUp {
  private WarmUp() {}

  static void start() {
    ColumnTypes.load();
    Thread thread = new Thread(() -> Progress.silently(WarmUp::run), "epifront-warm-up");
    thread.setDaemon(true);
    // If it fails, the user's own first cell will fail too, and say why.
    thread.setUncaughtExceptionHandler((failed, error) -> {});
    thread.start();
  }

  private static List<Output> run() {
    Model sis =
        Model.of("S", "I")
            .infection("S", "I", "r * S * I")
            .flow("I", "S", "I")
            .move("I", Dispersal.diffusion(1));
    Run run =
        Scenario.of(sis, Habitat.line(-60, 60))
            .with("r", 2)
            .start("S", 1)
            .start("I", "exp(-x^2)")
            .simulate(10);
    Outputs.of(run.animate());
    Outputs.of(run);
    Outputs.of(run.last());
    // A second time lets the JIT see the code, and the first cell need not wait for the rest.
    Outputs.of(run.animate());
    return Outputs.of(run.compare());
  }
}
