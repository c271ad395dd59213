package org.epifront.internal.simulate.loop;

/** Makes one compartment's mix, three parts at a time, in loops that the JIT vectorises itself. */
record StageSum(int compartment) implements StagePass {
  @Override
  public void over(int run, int from, int to, Stage stage, double[][] work) {
    double[] mix = stage.mix[compartment];
    double[] base = stage.base[compartment];
    for (int k = 0; k < stage.partCount; k += 3) {
      double[] soFar = k == 0 ? base : mix;
      double[] a = stage.parts[k][compartment];
      double[] b = k + 1 < stage.partCount ? stage.parts[k + 1][compartment] : base;
      double[] c = k + 2 < stage.partCount ? stage.parts[k + 2][compartment] : base;
      double ofA = stage.shares[k];
      double ofB = stage.shares[k + 1];
      double ofC = stage.shares[k + 2];
      for (int i = from; i < to; i++) {
        double start = base[i];
        mix[i] = soFar[i] + (ofA * (a[i] - start) + ofB * (b[i] - start) + ofC * (c[i] - start));
      }
    }
  }
}
