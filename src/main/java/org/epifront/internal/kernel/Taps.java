package org.epifront.internal.kernel;

import static org.epifront.internal.formula.Calculus.multiply;

import java.util.Arrays;
import org.epifront.internal.compiler.Stage;
import org.epifront.internal.compiler.TwinLoop;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;

/** A weighted sum of consecutive cells, slid along a line by a compiled loop. */
final class Taps {
  /** As many weights as stay in registers. */
  private static final int GROUP = 10;

  private static final TwinLoop LOOP = TwinLoop.of(sum(0, GROUP), Stage.SHORT);

  private final double[][] groups;
  private final double[][] fields = new double[Stage.FIELDS][];
  private final int[] offset = new int[1];
  private final double[] unused = new double[0];

  Taps(double[] weights) {
    groups = new double[(weights.length + GROUP - 1) / GROUP][Stage.SCALARS + GROUP];
    for (int k = 0; k < weights.length; k++) {
      groups[k / GROUP][Stage.A] = 1;
      groups[k / GROUP][Stage.SCALARS + k % GROUP] = weights[k];
    }
  }

  private static Expr sum(int from, int to) {
    return to - from == 1
        ? multiply(new Expr.Var("s" + (Stage.SCALARS + from)), new Expr.Var("t" + from))
        : Calculus.add(sum(from, (from + to) / 2), sum((from + to) / 2, to));
  }

  /** Counts the cells that each output reads, which may be more than the weights. */
  int length() {
    return groups.length * GROUP;
  }

  /** Adds Σ weights[k] × in[inFrom + i + k] to out[outFrom + i], for each i below the count. */
  void add(double[] in, int inFrom, double[] out, int outFrom, int count) {
    Arrays.fill(fields, out);
    fields[Stage.Y] = in;
    for (int group = 0; group < groups.length; group++) {
      offset[0] = inFrom - outFrom + group * GROUP;
      LOOP.run(fields, groups[group], offset, unused, outFrom, outFrom + count);
    }
  }
}
