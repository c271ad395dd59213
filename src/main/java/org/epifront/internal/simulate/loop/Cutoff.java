package org.epifront.internal.simulate.loop;

/** Turns one compartment's negligible values into zero. */
record Cutoff(int compartment) implements StagePass {
  /**
   * It slows a front by 5e-5 at most, and a product of two values stays above the subnormals, which
   * are slow.
   */
  private static final double CUTOFF = 1e-140;

  /** Adding this and taking it away rounds to about the cut-off, with no branch. */
  private static final double ROUNDER = CUTOFF * 0x1p53;

  /** Where doubles end; for runs in which a trough could reach the other. */
  static final double DEEP_CUTOFF = 1e-306;

  @Override
  public void over(int run, int from, int to, Stage stage, double[][] work) {
    double[] values = stage.out[compartment];
    if (stage.deep) {
      // Rounding would hold a slowly falling value at its last unit, from which it would regrow.
      for (int i = from; i < to; i++) {
        if (Math.abs(values[i]) < DEEP_CUTOFF) {
          values[i] = 0;
        }
      }
      return;
    }
    for (int i = from; i < to; i++) {
      values[i] = (values[i] + ROUNDER) - ROUNDER;
    }
  }
}
