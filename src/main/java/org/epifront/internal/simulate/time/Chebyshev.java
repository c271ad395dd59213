package org.epifront.internal.simulate.time;

/** The weights of the second-order Runge–Kutta–Chebyshev method (Sommeijer and others, 1997). */
final class Chebyshev {
  /** Round-off grows with the square of the number of stages. */
  static final int MOST_STAGES = 600;

  private static final double STAGES_SQUARED_PER_STIFFNESS = 1.54;

  private final double[] b = new double[MOST_STAGES + 2];
  private final double[] value = new double[b.length];
  private final double[] slope = new double[b.length];
  private final double[] bend = new double[b.length];
  private int stages;
  private double w0;
  private double w1;

  /** Counts the stages that are stable for a step times a stiffness. */
  static int stagesFor(double stiffStep) {
    int needed = 1 + (int) Math.sqrt(1 + STAGES_SQUARED_PER_STIFFNESS * stiffStep);
    return Math.max(3, Math.min(MOST_STAGES + 1, needed));
  }

  static double longestStep(double stiffness) {
    return (MOST_STAGES - 1.0) * (MOST_STAGES - 1) / (STAGES_SQUARED_PER_STIFFNESS * stiffness);
  }

  void setStages(int count) {
    if (count == stages) {
      return;
    }
    stages = count;
    w0 = 1 + 2 / (13.0 * count * count);
    value[0] = 1;
    value[1] = w0;
    slope[1] = 1;
    for (int j = 2; j <= count; j++) {
      value[j] = 2 * w0 * value[j - 1] - value[j - 2];
      slope[j] = 2 * value[j - 1] + 2 * w0 * slope[j - 1] - slope[j - 2];
      bend[j] = 4 * slope[j - 1] + 2 * w0 * bend[j - 1] - bend[j - 2];
      b[j] = bend[j] / (slope[j] * slope[j]);
    }
    b[0] = b[2];
    b[1] = b[2];
    w1 = slope[count] / bend[count];
  }

  int stages() {
    return stages;
  }

  /** Gives the weight of h F at the stage before. */
  double force(int j) {
    return j == 1 ? b[1] * w1 : 2 * b[j] * w1 / b[j - 1];
  }

  double previous(int j) {
    return 2 * b[j] * w0 / b[j - 1];
  }

  double beforePrevious(int j) {
    return -b[j] / b[j - 2];
  }

  /** Gives the weight of the first stage, which stands in for F at the base. */
  double first(int j) {
    return -(1 - b[j - 1] * value[j - 1]) * force(j) / force(1);
  }

  /** Gives the fraction of the step at which a stage's result lies. */
  double time(int j) {
    return j == 1 ? force(1) : w1 * bend[j] / slope[j];
  }
}
