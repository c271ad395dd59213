package org.epifront.internal.space.convolution;

import static org.epifront.internal.formula.Calculus.multiply;

import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** A weighted sum of consecutive cells, slid along a line by a compiled loop. */
final class FirFilter {
  /** As many weights as stay in registers. */
  private static final int GROUP = 10;

  private static final int IN = 0;
  private static final int OUT = 1;
  private static final TwinLoop LOOP =
      TwinLoop.of(Program.storing(OUT, Calculus.add(Program.field(OUT), sum(0, GROUP))));

  private final double[][] groups;
  private final double[][] fields = new double[2][];
  private final int[] offset = new int[1];
  private final double[] unused = new double[0];

  FirFilter(double[] weights) {
    groups = new double[(weights.length + GROUP - 1) / GROUP][GROUP];
    for (int k = 0; k < weights.length; k++) {
      groups[k / GROUP][k % GROUP] = weights[k];
    }
  }

  private static Expr sum(int from, int to) {
    return to - from == 1
        ? multiply(Program.scalar(from), Program.field(IN, from, true, 0))
        : Calculus.add(sum(from, (from + to) / 2), sum((from + to) / 2, to));
  }

  /** Counts the cells that each output reads, which may be more than the weights. */
  int length() {
    return groups.length * GROUP;
  }

  /** Adds Σ weights[k] × in[inFrom + i + k] to out[outFrom + i], for each i below the count. */
  void add(double[] in, int inFrom, double[] out, int outFrom, int count) {
    fields[IN] = in;
    fields[OUT] = out;
    for (int group = 0; group < groups.length; group++) {
      offset[0] = inFrom - outFrom + group * GROUP;
      LOOP.run(fields, groups[group], offset, unused, outFrom, outFrom + count);
    }
  }
}
