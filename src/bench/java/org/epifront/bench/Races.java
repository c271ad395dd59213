package org.epifront.bench;

import static org.epifront.bench.Timing.WARM_SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

/** Whole runs that the peers make too: with the defaults, and tuned as the peers are. */
final class Races {
  /** A spacing of 0 is left to the library, and so is a tolerance of 0 with the frames. */
  private record Setup(double hx, double hy, double tolerance) {
    Setup(double spacing, double tolerance) {
      this(spacing, spacing, tolerance);
    }

    Habitat on(Habitat habitat) {
      if (hx != hy) {
        return habitat.spacing(hx, hy);
      }
      return hx > 0 ? habitat.spacing(hx) : habitat;
    }

    RunOptions until(double time) {
      RunOptions options = RunOptions.until(time);
      return tolerance > 0 ? options.tolerance(tolerance).every(time) : options;
    }

    @Override
    public String toString() {
      String spacing = hx > 0 ? "spacing " + hx + (hx == hy ? "" : " by " + hy) + ", " : "";
      return tolerance == 0 ? "defaults" : spacing + "tolerance " + tolerance;
    }
  }

  private static final Setup DEFAULTS = new Setup(0, 0);

  private Races() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    add(all, "plane", new Setup(1.145, 1e-2), Races::plane);
    add(all, "road", new Setup(1.25, 0.47, 1e-2), Races::road);
    add(all, "jumps", new Setup(1.4, 3e-3), Races::jumps);
    add(all, "network", new Setup(0, 7e-3), Races::network);
    add(all, "ages", new Setup(0, 1e-2), Races::ages);
    add(all, "lines", new Setup(0.89, 3e-3), Races::lines);
    all.put("r0-defaults", () -> race("r0", DEFAULTS, Races::r0));
    all.put("plane-twins", () -> plane(new Setup(1.2, 1e-2)));
  }

  private static void add(
      Map<String, Supplier<Timing>> all, String name, Setup tuned, Function<Setup, Timing> race) {
    all.put(name + "-tuned", () -> race.apply(tuned));
    all.put(name + "-defaults", () -> race.apply(DEFAULTS));
  }

  private static Timing plane(Setup setup) {
    return race(
        "plane",
        setup,
        v -> {
          Scenario plane =
              v.into(Workloads.plane(setup.on(Workloads.PLANE)), "beta", "gamma", "d")
                  .start("I", v.seed(v.get("seed"), true));
          return () -> infected(plane.simulate(setup.until(v.get("until"))));
        });
  }

  private static Timing road(Setup setup) {
    return race(
        "road",
        setup,
        v -> {
          Scenario road =
              v.into(Workloads.road(setup.on(Habitat.halfPlane(-400, 400, 20))), "beta", "mu", "nu")
                  .start("I", v.seed(0.5, true));
          return () -> infected(road.simulate(setup.until(v.get("until"))));
        });
  }

  private static Timing jumps(Setup setup) {
    return race(
        "jumps",
        setup,
        v -> {
          Scenario jumps =
              v.into(Workloads.jumps(setup.on(Habitat.line(-400, 400))), "beta", "alpha")
                  .start("I", v.seed(v.get("seed"), false));
          return () -> jumps.simulate(setup.until(v.get("until"))).last().total("R");
        });
  }

  private static Timing network(Setup setup) {
    Habitat places = Workloads.places();
    return race(
        "network",
        setup,
        v -> {
          Scenario network =
              v.into(Workloads.network(places, v.get("travel"), v.get("seed")), "beta");
          return () -> infected(network.simulate(setup.until(v.get("until"))));
        });
  }

  private static Timing ages(Setup setup) {
    return race(
        "ages",
        setup,
        v -> {
          Scenario ages = v.into(AgeModel.seeded(v.get("seed"), AgeModel.PLACES), "beta", "travel");
          return () -> ages.simulate(setup.until(v.get("until"))).last().total("D");
        });
  }

  private static DoubleSupplier r0(Variant v) {
    return () -> Workloads.heterogeneousPlane(v.get("d"), v.get("slope")).theory().r0();
  }

  /** The variants are three of the thousand. */
  private static Timing lines(Setup setup) {
    Sweep sweep =
        Sweep.over(Workloads.line(setup.on(Workloads.LINE)))
            .varyLinear("beta", 1.5, 2.5, 1000)
            .measure(Measure.of("infected", point -> infected(point.simulate(setup.until(40)))));
    List<Integer> rows =
        Variant.of("lines").stream()
            .map(v -> (int) Math.round(999 * (v.get("beta") - 1.5)))
            .toList();
    return Timing.fastest(
        WARM_SECONDS,
        setup.toString(),
        () -> {
          DoubleColumn totals = sweep.run().doubleColumn("infected");
          return rows.stream().map(totals::getDouble).toList();
        });
  }

  /** Times the first variant, and solves the others with the same set-up. */
  private static Timing race(
      String problem, Setup setup, Function<Variant, DoubleSupplier> prepare) {
    List<DoubleSupplier> variants = Variant.of(problem).stream().map(prepare).toList();
    // Writing out many groups keeps the JIT busy for longer, on a core that the run needs.
    Timing first = Timing.fastest((problem.equals("ages") ? 4 : 1) * WARM_SECONDS, variants.get(0));
    List<Double> answers = new ArrayList<>(first.values());
    variants.stream().skip(1).forEach(other -> answers.add(other.getAsDouble()));
    return new Timing(first.amount(), answers, setup.toString());
  }

  private static double infected(Run run) {
    return run.at(0).total("S") - run.last().total("S");
  }
}
