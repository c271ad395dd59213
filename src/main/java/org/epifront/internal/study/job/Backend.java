package org.epifront.internal.study.job;

import java.util.BitSet;
import java.util.function.Consumer;

/** Somewhere to evaluate points. */
public interface Backend {
  /**
   * Gives the sink each pending point's result once, one at a time, and none after this ends.
   *
   * @param poll to be called often on the calling thread; it throws when the user stops
   */
  void run(
      ClusterSpec cluster, Points job, BitSet pending, Consumer<PointResult> sink, Runnable poll);
}
