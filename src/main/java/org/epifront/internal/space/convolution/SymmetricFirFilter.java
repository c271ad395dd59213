package org.epifront.internal.space.convolution;

import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.multiply;

import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** A symmetric kernel, slid along a line by a compiled loop that weighs cells in pairs. */
final class SymmetricFirFilter implements GridFilter {
  /** As many weights as stay in registers. */
  private static final int MOST_PAIRS = 10;

  /** A Gaussian of up to 1.6 cells then takes one pass. */
  private static final int MOST_PAIRS_ALONE = 14;

  private static final int LANES = 8;
  private static final int IN = 0;
  private static final int SO_FAR = 1;
  private static final int OUT = 2;

  private final TwinLoop loop;
  private final int pairs;
  private final int count;
  private final int margin;
  private final int end;
  private final double[][] groups;
  private final double[][] fields;
  private final int[] offset = new int[1];
  private final double[] unused = new double[0];

  /** Takes one side of the kernel, and the length of the line. */
  SymmetricFirFilter(double[] side, int count) {
    this.count = count;
    int reach = Math.max(1, Math.min(side.length, count) - 1);
    int passes = reach <= MOST_PAIRS_ALONE ? 1 : (reach + MOST_PAIRS - 1) / MOST_PAIRS;
    // Even numbers only, so that few loops are ever compiled.
    pairs = ((reach + passes - 1) / passes + 1) / 2 * 2;
    Expr first = multiply(Program.scalar(pairs), Program.field(SO_FAR));
    loop = TwinLoop.of(Program.storing(OUT, add(first, sum(0, pairs, passes > 1))));
    groups = new double[passes][pairs + 1];
    for (int k = 0; k < Math.min(reach, side.length - 1); k++) {
      groups[k / pairs][k % pairs] = side[k + 1];
    }
    for (int group = 0; group < groups.length; group++) {
      // The first group starts from the centre, and the others from the sum so far.
      groups[group][pairs] = group == 0 ? side[0] : 1;
    }
    margin = groups.length * pairs;
    // Whole vectors, so that no cells are left to the scalar loop.
    end = margin + (count + LANES - 1) / LANES * LANES;
    fields = new double[3][end + margin];
  }

  private static Expr sum(int from, int to, boolean shifted) {
    if (to - from > 1) {
      return add(sum(from, (from + to) / 2, shifted), sum((from + to) / 2, to, shifted));
    }
    Expr both =
        shifted
            ? add(Program.field(IN, to, true, 0), Program.field(IN, -to, false, 0))
            : add(Program.field(IN, to), Program.field(IN, -to));
    return multiply(Program.scalar(from), both);
  }

  @Override
  public void apply(double[] in, double[] out) {
    System.arraycopy(in, 0, fields[IN], margin, count);
    for (int group = 0; group < groups.length; group++) {
      fields[SO_FAR] = fields[group == 0 ? IN : OUT];
      offset[0] = group * pairs;
      loop.run(fields, groups[group], offset, unused, margin, end);
    }
    System.arraycopy(fields[OUT], margin, out, 0, count);
  }
}
