package org.epifront.internal.stepper;

import java.util.Arrays;
import org.epifront.internal.compiler.Stage;

/** The arguments of one stage. It is filled in again for every stage, so that none allocates. */
final class Update {
  final double[][][] states = new double[Stage.FIELDS][][];
  final double[] weights = new double[Stage.SCALARS];
  Stage stage = Stage.SHORT;
  double time;

  /** Starts an update with every other weight zero. */
  Update of(Stage kind, double at, double[][] base, double[][] y, double[][] out, double a) {
    stage = kind;
    time = at;
    Arrays.fill(states, base);
    Arrays.fill(weights, 0);
    states[Stage.Y] = y;
    states[Stage.OUT] = out;
    weights[Stage.A] = a;
    return this;
  }

  Update plus(double weightY, double[][] p, double weightP, double[][] q, double weightQ) {
    states[Stage.P] = p;
    states[Stage.Q] = q;
    weights[Stage.WEIGHT_Y] = weightY;
    weights[Stage.WEIGHT_P] = weightP;
    weights[Stage.WEIGHT_Q] = weightQ;
    return this;
  }

  Update estimating(double[][] error, double weightF, double weightOut, double weightQ) {
    states[Stage.ERROR] = error;
    weights[Stage.ERROR_F] = weightF;
    weights[Stage.ERROR_OUT] = weightOut;
    weights[Stage.ERROR_Q] = weightQ;
    return this;
  }
}
