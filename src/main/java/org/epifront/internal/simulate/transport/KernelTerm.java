package org.epifront.internal.simulate.transport;

import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.operator.JumpOperator;

/** A convolution of one compartment, or its jumps, worked out in full before each stage. */
public final class KernelTerm implements Transport {
  public final double[] result;
  private final LinearMap map;
  private final int compartment;
  private final Layout layout;
  private final double[] before;
  private final double[] after;
  private final TimeDependence clock;
  private double stiffness;

  /** The clock watches the rate of jumps. */
  public KernelTerm(LinearMap map, int compartment, Layout layout, TimeDependence clock) {
    this.clock = clock;
    stiffness = map instanceof JumpOperator jumping ? jumping.stiffness() : 0;
    this.map = map;
    this.compartment = compartment;
    this.layout = layout;
    result = new double[layout.length];
    before = new double[map.size()];
    after = new double[map.size()];
  }

  @Override
  public Expr term(Operands operands) {
    return operands.field(result);
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (map instanceof JumpOperator jumping && clock.movedTo(time)) {
      jumping.setTime(time);
      stiffness = jumping.stiffness();
    }
    layout.gather(state[compartment], before);
    map.apply(before, after);
    layout.spread(after, result);
  }

  @Override
  public boolean isCostly() {
    return true;
  }

  @Override
  public double stiffness() {
    return stiffness;
  }
}
