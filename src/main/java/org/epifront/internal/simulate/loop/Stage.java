package org.epifront.internal.simulate.loop;

/**
 * One stage: out = from + weight × F(y), with what is done at each cell before and after. It is
 * filled in again for every stage, so that none allocates.
 */
public final class Stage {
  /** So many stages may wait to be done together. */
  public static final int MOST_WAITING = 8;

  /** Where doubles end: the cut-off for runs in which a trough could reach the usual one. */
  static final double DEEP_CUTOFF = 1e-306;

  /**
   * It slows a front by 5e-5 at most, and a product of two values stays above the subnormals, which
   * are slow.
   */
  private static final double CUTOFF = 1e-140;

  /** Adding this and taking it away rounds to about the cut-off, with no branch. */
  private static final double ROUNDER = CUTOFF * 0x1p53;

  private static final int MOST_PARTS = 9;
  private static final double[][] NONE = new double[0][];

  /** Its place among the stages that may wait to be done together. */
  final int slot;

  public double time;

  /** The state at the start of the step. */
  public double[][] base = NONE;

  double[][] from = NONE;
  public double[][] y = NONE;
  public double[][] out = NONE;
  double weight;

  /**
   * If there are parts, first of all mix = base + Σ shares × (parts − base). Taking differences
   * keeps a constant state exactly constant. The mix may overwrite one of the first three parts.
   */
  int partCount;

  private double[][] mix = NONE;
  private final double[][][] parts = new double[MOST_PARTS][][];
  private final double[] shares = new double[MOST_PARTS];

  /** Whether negligible values of out become zero. */
  boolean cuts;

  /** Whether only those at the end of the range of doubles count as negligible. */
  public boolean deep;

  /** Whether the error of y is measured, as (y − rough) + errorShare × (out − y). */
  public boolean checks;

  double[][] rough = NONE;
  double errorShare;

  public Stage(int slot) {
    this.slot = slot;
  }

  /** Starts the update out = base + weight × F(y). */
  public Stage of(double at, double[][] start, double[][] state, double[][] result, double a) {
    time = at;
    base = start;
    from = start;
    y = state;
    out = result;
    weight = a;
    partCount = 0;
    cuts = false;
    checks = false;
    return this;
  }

  /** Starts from a mix instead of the base. */
  public Stage fromMix(double[][] into) {
    from = into;
    mix = into;
    return this;
  }

  /** Adds a part to the mix. */
  public Stage plus(double share, double[][] part) {
    parts[partCount] = part;
    shares[partCount++] = share;
    return this;
  }

  public Stage cutting(boolean whether) {
    cuts = whether;
    return this;
  }

  /** Starts from y, which ends a step, and measures its error. Any mix makes the rough end. */
  public Stage checking(double[][] roughEnd, double share) {
    from = y;
    checks = true;
    rough = roughEnd;
    mix = roughEnd;
    errorShare = share;
    return this;
  }

  /**
   * Makes one compartment's mix, three parts at a time, in loops that the JIT vectorises itself.
   */
  public void mix(int compartment, int first, int end) {
    double[] sum = mix[compartment];
    double[] start = base[compartment];
    for (int k = 0; k < partCount; k += 3) {
      double[] soFar = k == 0 ? start : sum;
      double[] a = parts[k][compartment];
      double[] b = k + 1 < partCount ? parts[k + 1][compartment] : start;
      double[] c = k + 2 < partCount ? parts[k + 2][compartment] : start;
      double ofA = shares[k];
      double ofB = shares[k + 1];
      double ofC = shares[k + 2];
      for (int i = first; i < end; i++) {
        double u = start[i];
        sum[i] = soFar[i] + (ofA * (a[i] - u) + ofB * (b[i] - u) + ofC * (c[i] - u));
      }
    }
  }

  /** Turns one compartment's negligible results into zero. */
  void cut(int compartment, int first, int end) {
    double[] values = out[compartment];
    if (deep) {
      // Rounding would hold a slowly falling value at its last unit, from which it would regrow.
      for (int i = first; i < end; i++) {
        if (Math.abs(values[i]) < DEEP_CUTOFF) {
          values[i] = 0;
        }
      }
      return;
    }
    for (int i = first; i < end; i++) {
      values[i] = (values[i] + ROUNDER) - ROUNDER;
    }
  }
}
