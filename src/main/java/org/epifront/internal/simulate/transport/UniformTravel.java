package org.epifront.internal.simulate.transport;

import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.loop.ErrorFloors;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.StagePass;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.mesh.Graph;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.LocalMoves;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/** Travel on a network at a rate that is the same everywhere, so that it scales the edges. */
final class UniformTravel implements Transport {
  /** Sorting edges costs as much as many stages, so compartments and runs share the result. */
  private static final Map<double[], Edges> BY_WEIGHTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Edges(ScatteredRows arriving, double[] leaving, double mostLeaving) {
    static Edges of(Network network, Layout layout) {
      int[] from = network.from();
      int[] to = network.to();
      double[] leaving = new double[layout.length];
      for (int k = 0; k < from.length; k++) {
        leaving[layout.position(from[k])] += from[k] == to[k] ? 0 : network.weights()[k];
      }
      ScatteredRows arriving =
          ScatteredRows.of(
              layout,
              entries -> {
                for (int k = 0; k < from.length; k++) {
                  if (from[k] != to[k]) {
                    entries.add(
                        layout.position(to[k]), layout.position(from[k]), network.weights()[k]);
                  }
                }
              });
      return new Edges(arriving, leaving, ErrorFloors.largest(leaving, 0, leaving.length));
    }
  }

  private final Bindings bindings;
  private final int compartment;
  private final Formula formula;
  private final TimeDependence clock;
  private final Edges edges;
  private final double[] arrivals;
  private final double[] rate = new double[1];

  UniformTravel(Bindings bindings, int compartment, Formula formula, Layout layout) {
    this.bindings = bindings;
    this.compartment = compartment;
    this.formula = formula;
    clock = new TimeDependence(bindings, List.of(bindings.expand(formula)));
    Network network = ((Graph) layout.mesh).network();
    edges = BY_WEIGHTS.computeIfAbsent(network.weights(), weights -> Edges.of(network, layout));
    arrivals = new double[layout.length];
    setRate(0);
  }

  private void setRate(double time) {
    rate[0] = bindings.valueAt(bindings.expand(formula), time);
    if (!(rate[0] >= 0 && Double.isFinite(rate[0]))) {
      throw Sampler.invalid(
          LocalMoves.travelRate(formula), rate[0], time == 0 ? "" : "t = " + Words.number(time));
    }
  }

  @Override
  public Expr term(Operands operands) {
    Expr departures = multiply(operands.field(edges.leaving()), operands.compartment(compartment));
    return multiply(operands.scalar(rate), subtract(operands.field(arrivals), departures));
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (clock.movedTo(time)) {
      setRate(time);
    }
  }

  @Override
  public List<StagePass> before() {
    return List.of(
        (run, from, to, stage, work) ->
            edges.arriving().apply(run, stage.y[compartment], arrivals));
  }

  @Override
  public boolean isCostly() {
    return true;
  }

  /** What leaves a place bounds the eigenvalues; what enters a hub would overstate them. */
  @Override
  public double stiffness() {
    return 2 * rate[0] * edges.mostLeaving();
  }
}
