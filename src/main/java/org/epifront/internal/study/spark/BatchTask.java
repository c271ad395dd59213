package org.epifront.internal.study.spark;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.study.job.PointResult;
import org.epifront.internal.study.job.Points;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** What an executor does with a partition, which holds one batch of points. */
final class BatchTask extends AbstractFunction1<Iterator<int[]>, PointResult[]>
    implements Serializable {
  private static final long serialVersionUID = 1;

  private final Broadcast<SerializedJob> serialized;

  BatchTask(Broadcast<SerializedJob> serialized) {
    this.serialized = serialized;
  }

  @Override
  public PointResult[] apply(Iterator<int[]> partition) {
    Points job = serialized.value().job();
    return Arrays.stream(partition.next())
        .mapToObj(point -> Workers.alone(() -> job.evaluate(point)))
        .toArray(PointResult[]::new);
  }
}
