package org.epifront.internal.simulate.transport;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.CoupledField;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.operator.Coupling;

/** A movement that reaches too far for a matrix, worked out in full before each stage. */
final class CouplingTransport implements Transport {
  private record Mover(int compartment, CoupledField term) {}

  private final Coupling coupling;
  private final Layout layout;
  private final TimeDependence clock;
  private final List<Mover> movers = new ArrayList<>();

  CouplingTransport(Coupling coupling, Layout layout, TimeDependence clock) {
    this.coupling = coupling;
    this.layout = layout;
    this.clock = clock;
  }

  @Override
  public Expr term(Operands operands, int compartment) {
    CoupledField term = new CoupledField(coupling, layout);
    movers.add(new Mover(compartment, term));
    return operands.field(term.result);
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (clock.movedTo(time)) {
      coupling.setTime(time);
    }
    for (int k = 0; k < movers.size(); k++) {
      movers.get(k).term().update(state[movers.get(k).compartment()]);
    }
  }

  @Override
  public boolean isCostly() {
    return true;
  }

  @Override
  public double stiffness() {
    return coupling.stiffness();
  }
}
