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
import org.epifront.internal.study.job.Backend;
import org.epifront.internal.study.job.ClusterSpec;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.PointResult;
import org.epifront.internal.study.job.Workers;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;
import scala.util.Try;

/** Runs a job as one Spark job of many small tasks, and hands on each task's rows as they come. */
public final class SparkBackend implements Backend {
  /** Small tasks share the work evenly, and lose little when an executor or the driver dies. */
  private static final int FEWEST_TASKS = 200;

  private static final int TASKS_PER_CORE = 8;
  private static final int MOST_POINTS_PER_TASK = 2000;

  @Override
  public void run(
      ClusterSpec site, Job job, BitSet pending, Consumer<PointResult> sink, Runnable poll) {
    try (Connection connection = Connection.to(site)) {
      JavaSparkContext spark = connection.context();
      Broadcast<SerializedJob> parcel = spark.broadcast(new SerializedJob(job));
      Inbox inbox = new Inbox(sink);
      List<int[]> batches = batches(pending, spark.defaultParallelism());
      List<Object> tasks = IntStream.range(0, batches.size()).<Object>mapToObj(k -> k).toList();
      SimpleFutureAction<BoxedUnit> action =
          spark
              .sc()
              .submitJob(
                  spark.parallelize(batches, batches.size()).rdd(),
                  new BatchTask(parcel),
                  CollectionConverters.asScala(tasks).toSeq(),
                  (task, outcomes) -> inbox.receive(outcomes),
                  () -> BoxedUnit.UNIT);
      try {
        await(action, inbox, poll, site);
      } finally {
        inbox.close();
        if (!action.isCompleted()) {
          action.cancel();
        }
      }
    }
  }

  private static void await(
      SimpleFutureAction<BoxedUnit> action, Inbox inbox, Runnable poll, ClusterSpec site) {
    try {
      while (!action.isCompleted()) {
        poll.run();
        inbox.rethrow();
        Thread.sleep(Workers.POLL_MILLISECONDS);
      }
    } catch (InterruptedException stop) {
      throw Progress.stopped();
    }
    inbox.rethrow();
    Try<BoxedUnit> result = action.value().get();
    if (result.isFailure()) {
      throw Connection.failure(
          "Spark at " + site.master() + " gave up",
          result.failed().get(),
          "Sweep.stopped() gives the rows that were done.");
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

  /**
   * Passes rows from Spark's scheduler thread to the sink, and the sink's failure to the caller.
   */
  private static final class Inbox {
    private final Consumer<PointResult> sink;
    private boolean open = true;
    private @Nullable RuntimeException failure;

    Inbox(Consumer<PointResult> sink) {
      this.sink = sink;
    }

    synchronized BoxedUnit receive(PointResult[] outcomes) {
      try {
        if (open && failure == null) {
          Arrays.stream(outcomes).forEach(sink);
        }
      } catch (RuntimeException thrown) {
        failure = thrown;
      }
      return BoxedUnit.UNIT;
    }

    synchronized void rethrow() {
      if (failure != null) {
        throw failure;
      }
    }

    synchronized void close() {
      open = false;
    }
  }
}
