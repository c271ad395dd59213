package org.epifront.internal.study.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.epifront.internal.simulate.threads.Inbox;
import org.epifront.internal.study.job.Backend;
import org.epifront.internal.study.job.ClusterSpec;
import org.epifront.internal.study.job.PointResult;
import org.epifront.internal.study.job.Points;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/** Runs a job as one Spark job of many small tasks, and hands on each task's rows as they come. */
public final class SparkBackend implements Backend {
  /** Small tasks share the work evenly, and lose little when an executor or the driver dies. */
  private static final int FEWEST_TASKS = 200;

  private static final int TASKS_PER_CORE = 8;
  private static final int MOST_POINTS_PER_TASK = 2000;

  @Override
  public void run(
      ClusterSpec cluster, Points job, BitSet pending, Consumer<PointResult> sink, Runnable poll) {
    try (Connection connection = Connection.to(cluster)) {
      JavaSparkContext spark = connection.context();
      Broadcast<SerializedJob> serialized = spark.broadcast(new SerializedJob(job));

      List<int[]> batches = batches(pending, spark.defaultParallelism());
      Inbox<PointResult[]> inbox =
          new Inbox<>(batches.size(), results -> Arrays.stream(results).forEach(sink));
      List<Object> tasks = IntStream.range(0, batches.size()).<Object>mapToObj(k -> k).toList();
      SimpleFutureAction<BoxedUnit> action =
          spark
              .sc()
              .submitJob(
                  spark.parallelize(batches, batches.size()).rdd(),
                  new BatchTask(serialized),
                  CollectionConverters.asScala(tasks).toSeq(),
                  (task, results) -> {
                    inbox.deliver(results);
                    return BoxedUnit.UNIT;
                  },
                  () -> BoxedUnit.UNIT);
      try {
        inbox.await(
            () -> {
              poll.run();
              requireNoFailure(action, cluster);
            });
      } finally {
        if (!action.isCompleted()) {
          action.cancel();
        }
      }
    }
  }

  private static void requireNoFailure(SimpleFutureAction<BoxedUnit> action, ClusterSpec cluster) {
    if (action.isCompleted() && action.value().get().isFailure()) {
      throw Connection.failure(
          "Spark at " + cluster.master() + " gave up",
          action.value().get().failed().get(),
          "Check that the address is the master's own and not its web page's, that the cluster has"
              + " this version of Spark, and what the executors logged in the workers' folders."
              + " Of a sweep, Sweep.stopped() gives the rows that were done.");
    }
  }

  private static List<int[]> batches(BitSet pending, int cores) {
    int tasks = Math.max(FEWEST_TASKS, TASKS_PER_CORE * cores);
    int size = Math.max(1, Math.min(MOST_POINTS_PER_TASK, pending.cardinality() / tasks));
    int[] points = pending.stream().toArray();
    List<int[]> batches = new ArrayList<>();
    for (int from = 0; from < points.length; from += size) {
      batches.add(Arrays.copyOfRange(points, from, Math.min(points.length, from + size)));
    }
    return batches;
  }
}
