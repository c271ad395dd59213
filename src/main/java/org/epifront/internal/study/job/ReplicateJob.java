package org.epifront.internal.study.job;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentSkipListMap;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.simulate.ensemble.Preparation;
import org.epifront.internal.simulate.ensemble.Recipe;
import org.epifront.internal.simulate.ensemble.Replicates;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Progress;

/** The replicates of an ensemble, as the points of a study. */
public record ReplicateJob(Replicates replicates) implements Points {
  private record Rest(Recipe recipe) implements Remainder {
    @Override
    public Points with(List<ScenarioSpec> scenarios) {
      return new ReplicateJob(new Replicates(Bindings.of(scenarios.get(0)), recipe));
    }
  }

  public static Outcomes run(Preparation plan, ClusterSpec cluster) {
    BitSet all = new BitSet();
    all.set(0, plan.count());
    Map<Integer, double[]> totals = new ConcurrentSkipListMap<>();
    try (Progress progress = Progress.start(plan.label())) {
      cluster.run(
          new ReplicateJob(plan.replicates()),
          all,
          result -> {
            if (!result.error().isEmpty()) {
              throw new IllegalStateException(
                  "Replicate " + result.point() + " failed. " + result.error());
            }
            totals.put(result.point(), result.values());
          },
          () -> progress.update(totals.size() / (double) plan.count()));
    }
    return Outcomes.of(plan, List.copyOf(totals.values()));
  }

  @Override
  public List<ScenarioSpec> scenarios() {
    return List.of(replicates.bindings().typed());
  }

  @Override
  public Remainder remainder() {
    return new Rest(replicates.recipe());
  }

  @Override
  public PointResult evaluate(int point) {
    try {
      return new PointResult(point, replicates.totals(point), "", "");
    } catch (CancellationException stop) {
      throw stop;
    } catch (RuntimeException failure) {
      return new PointResult(point, new double[0], Job.reason(failure), "");
    }
  }
}
