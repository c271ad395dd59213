package org.epifront.bench;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.RunOptions;

/**
 * What whole people cost: one exact event, on few places and on many, and an ensemble with leaps.
 */
final class ChanceCosts {
  private static final double CITY = 1e7;
  private static final double FINAL_SIZE = 0.796812;
  private static final double HOPS = 1e7;
  private static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "2 * S * I / n").flow("I", "R", "I");

  private ChanceCosts() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    all.put("events", ChanceCosts::event);
    all.put("chance-places", () -> hop(10_000).over(hop(100)));
    all.put("chance-million", () -> hop(1_000_000).over(hop(100)));
    all.put(
        "chance-city",
        () ->
            Timing.fastest(
                Timing.WARM_SECONDS,
                () -> city(2).ensemble(1000, options(80)).mean("R", 80).value()));
  }

  private static RunOptions options(double until) {
    return RunOptions.until(until).randomSeed(1);
  }

  private static Scenario city(double cases) {
    return Scenario.of(SIR, Habitat.point()).with("n", CITY).start("S", "n").start("I", cases);
  }

  /** Gives nanoseconds. Its twin in Python is events_rebop.py. */
  private static Timing event() {
    Timing whole =
        Timing.fastest(
            Timing.WARM_SECONDS,
            () -> city(100).ensemble(1, options(80).exact().threads(1)).mean("R", 80).value());
    double recovered = whole.values().get(0);
    if (Math.abs(recovered / CITY / FINAL_SIZE - 1) > 2e-3) {
      throw new IllegalStateException("The final size is wrong: " + recovered);
    }
    return Timing.of(1e9 * whole.amount() / (2 * recovered - 100));
  }

  /**
   * Five people at each site of a ring hop at the rate 2. A run of no length shows what is set-up.
   */
  private static Timing hop(int places) {
    Scenario ring =
        Scenario.of(
                Model.of("u").move("u", Dispersal.travel(1)), Habitat.lattice(1, places).wrapped())
            .start("u", 5);
    DoubleUnaryOperator seconds =
        until ->
            Timing.fastest(
                    Timing.WARM_SECONDS / 2,
                    () -> ring.ensemble(1, options(until).every(until).exact().threads(1)).size())
                .amount();
    return Timing.of(
        (seconds.applyAsDouble(HOPS / (10.0 * places)) - seconds.applyAsDouble(1e-12)) / HOPS);
  }
}
