package org.epifront.internal.simulate.time;

import java.util.Arrays;

/**
 * The weights of the fifth-order pair of Dormand and Prince (1980), rewritten so that each stage
 * uses the earlier stages' values instead of their slopes. Stage 0 is the first after the base.
 */
public final class DormandPrince {
  public static final int STAGES = 6;

  private static final double[][] SLOPES = {
    {1 / 5.0},
    {3 / 40.0, 9 / 40.0},
    {44 / 45.0, -56 / 15.0, 32 / 9.0},
    {19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0},
    {9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0},
    {35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0},
    // The end of fourth order, whose last slope is taken at the end of fifth.
    {5179 / 57600.0, 0, 7571 / 16695.0, 393 / 640.0, -92097 / 339200.0, 187 / 2100.0, 1 / 40.0}
  };
  private static final double[] TIMES = {0.2, 0.3, 0.8, 8 / 9.0, 1, 1};
  private static final double[][] SHARES =
      Arrays.stream(SLOPES).map(DormandPrince::inValues).toArray(double[][]::new);

  /**
   * The slopes in the quartic term of the dense output, as Hairer, Nørsett and Wanner list them.
   */
  private static final double[] BULGE = {
    -12715105075.0 / 11282082432.0,
    0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0
  };

  private static final double[] BULGE_SHARES = inValues(BULGE);

  private DormandPrince() {}

  private static double[] inValues(double[] slopes) {
    double[] rest = slopes.clone();
    double[] shares = new double[slopes.length - 1];
    for (int stage = shares.length - 1; stage >= 0; stage--) {
      shares[stage] = rest[stage] / force(stage);
      for (int k = 0; k < stage; k++) {
        rest[k] -= shares[stage] * SLOPES[stage][k];
      }
    }
    return shares;
  }

  /** Gives the weight of h F at the stage before; stage 6 is the end of fourth order. */
  static double force(int stage) {
    return SLOPES[stage][stage];
  }

  /** Gives the weights of the slopes in a stage, as they were published. */
  public static double[] weights(int stage) {
    return SLOPES[stage].clone();
  }

  static double share(int stage, int earlier) {
    return SHARES[stage][earlier];
  }

  /**
   * Gives a stage's share in the quartic term. Stage 1 has been overwritten by then, so stage 6,
   * without its last slope, stands in for it.
   */
  static double bulge(int stage) {
    double standIn = BULGE_SHARES[1] / share(STAGES, 1);
    return stage == STAGES ? standIn : BULGE_SHARES[stage] - standIn * share(STAGES, stage);
  }

  /** Gives the weight of h F at the end in that term. */
  static double bulgeForce() {
    return BULGE[STAGES];
  }

  /** Gives the fraction of the step at which a stage's result lies. */
  public static double time(int stage) {
    return TIMES[stage];
  }
}
