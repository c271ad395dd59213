package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.StagePass;
import org.epifront.internal.simulate.loop.Transport;

/** Movement by a matrix: its bands are read in the loop, and its rest is summed just before. */
final class BandedTransport implements Transport {
  private final BandedMatrix matrix;
  private final int compartment;
  private final double[] scattered;
  private ScatteredRows rest;

  BandedTransport(BandedMatrix matrix, int compartment, Layout layout) {
    this.matrix = matrix;
    this.compartment = compartment;
    rest = matrix.rest();
    scattered = new double[matrix.hasRest() ? layout.length : 0];
  }

  @Override
  public Expr term(Operands operands) {
    return matrix.term(operands, compartment, scattered);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void prepare(double[][] state, double time) {
    matrix.setTime(time);
    if (matrix.rest() != rest) {
      rest = matrix.rest();
      // A row that has lost its entries is no longer written.
      Arrays.fill(scattered, 0);
    }
  }

  @Override
  public List<StagePass> before() {
    return matrix.hasRest()
        ? List.of((run, from, to, stage, work) -> rest.apply(run, stage.y[compartment], scattered))
        : List.of();
  }

  @Override
  public boolean isLocal() {
    return !matrix.hasRest();
  }

  @Override
  public boolean isCostly() {
    return !rest.isEmpty();
  }

  @Override
  public double stiffness() {
    return matrix.stiffness();
  }
}
