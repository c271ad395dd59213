package org.epifront.bench;

import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.papers.PeriodicSirs;
import org.epifront.theory.Theory;

/** What the dearer parts of the theory cost. A copy each time, as theory is kept. */
final class TheoryCosts {
  private static final double SECONDS = 4;

  private TheoryCosts() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    Model seir =
        Model.of("S", "E", "I")
            .infection("S", "E", "2 * (1 + 0.8 * cos(2 * pi * t / 5)) * S * I")
            .flow("E", "I", "E")
            .outflow("I", "I");
    Model helping =
        Model.of("S", "I").infection("S", "I", "beta * S * I * (1 + 8 * I)").flow("I", "S", "I");
    Model staged =
        Model.of("S", "I", "R")
            .infection("S", "I", "beta * S * I")
            .flow("I", "R", "I")
            .flow("R", "S", "0.02 * R")
            .inStages(6);
    Scenario seasonal =
        Scenario.of(seir.move("I", Dispersal.diffusion(1)), Habitat.point())
            .start("S", 1)
            .repeating(5);
    Scenario pushed =
        Scenario.of(helping.move("I", Dispersal.diffusion(1)), Habitat.line(0, 200))
            .with("beta", 1.5)
            .start("S", 1);
    Scenario patchy =
        Scenario.of(
                helping.move("I", Dispersal.diffusion(1)),
                Habitat.rectangle(0, 10, 0, 10).absorbing())
            .with("beta", "2 + cos(x) * sin(y)")
            .start("S", 1);
    Model aware =
        Model.of("S", "A", "P", "I", "R")
            .infection("S", "I", "3 * S * I")
            .flow("I", "R", "I")
            .flow("S", "A", "2 * S * A")
            .flow("A", "P", "A")
            .move("A", Dispersal.diffusion(1))
            .move("I", Dispersal.diffusion(1));
    Scenario rumour =
        Scenario.of(aware, Habitat.rectangle(-10, 10, -10, 10))
            .start("S", 1)
            .start("A", "0.1 * exp(-x^2 - y^2)");
    all.put("theory-rumour", () -> timed(rumour, Theory::r0));
    all.put("theory-seasons", () -> timed(seasonal, Theory::r0));
    all.put(
        "theory-seasons-line",
        () -> timed(seasonal.on(Habitat.line(0, 10).absorbing()), Theory::r0));
    all.put("theory-pushed", () -> timed(pushed, Theory::frontSpeed));
    all.put(
        "theory-fold",
        () ->
            timed(
                pushed.on(Habitat.point()),
                theory -> theory.branch("beta", 0.1, 2).points("fold")[0]));
    all.put(
        "theory-hopf",
        () ->
            timed(
                pushed.using(staged).on(Habitat.point()),
                theory -> theory.branch("beta", 0.5, 3).points("Hopf")[0]));
    all.put(
        "theory-cell",
        () ->
            timed(
                PeriodicSirs.example(),
                theory -> theory.branch("mu", 1, 4).points("threshold")[0]));
    all.put("theory-leverage", () -> leverage(patchy));
    all.put("theory-leverage-groups", () -> leverage(GroupCosts.uneven()));
  }

  private static Timing leverage(Scenario scenario) {
    return timed(scenario, theory -> theory.leverage("beta").total("beta"))
        .over(timed(scenario, Theory::r0));
  }

  private static Timing timed(Scenario scenario, ToDoubleFunction<Theory> result) {
    return Timing.fastest(
        SECONDS, () -> result.applyAsDouble(scenario.on(scenario.habitat()).theory()));
  }
}
