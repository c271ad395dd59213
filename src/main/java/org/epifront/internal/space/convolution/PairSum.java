package org.epifront.internal.space.convolution;

import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.multiply;

import java.util.Arrays;
import java.util.SortedMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** A weighted sum of pairs of cells that lie opposite each other, by compiled loops. */
final class PairSum {
  /** As many weights and offsets as stay in registers. */
  private static final int GROUP = 6;

  private static final int IN = 0;
  private static final int OUT = 1;

  private final TwinLoop[] loops;
  private final double[][] weights;
  private final int[][] offsets;
  private final double[][] fields = new double[2][];
  private final double[] unused = new double[0];

  /** Takes how far each pair lies to either side, and its weight. At 0 the cell counts once. */
  PairSum(SortedMap<Integer, Double> pairs) {
    int groups = (pairs.size() + GROUP - 1) / GROUP;
    weights = new double[groups][GROUP];
    offsets = new int[groups][GROUP];
    int k = 0;
    for (var pair : pairs.entrySet()) {
      offsets[k / GROUP][k % GROUP] = pair.getKey();
      weights[k / GROUP][k % GROUP] = pair.getValue() / (pair.getKey() == 0 ? 2 : 1);
      k++;
    }
    loops = new TwinLoop[groups];
    Arrays.setAll(loops, group -> loop(pairs.size() - group * GROUP <= 2 ? 2 : GROUP));
  }

  private static TwinLoop loop(int pairs) {
    return TwinLoop.of(Program.storing(OUT, add(Program.field(OUT), sum(0, pairs))));
  }

  private static Expr sum(int from, int to) {
    if (to - from > 1) {
      return add(sum(from, (from + to) / 2), sum((from + to) / 2, to));
    }
    Expr both = add(Program.field(IN, 0, true, from), Program.field(IN, 0, false, from));
    return multiply(Program.scalar(from), both);
  }

  /** Adds the sums round some cells to the same cells of another array. */
  void addTo(double[] out, double[] in, int from, int to) {
    fields[IN] = in;
    fields[OUT] = out;
    for (int group = 0; group < loops.length; group++) {
      loops[group].run(fields, weights[group], offsets[group], unused, from, to);
    }
  }
}
