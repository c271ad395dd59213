package org.epifront.internal.space.convolution;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The two passes of a wide Gaussian on a line, down to a coarse grid and up again. Cells are dealt
 * into one lane for each place between two coarse cells, so that every sum is over neighbours.
 */
final class DecimatingFilter implements GridFilter {
  private final int count;
  private final int stride;
  private final int lead;
  private final int coarseCount;
  private final int laneLength;
  private final FirFilter[] downward;
  private final FirFilter[] upward;
  private final double[] dealt;
  private final double[] coarse;
  private final double[] filtered;

  DecimatingFilter(FilterPass down, FilterPass up) {
    count = down.inputs();
    stride = down.firsts()[1] - down.firsts()[0];
    lead = -down.firsts()[0] / stride;
    coarseCount = down.outputs();
    downward = new FirFilter[Math.min(stride, count)];
    Arrays.setAll(downward, lane -> new FirFilter(every(stride, lane, down.weights()[0])));
    upward = new FirFilter[downward.length];
    Arrays.setAll(upward, lane -> new FirFilter(up.weights()[lane]));
    laneLength = coarseCount + downward[0].length();
    dealt = new double[downward.length * laneLength];
    filtered = new double[dealt.length];
    coarse = new double[coarseCount + upward[0].length()];
  }

  private static double[] every(int stride, int first, double[] weights) {
    return IntStream.iterate(first, k -> k < weights.length, k -> k + stride)
        .mapToDouble(k -> weights[k])
        .toArray();
  }

  @Override
  public void apply(double[] in, double[] out) {
    Arrays.fill(coarse, 0);
    Arrays.fill(filtered, 0);
    for (int lane = 0; lane < downward.length; lane++) {
      int first = lane * laneLength;
      for (int i = lane, k = first + lead; i < count; i += stride, k++) {
        dealt[k] = in[i];
      }
      downward[lane].add(dealt, first, coarse, 0, coarseCount);
    }
    for (int lane = 0; lane < upward.length; lane++) {
      int first = lane * laneLength;
      upward[lane].add(coarse, 0, filtered, first, (count - 1 - lane) / stride + 1);
      for (int i = lane, k = first; i < count; i += stride, k++) {
        out[i] = filtered[k];
      }
    }
  }
}
