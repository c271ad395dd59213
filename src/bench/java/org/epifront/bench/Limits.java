package org.epifront.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.habitat.Habitat;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.epifront.study.Cluster;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;

/** Times and ratios that have a target of their own, and no peer. */
final class Limits {
  private static final double BRIEFLY = 1.5;
  private static final Habitat LONG_ROAD = Habitat.halfPlane(-2200, 2200, 20);

  private Limits() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    Scenario line = Workloads.line(Workloads.LINE);
    all.put(
        "theory-speed", () -> Timing.fastest(BRIEFLY, () -> line.with("beta", 3).theory().speed()));
    all.put(
        "theory-r0-line",
        () -> Timing.fastest(BRIEFLY, () -> line.with("beta", "2 + sin(x / 5)").theory().r0()));
    all.put("theory-r0-network", Limits::networkR0);
    all.put("theory-shape", Limits::shape);
    all.put("width-gaussian", () -> wider(DispersalKernel::gaussian, false));
    all.put("width-laplace", () -> wider(DispersalKernel::laplace, false));
    all.put("width-uniform", () -> wider(DispersalKernel::uniform, false));
    all.put("width-cauchy", () -> wider(DispersalKernel::cauchy, false));
    all.put("width-typed", () -> wider(w -> DispersalKernel.of("exp(-(x / " + w + ")^4)"), false));
    all.put("width-gaussian-plane", () -> wider(DispersalKernel::gaussian, true));
    all.put("width-uniform-plane", () -> wider(DispersalKernel::uniform, true));
    all.put("width-laplace-plane", () -> wider(DispersalKernel::laplace, true));
    all.put("width-cauchy-plane", () -> wider(DispersalKernel::cauchy, true));
    all.put("start-disc", () -> starting("if(x^2 + y^2 < 25, 0.1, 0)"));
    all.put("start-checkerboard", () -> starting("if(sin(3 * x) * sin(3 * y) > 0, 0.1, 0)"));
    all.put("rest-gain", () -> seededPlane("max(2, -t)").over(seededPlane("2")));
    all.put("road-stiffness", () -> fixedRoad(1000).over(fixedRoad(10)));
    all.put(
        "road-long",
        () ->
            Timing.fastest(
                BRIEFLY, () -> Workloads.road(LONG_ROAD).simulate(60).last().total("I")));
    all.put("file-edges", () -> loading(100_000, 10, 1));
    all.put("file-growth", () -> loading(100_000, 10, 1).over(loading(10_000, 10, 10)));
    all.put("file-denser", () -> loading(10_000, 100, 1).over(loading(10_000, 10, 10)));
    all.put(
        "sweep-theory",
        () ->
            sweeping(
                Sweep.over(line)
                    .varyLinear("beta", 1.5, 3, 10_000)
                    .measure(Measure.r0(), Measure.speed())));
    all.put("sweep-threads", () -> threads(line));
    all.put("sweep-memory", () -> Timing.of((held(line, 100_000) - held(line, 10_000)) / 90_000));
    all.put("frame", Limits::frame);
  }

  private static Timing networkR0() {
    Scenario network = Workloads.network(Workloads.places(), 0.5, 0.01);
    return Timing.fastest(BRIEFLY, () -> network.with("beta", 2).theory().r0());
  }

  private static Timing shape() {
    Scenario patchy =
        Workloads.line(Habitat.rectangle(0, 40, 0, 40).period(4, 4))
            .with("beta", "2 + sin(pi * x / 2) * cos(pi * y / 2)");
    // A copy each time, since a scenario remembers its theory.
    return Timing.fastest(BRIEFLY, () -> patchy.on(patchy.habitat()).theory().shape().rowCount());
  }

  /** A kernel of twenty cells beside one of two, over the same steps. */
  private static Timing wider(DoubleFunction<DispersalKernel> kernel, boolean plane) {
    Habitat habitat =
        (plane ? Habitat.rectangle(0, 200, 0, 200) : Habitat.line(0, 8000)).spacing(1);
    DoubleFunction<Timing> run =
        width -> {
          Scenario jumping =
              Workloads.spreading(Dispersal.jumps(1, kernel.apply(width)), habitat)
                  .start("I", 0.01);
          RunOptions options = RunOptions.until(plane ? 4 : 20).tolerance(0.01);
          return stepping(BRIEFLY, jumping.simulate(options));
        };
    // The first only warms the JIT.
    Timing narrow = run.apply(2);
    Timing wide = run.apply(20);
    return wide.over(Timing.of(Math.min(narrow.amount(), run.apply(2).amount())));
  }

  /** Lays a start out on 200² cells. */
  private static Timing starting(String formula) {
    var scenario = Facades.open(Workloads.plane(Workloads.PLANE).start("I", formula));
    Resolution cells = new Resolution(200, 200, true);
    return Timing.fastest(
        BRIEFLY, () -> new Discretisation(Bindings.of(scenario), cells).start()[1][0]);
  }

  /** The front covers little of this plane. No cell rests if a rate mentions time. */
  private static Timing seededPlane(String beta) {
    Habitat wide = Habitat.rectangle(-500, 500, -500, 500).spacing(1);
    RunOptions options = RunOptions.until(10).every(10).tolerance(1e-3);
    return stepping(3 * BRIEFLY, Workloads.plane(wide).with("beta", beta).simulate(options));
  }

  private static Timing fixedRoad(double diffusivity) {
    Scenario road =
        Workloads.road(Habitat.halfPlane(-400, 400, 20).spacing(0.8)).with("D", diffusivity);
    return stepping(3 * BRIEFLY, road.simulate(10));
  }

  /** Times a run's steps alone, since only one side of a ratio may need its grid checked. */
  private static Timing stepping(double seconds, Run run) {
    Trajectory done = Facades.open(run);
    return Timing.fastest(
        seconds,
        () -> {
          double[] reached = {0};
          done.replay(done.solution(), integrator -> reached[0] = integrator.time());
          return reached[0];
        });
  }

  /**
   * Gives the mean of so many loads, since the best of a small one would be spared the collector.
   */
  private static Timing loading(int places, int edgesFromEach, int loads) {
    return inTemporary(
        ".csv",
        file -> {
          Data.write(Workloads.edges(places, edgesFromEach), file);
          IntUnaryOperator load =
              k -> Habitat.network(Data.table(file), "from", "to", "weight").toString().length();
          return Timing.fastest(2 * BRIEFLY, () -> IntStream.range(0, loads).map(load).sum())
              .over(Timing.of(loads));
        });
  }

  private static Timing sweeping(Sweep sweep) {
    return Timing.fastest(3 * BRIEFLY, () -> sweep.run().rowCount());
  }

  private static Timing threads(Scenario line) {
    Sweep sweep =
        Sweep.over(line).varyLinear("beta", 1.5, 2.5, 200).measure(Measure.total("R", 40));
    Timing cold = sweeping(sweep.on(Cluster.threads(2)));
    Timing one = sweeping(sweep.on(Cluster.threads(1)));
    Timing two = sweeping(sweep.on(Cluster.threads(2)));
    return one.over(Timing.of(Math.min(cold.amount(), two.amount())));
  }

  /** Gives the bytes in use while a sweep measures its last point. */
  private static double held(Scenario line, int points) {
    int[] seen = {0};
    return Sweep.over(line)
        .varyLinear("beta", 1.5, 3, points)
        .measure(Measure.of("bytes", point -> ++seen[0] == points ? Growth.liveBytes() : 0))
        .on(Cluster.threads(1))
        .run()
        .doubleColumn("bytes")
        .max();
  }

  private static Timing frame() {
    Snapshot last = Workloads.plane(Workloads.PLANE.spacing(200 / 512.0)).simulate(8).last();
    return inTemporary(
        ".png",
        file ->
            Timing.fastest(
                BRIEFLY,
                () -> {
                  last.plot().save(file);
                  return file.toFile().length();
                }));
  }

  private static Timing inTemporary(String suffix, Function<Path, Timing> work) {
    try {
      Path file = Files.createTempFile("epifront-bench", suffix);
      try {
        return work.apply(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
