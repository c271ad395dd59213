package org.epifront.internal.simulate.transport;

import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.ErrorFloors;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.StagePass;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.mesh.Graph;
import org.epifront.internal.space.movement.Travel;
import org.epifront.internal.spec.Bindings;

/** Travel on a network at a rate that is the same everywhere, so that it scales the edges. */
final class UniformTravel implements Transport {
  /** Sorting edges costs as much as many stages, so compartments and runs share the result. */
  private static final Map<double[], Edges> BY_WEIGHTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Edges(ScatteredRows arriving, double[] leaving, double mostLeaving) {
    static Edges of(Layout layout) {
      double[] leaving = new double[layout.length];
      layout.mesh.forEachEdge(
          (from, to, weight) -> leaving[layout.position(from)] += from == to ? 0 : weight);
      ScatteredRows arriving =
          ScatteredRows.of(
              layout,
              entries ->
                  layout.mesh.forEachEdge(
                      (from, to, weight) -> {
                        if (from != to) {
                          entries.add(layout.position(to), layout.position(from), weight);
                        }
                      }));
      return new Edges(arriving, leaving, ErrorFloors.largest(leaving, 0, leaving.length));
    }
  }

  private final Bindings bindings;
  private final int compartment;
  private final Travel travel;
  private final TimeDependence clock;
  private final Edges edges;
  private final double[] arrivals;
  private final double[] rate = new double[1];

  UniformTravel(Bindings bindings, int compartment, Travel travel, Graph graph, Layout layout) {
    this.bindings = bindings;
    this.compartment = compartment;
    this.travel = travel;
    clock = new TimeDependence(bindings, List.of(bindings.expand(travel.rate())));
    edges = BY_WEIGHTS.computeIfAbsent(graph.network().weights(), weights -> Edges.of(layout));
    arrivals = new double[layout.length];
    rate[0] = bindings.nonNegative(travel.rate(), 0, travel.inWords());
  }

  @Override
  public Expr term(Operands operands) {
    Expr departures = multiply(operands.field(edges.leaving()), operands.compartment(compartment));
    return multiply(operands.scalar(rate), subtract(operands.field(arrivals), departures));
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (clock.movedTo(time)) {
      rate[0] = bindings.nonNegative(travel.rate(), time, travel.inWords());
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
