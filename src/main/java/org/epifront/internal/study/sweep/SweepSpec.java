package org.epifront.internal.study.sweep;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.job.ClusterSpec;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.PointResult;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/** A job, where it runs, and where its progress is kept. */
public record SweepSpec(Job job, ClusterSpec cluster, @Nullable Path checkpoint) {
  private static volatile @Nullable SweepResults lastStopped;

  public static SweepSpec of(ScenarioSpec scenario) {
    return new SweepSpec(
        new Job(List.of(scenario), Design.ONE_POINT, List.of()), ClusterSpec.HERE, null);
  }

  public static SweepSpec of(List<String> names, List<ScenarioSpec> scenarios) {
    Design design = new Design(List.of(Design.Axis.ofScenarios(names)));
    return new SweepSpec(new Job(scenarios, design, List.of()), ClusterSpec.HERE, null);
  }

  /** Gives what was done by the last study that did not finish. */
  public static Optional<SweepResults> stopped() {
    return Optional.ofNullable(lastStopped);
  }

  public SweepSpec along(Design.Axis axis) {
    Design design = job.design().with(axis, job.scenarios());
    return new SweepSpec(new Job(job.scenarios(), design, job.measures()), cluster, checkpoint);
  }

  public SweepSpec measuring(MeasureSpec measure) {
    String compartment = measure.compartment();
    if (measure.readsCompartments()
        && (measure.sampling() == null || Formula.parse(compartment).expr() instanceof Expr.Var)
        && job.scenarios().stream().noneMatch(s -> s.model().isState(compartment))) {
      job.scenarios().get(0).model().readable(compartment);
    }
    List<MeasureSpec> measures = ScenarioSpec.appended(job.measures(), measure);
    return new SweepSpec(new Job(job.scenarios(), job.design(), measures), cluster, checkpoint);
  }

  public SweepSpec on(ClusterSpec other) {
    return new SweepSpec(job, other, checkpoint);
  }

  public SweepSpec keptIn(Path path) {
    return new SweepSpec(job, cluster, path);
  }

  public SweepResults run() {
    job.check();
    cluster.check(job.measures());
    SweepResults results = new SweepResults(job);
    if (checkpoint == null) {
      complete(results, results::add);
    } else {
      Progress.checkStop();
      try (Checkpoint log = Checkpoint.open(checkpoint, job, results::add)) {
        complete(results, ((Consumer<PointResult>) results::add).andThen(log::add));
      }
    }
    return results;
  }

  private void complete(SweepResults results, Consumer<PointResult> sink) {
    BitSet pending = results.pending();
    if (pending.isEmpty()) {
      return;
    }
    int size = job.design().size();
    try (Progress progress = Progress.start("Sweeping " + size + " points")) {
      cluster.run(job, pending, sink, () -> progress.update(results.done() / (double) size));
    } catch (CancellationException stop) {
      keep(results);
      throw new CancellationException(
          "Stopped after %d of %d points. Sweep.stopped() gives their rows%s."
              .formatted(
                  results.done(), size, checkpoint == null ? "" : ", and running again resumes"));
    } catch (RuntimeException | Error failure) {
      keep(results);
      throw failure;
    }
  }

  private static void keep(SweepResults results) {
    lastStopped = results;
  }
}
