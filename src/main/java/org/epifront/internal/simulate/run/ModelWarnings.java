package org.epifront.internal.simulate.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.RatesPerHead;

/** Notices an epidemic that can be simulated as typed, but was probably meant otherwise. */
final class ModelWarnings {
  private ModelWarnings() {}

  static List<String> warnings(Trajectory run) {
    List<String> warnings = new ArrayList<>();
    List<String> infected = run.bindings().infected().names();
    // A fixed flow among the healthy is ordinary, as with so many doses a day.
    RatesPerHead.doubt(run.bindings(), flow -> flow.infection() || infected.contains(flow.from()))
        .ifPresent(warnings::add);
    ModelSpec model = run.bindings().model();
    boolean nobody =
        infected.stream()
            .flatMapToDouble(c -> Arrays.stream(run.solution().totals()[model.indexOf(c)]))
            .allMatch(total -> total == 0);
    boolean seeded =
        run.bindings().scenario().seeds().stream()
            .anyMatch(s -> infected.contains(s.compartment()));
    if (nobody && seeded) {
      warnings.add("Nobody is ever infected, as the seed is 0. Its amount comes before its place.");
    }
    return warnings;
  }
}
