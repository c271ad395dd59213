package org.epifront.internal.simulate.transport;

import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.operator.Coupling;

/** A convolution of one compartment, or its jumps, worked out in full before each stage. */
public final class KernelTerm implements Transport {
  public final double[] result;
  private final Coupling map;
  private final int compartment;
  private final Layout layout;
  private final double[] before;
  private final double[] after;
  private final TimeDependence clock;

  /** The clock watches the rate of jumps. */
  public KernelTerm(Coupling map, int compartment, Layout layout, TimeDependence clock) {
    this.clock = clock;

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
    if (clock.movedTo(time)) {
      map.setTime(time);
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
    return map.stiffness();
  }
}
