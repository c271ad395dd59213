package org.epifront.internal.stepper;

import java.util.List;
import org.epifront.internal.compiler.Program;
import org.epifront.internal.compiler.TwinLoop;
import org.epifront.internal.formula.Formula;

/** Gathers one compartment's largest relative error and largest value in its work space. */
final class Check implements Pass {
  static final int ERROR = 0;
  static final int LARGEST = 1;

  private static final TwinLoop LOOP =
      TwinLoop.of(
          new Program(
              List.of(),
              List.of(
                  Formula.parse("abs((f1 - f2) + s0 * (f0 - f1)) / (abs(f1) + s1)").expr(),
                  Formula.parse("abs(f1)").expr())));
  private static final int[] NO_OFFSETS = new int[0];

  private final int compartment;
  private final double[][] fields = new double[3][];
  private final double[] scalars = new double[2];

  Check(int compartment) {
    this.compartment = compartment;
  }

  /** Takes a stage, and by compartment the size below which an error is judged absolutely. */
  void prepare(Update stage, double[] floors) {
    fields[0] = stage.out[compartment];
    fields[1] = stage.y[compartment];
    fields[2] = stage.rough[compartment];
    scalars[0] = stage.errorShare;
    scalars[1] = floors[compartment];
  }

  @Override
  public void over(int run, int from, int to, Update stage, double[][] work) {
    LOOP.run(fields, scalars, NO_OFFSETS, work[compartment], from, to);
  }
}
