package org.epifront.internal.simulate.loop;

import org.epifront.internal.space.operator.Coupling;

/** A coupling's product with a field, which is worked out in full before a stage. */
public final class CoupledField {
  /** Laid out as the state is. */
  public final double[] result;

  private final Coupling coupling;
  private final Layout layout;
  private final double[] operand;
  private final double[] product;

  public CoupledField(Coupling coupling, Layout layout) {
    this.coupling = coupling;
    this.layout = layout;
    result = new double[layout.length];
    operand = new double[coupling.size()];
    product = new double[coupling.size()];
  }

  public void update(double[] field) {
    layout.gather(field, operand);
    coupling.apply(operand, product);
    layout.spread(product, result);
  }
}
