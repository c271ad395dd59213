package org.epifront.bench;

import static org.epifront.bench.Timing.WARM_SECONDS;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import tech.tablesaw.api.DoubleColumn;

/** Whole runs that the peers make too: with the defaults, and as coarse as 1e-3 allows. */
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
    add(all, "plane", new Setup(1.2, 1e-2), Races::plane);
    add(all, "road", new Setup(1.25, 0.47, 3e-3), Races::road);
    add(all, "jumps", new Setup(1.45, 3e-3), Races::jumps);
    add(all, "network", new Setup(0, 7e-3), Races::network);
    add(all, "lines", new Setup(1, 1e-2), Races::lines);
    all.put(
        "r0-defaults",
        () ->
            Timing.fastest(
                WARM_SECONDS,
                "defaults",
                () -> List.of(Workloads.heterogeneousPlane().theory().r0())));
  }

  private static void add(
      Map<String, Supplier<Timing>> all,
      String name,
      Setup coarsest,
      Function<Setup, Timing> race) {
    all.put(name + "-coarsest", () -> race.apply(coarsest));
    all.put(name + "-defaults", () -> race.apply(DEFAULTS));
  }

  private static Timing plane(Setup setup) {
    return time(Workloads.plane(setup.on(Workloads.PLANE)), setup, 40, Races::infected);
  }

  private static Timing road(Setup setup) {
    Habitat habitat = setup.on(Habitat.halfPlane(-400, 400, 20));
    return time(Workloads.road(habitat), setup, 10, Races::infected);
  }

  private static Timing jumps(Setup setup) {
    Habitat habitat = setup.on(Habitat.line(-400, 400));
    return time(Workloads.jumps(habitat), setup, 150, run -> run.last().total("R"));
  }

  private static Timing network(Setup setup) {
    return time(Workloads.network(), setup, 20, Races::infected);
  }

  private static Timing lines(Setup setup) {
    Sweep sweep =
        Sweep.over(Workloads.line(setup.on(Workloads.LINE)))
            .varyLinear("beta", 1.5, 2.5, 1000)
            .measure(Measure.of("infected", point -> infected(point.simulate(setup.until(40)))));
    return Timing.fastest(
        WARM_SECONDS,
        setup.toString(),
        () -> {
          DoubleColumn totals = sweep.run().doubleColumn("infected");
          return List.of(totals.getDouble(0), totals.getDouble(500), totals.getDouble(999));
        });
  }

  private static Timing time(
      Scenario scenario, Setup setup, double until, ToDoubleFunction<Run> result) {
    return Timing.fastest(
        WARM_SECONDS,
        setup.toString(),
        () -> List.of(result.applyAsDouble(scenario.simulate(setup.until(until)))));
  }

  private static double infected(Run run) {
    return run.at(0).total("S") - run.last().total("S");
  }
}
