package org.epifront.bench;

import static org.epifront.bench.Timing.WARM_SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import tech.tablesaw.api.DoubleColumn;

/** Whole runs that the peers make too. Only the plane's variations choose anything. */
final class Races {
  /** The grid of plane_numba.py. */
  private static final int NUMBA_CELLS = 169;

  /** Many groups, or a sweep on every core, keep the JIT short of a core for longer. */
  private static final double SLOW_WARM_SECONDS = 3 * WARM_SECONDS;

  private static final String DEFAULTS = "defaults";

  private Races() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    all.put("plane", () -> plane(DEFAULTS, Workloads.PLANE, RunOptions::until));
    all.put(
        "plane-grid",
        () ->
            plane(
                "defaults on " + NUMBA_CELLS + "² cells",
                Workloads.PLANE.spacing(200.0 / NUMBA_CELLS),
                RunOptions::until));
    all.put(
        "plane-twins",
        () ->
            plane(
                "spacing 1.2, tolerance 0.01",
                Workloads.PLANE.spacing(1.2),
                time -> RunOptions.until(time).tolerance(1e-2).every(time)));
    all.put("road", () -> race("road", Races::road));
    all.put("jumps", () -> race("jumps", Races::jumps));
    all.put("network", Races::network);
    all.put("ages", () -> race("ages", DEFAULTS, SLOW_WARM_SECONDS, Races::grouped));
    all.put(
        "ages-typed", () -> race("ages", "defaults, typed out", SLOW_WARM_SECONDS, Races::typed));
    all.put("r0", () -> race("r0", Races::r0));
    all.put("lines", Races::lines);
  }

  private static Timing plane(String setup, Habitat habitat, DoubleFunction<RunOptions> until) {
    return race(
        "plane",
        setup,
        WARM_SECONDS,
        v -> {
          Scenario plane =
              v.into(Workloads.plane(habitat), "beta", "gamma", "d")
                  .start("I", v.seed(v.get("seed"), true));
          return () -> infected(plane.simulate(until.apply(v.get("until"))));
        });
  }

  private static DoubleSupplier road(Variant v) {
    Scenario road =
        v.into(Workloads.road(Habitat.halfPlane(-400, 400, 20)), "beta", "mu", "nu")
            .start("I", v.seed(0.5, true));
    return () -> infected(road.simulate(v.get("until")));
  }

  private static DoubleSupplier jumps(Variant v) {
    Scenario jumps =
        v.into(Workloads.jumps(Habitat.line(-400, 400)), "beta", "alpha")
            .start("I", v.seed(v.get("seed"), false));
    return () -> jumps.simulate(v.get("until")).last().total("R");
  }

  private static Timing network() {
    Habitat places = Workloads.places();
    return race(
        "network",
        v -> {
          Scenario network =
              v.into(Workloads.network(places, v.get("travel"), v.get("seed")), "beta");
          return () -> infected(network.simulate(v.get("until")));
        });
  }

  private static DoubleSupplier grouped(Variant v) {
    Scenario ages = v.into(AgeModel.seeded(v.get("seed"), AgeModel.PLACES), "beta", "travel");
    return () -> ages.simulate(v.get("until")).last().total("D");
  }

  private static DoubleSupplier typed(Variant v) {
    Scenario ages = v.into(AgeModel.typedOut(v.get("seed"), AgeModel.PLACES), "beta", "travel");
    return () ->
        AgeModel.ofAllAges("D").mapToDouble(ages.simulate(v.get("until")).last()::total).sum();
  }

  private static DoubleSupplier r0(Variant v) {
    return () -> Workloads.heterogeneousPlane(v.get("d"), v.get("slope")).theory().r0();
  }

  /** The variants are three of the thousand. */
  private static Timing lines() {
    Sweep sweep =
        Sweep.over(Workloads.line(Workloads.LINE))
            .varyLinear("beta", 1.5, 2.5, 1000)
            .measure(Measure.of("infected", point -> infected(point.simulate(40))));
    List<Integer> rows =
        Variant.of("lines").stream()
            .map(v -> (int) Math.round(999 * (v.get("beta") - 1.5)))
            .toList();
    return Timing.fastest(
        SLOW_WARM_SECONDS,
        DEFAULTS,
        () -> {
          DoubleColumn totals = sweep.run().doubleColumn("infected");
          return rows.stream().map(totals::getDouble).toList();
        });
  }

  private static Timing race(String problem, Function<Variant, DoubleSupplier> prepare) {
    return race(problem, DEFAULTS, WARM_SECONDS, prepare);
  }

  /** Times the first variant, and solves the others with the same set-up. */
  private static Timing race(
      String problem, String setup, double seconds, Function<Variant, DoubleSupplier> prepare) {
    List<DoubleSupplier> variants = Variant.of(problem).stream().map(prepare).toList();
    Timing first = Timing.fastest(seconds, variants.get(0));
    List<Double> answers = new ArrayList<>(first.values());
    variants.stream().skip(1).forEach(other -> answers.add(other.getAsDouble()));
    return new Timing(first.amount(), answers, setup);
  }

  private static double infected(Run run) {
    return run.at(0).total("S") - run.last().total("S");
  }
}
