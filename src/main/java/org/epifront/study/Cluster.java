package org.epifront.study;

import java.util.HashMap;
import java.util.Map;
import org.epifront.Scenario;
import org.epifront.internal.simulate.ensemble.Preparation;
import org.epifront.internal.study.job.ClusterSpec;
import org.epifront.internal.study.job.ReplicateJob;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.RunOptions;

/** Where a study runs. Without one it uses every core of this machine. */
public final class Cluster extends Facade<ClusterSpec> {
  private static final int MOST_THREADS = 4096;

  private Cluster(ClusterSpec content) {
    super(content);
  }

  /** This many threads of this machine. */
  public static Cluster threads(int count) {
    return new Cluster(
        new ClusterSpec(Require.count(count, 1, MOST_THREADS, "threads"), "", Map.of()));
  }

  /**
   * Apache Spark, at a master such as {@code spark://host:7077} or {@code local[4]}. Each study
   * connects when it starts, and lets go of the executors when it ends.
   *
   * @throws IllegalStateException if Spark is not installed, saying how to get it
   */
  public static Cluster spark(String master) {
    if (Require.value(master, "master").isBlank()) {
      throw new IllegalArgumentException("Name a master, such as spark://host:7077 or local[4].");
    }
    ClusterSpec.spark();
    return new Cluster(new ClusterSpec(0, master.strip(), Map.of()));
  }

  /** Sets a Spark property, such as {@code spark.executor.memory}. */
  public Cluster with(String property, String value) {
    Require.value(property, "property");
    Require.value(value, "value");
    if (!content.isSpark()) {
      throw new IllegalStateException("Only Cluster.spark(master) has properties.");
    }
    Map<String, String> settings = new HashMap<>(content.settings());
    settings.put(property, value);
    return new Cluster(new ClusterSpec(0, content.master(), Map.copyOf(settings)));
  }

  /**
   * Runs {@link Scenario#ensemble} there. A seed gives the same replicates as on this machine,
   * where any that are needed again are made.
   */
  public Ensemble ensemble(Scenario scenario, int replicates, RunOptions options) {
    return Facades.wrap(
        Ensemble.class,
        ReplicateJob.run(
            Preparation.of(Facades.open(scenario), replicates, Facades.open(options)), content));
  }

  /** Leaves the properties out, since they may hold secrets. */
  @Override
  public String toString() {
    return content.isSpark() ? "Spark at " + content.master() : "threads: " + content.threads();
  }
}
