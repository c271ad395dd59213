package org.epifront.internal.study.sweep;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.epifront.internal.spec.Problem;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Gauge;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.Outcome;
import org.epifront.internal.study.job.Site;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/** A job, where it runs, and where its progress is kept. */
public record Study(Job job, Site site, @Nullable Path checkpoint) {
  private static volatile @Nullable Results lastStopped;

  public static Study of(Problem problem) {
    return new Study(new Job(problem, Design.ONE_POINT, List.of()), Site.HERE, null);
  }

  /** Gives what was done by the last study that did not finish. */
  public static Optional<Results> stopped() {
    return Optional.ofNullable(lastStopped);
  }

  public Study along(Design.Axis axis) {
    Design design = job.design().with(axis, job.problem());
    return new Study(new Job(job.problem(), design, job.gauges()), site, checkpoint);
  }

  public Study measuring(Gauge gauge) {
    if (!gauge.compartment().isEmpty()) {
      job.problem().model().indexOf(gauge.compartment());
    }
    List<Gauge> gauges = Problem.appended(job.gauges(), gauge);
    return new Study(new Job(job.problem(), job.design(), gauges), site, checkpoint);
  }

  public Study on(Site other) {
    return new Study(job, other, checkpoint);
  }

  public Study keptIn(Path path) {
    return new Study(job, site, path);
  }

  public Results run() {
    job.check();
    site.check(job.gauges());
    Results results = new Results(job);
    if (checkpoint == null) {
      complete(results, results::add);
    } else {
      Progress.checkStop();
      try (Checkpoint log = Checkpoint.open(checkpoint, job, results::add)) {
        complete(results, ((Consumer<Outcome>) results::add).andThen(log::add));
      }
    }
    return results;
  }

  private void complete(Results results, Consumer<Outcome> sink) {
    BitSet pending = results.pending();
    if (pending.isEmpty()) {
      return;
    }
    int size = job.design().size();
    try (Progress progress = Progress.start("Sweeping " + size + " points")) {
      site.run(job, pending, sink, () -> progress.update(results.done() / (double) size));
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

  private static void keep(Results results) {
    lastStopped = results;
  }
}
