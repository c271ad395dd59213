package org.epifront.internal.study.job;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.support.Words;

/**
 * Where a study runs.
 *
 * @param threads on this machine; 0 for one per core
 * @param master Spark's; empty for this machine
 */
public record ClusterSpec(int threads, String master, Map<String, String> settings) {
  public static final ClusterSpec HERE = new ClusterSpec(0, "", Map.of());

  public boolean isSpark() {
    return !master.isEmpty();
  }

  public int localThreads() {
    return threads > 0 ? threads : Workers.defaultThreads();
  }

  /** Refuses measures that cannot get there. */
  public void check(List<MeasureSpec> measures) {
    for (MeasureSpec measure : measures) {
      if (isSpark() && measure.kind() == MeasureSpec.Kind.OWN) {
        throw Words.refusal(
            "The measure %s is a lambda, which cannot travel to Spark's executors. Use the built-in"
                + " measures and derive it from their columns, or drop on(...) to run here.",
            Words.quote(measure.name()));
      }
    }
  }

  public void run(Points job, BitSet pending, Consumer<PointResult> sink, Runnable poll) {
    if (isSpark()) {
      spark().run(this, job, pending, sink, poll);
    } else {
      Workers.run(pending, localThreads(), job::evaluate, sink, poll);
    }
  }

  /** Loads the Spark back end, or says how to get it. */
  public static Backend spark() {
    try {
      Class.forName("org.apache.spark.SparkConf", false, ClusterSpec.class.getClassLoader());
      return Class.forName("org.epifront.internal.study.spark.SparkBackend")
          .asSubclass(Backend.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | NoClassDefFoundError absent) {
      throw new IllegalStateException(
          "Apache Spark is not installed here. Run python3 environment/lab.py --spark and restart"
              + " the kernel; in your own project, build epifront without -DnoSpark and add"
              + " org.apache.spark:spark-core_2.13. Without on(...), a study uses this machine.",
          absent);
    }
  }
}
