package org.epifront.internal.simulate.loop;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** Gathers one compartment's largest relative error and largest value in its work space. */
public final class ErrorNorm {
  public static final int ERROR = 0;
  public static final int LARGEST = 1;

  private static final TwinLoop LOOP =
      TwinLoop.of(
          new Program(
              List.of(),
              List.of(
                  Formula.parse("abs((f1 - f2) + s0 * (f0 - f1)) / (abs(f1) + s1)").expr(),
                  Formula.parse("abs(f1)").expr())));

  /**
   * The same, but f3 turns from 1 to 0 once a place has held plenty, and takes its floor away. That
   * is read from f4, the step's start: its end may yet be rejected.
   */
  private static final Program THROUGH_TROUGHS =
      new Program(
          List.of(new Program.Store(3, Formula.parse("if(f4 > 100 * s1, 0, f3)").expr())),
          List.of(
              Formula.parse("abs((f1 - f2) + s0 * (f0 - f1)) / (abs(f1) + s1 * f3 + s2)").expr(),
              Formula.parse("abs(f1)").expr()));

  private static final int[] NO_OFFSETS = new int[0];

  private final int compartment;
  private final double[][] fields = new double[5][];
  private final double[] scalars = {0, 0, ErrorFloors.LOWEST};
  private final boolean returns;
  private final boolean isolated;
  private TwinLoop loop = LOOP;

  /**
   * Takes whether the compartment can come back from a trough, and whether no place feeds another.
   */
  ErrorNorm(int compartment, boolean returns, boolean isolated) {
    this.returns = returns;
    this.isolated = isolated;
    this.compartment = compartment;
  }

  /** Takes a stage, and by compartment the size below which an error is judged absolutely. */
  void prepare(Stage stage, double[] floors) {
    fields[0] = stage.out[compartment];
    fields[1] = stage.y[compartment];
    fields[2] = stage.rough[compartment];
    fields[4] = stage.base[compartment];
    scalars[0] = stage.errorShare;
    scalars[1] = floors[compartment];
    if (stage.deep && returns && fields[3] == null) {
      // Where nothing moves there are no tails, so whatever is small is a trough.
      fields[3] =
          Arrays.stream(stage.base[compartment]).map(u -> isolated && u > 0 ? 0 : 1).toArray();
      loop = TwinLoop.of(THROUGH_TROUGHS);
    }
  }

  void measure(double[][] work, int from, int to) {
    loop.run(fields, scalars, NO_OFFSETS, work[compartment], from, to);
  }
}
