package org.epifront.internal.simulate.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.FlowTerms;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.transport.TimeDependence;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * How fast the flows drain one compartment, at a sample of places. A place that the sample misses
 * costs rejected steps, not accuracy.
 */
final class FlowStiffness {
  private static final int SAMPLES = 48;

  /** A long sum over groups gets fewer samples, so that its terms times those stay within this. */
  private static final int MOST_WORK = 2000;

  private static final int FEWEST_SAMPLES = 4;
  private static final int LONG_SUM = 200;

  private final Bindings bindings;
  private final int[] positions;
  private final int[] compartments;
  private final Expr[] timed;
  private final double[][] fixed;
  private final Evaluator slope;
  private final double[] arguments;

  private final Layout layout;
  private final int index;
  private final double whenEmpty;
  private double fullest;

  FlowStiffness(
      Discretisation problem,
      Bindings bindings,
      String compartment,
      Layout layout,
      Accuracy accuracy) {
    this.layout = layout;
    this.bindings = bindings;
    ModelSpec model = bindings.model();
    index = model.indexOf(compartment);
    whenEmpty = FlowTerms.abruptOutflow(bindings, compartment).is(0) ? 0 : accuracy.fastestDrain();
    Sampler sampler = problem.samplerOf(compartment);
    Expr derivative =
        bindings.unmixed(
            Calculus.derivative(
                bindings.reaction(compartment, flow -> counts(flow, compartment)), compartment));
    int size = layout.mesh.size();
    int samples =
        derivative instanceof Expr.Num
            ? 1
            : Math.max(FEWEST_SAMPLES, Math.min(SAMPLES, MOST_WORK / derivative.size()));
    int[] places = new int[Math.min(size, samples)];
    // The golden ratio keeps the sample from lining up with a grid's rows.
    Arrays.setAll(places, k -> size <= samples ? k : (int) (k * 0.6180339887 % 1 * size));
    positions = Arrays.stream(places).map(layout::position).toArray();
    List<String> states = derivative.names().stream().filter(bindings::isState).toList();
    compartments = states.stream().mapToInt(model::indexOf).toArray();
    timed = TimeDependence.timeParts(bindings, List.of(derivative)).toArray(Expr[]::new);

    List<Expr> placed =
        derivative.parts(bindings::onPlace, p -> !bindings.onTime(p) && !bindings.onState(p));
    fixed =
        placed.stream()
            .map(part -> Vectors.pick(sampler.factor(part), places))
            .toArray(double[][]::new);
    List<Expr> inputs = new ArrayList<>();
    states.forEach(name -> inputs.add(new Expr.Var(name)));
    inputs.addAll(List.of(timed));
    inputs.addAll(placed);
    slope = Evaluator.ofParts(derivative, inputs);
    arguments = new double[inputs.size()];
  }

  private boolean counts(Flow flow, String compartment) {
    Expr rate = flow.rate().expr();
    // What enters by a long sum over groups hardly depends on where it enters.
    boolean longSum = flow.infection() && compartment.equals(flow.to()) && rate.size() > LONG_SUM;
    // A stage's share of a fixed flow has no bounded slope, and the fastest drain caps it anyway.
    boolean capped =
        !bindings.expansion().typedName(flow.home()).equals(flow.home())
            && flow.stopsAbruptly(rate);
    return !longSum && !capped;
  }

  double at(double[][] state, double time) {
    for (int k = 0; k < timed.length; k++) {
      arguments[compartments.length + k] = bindings.valueAt(timed[k], time);
    }
    double most = 0;
    for (int sample = 0; sample < positions.length; sample++) {
      for (int k = 0; k < compartments.length; k++) {
        arguments[k] = Math.abs(state[compartments[k]][positions[sample]]);
      }
      for (int k = 0; k < fixed.length; k++) {
        arguments[compartments.length + timed.length + k] = fixed[k][sample];
      }
      double drain = -slope.at(arguments);
      most = Double.isFinite(drain) ? Math.max(most, drain) : most;
    }
    return whenEmpty > 0 && nearlyEmptySomewhere(state[index]) ? most + whenEmpty : most;
  }

  private boolean nearlyEmptySomewhere(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (int place = 0; place < layout.mesh.size(); place++) {
      least = Math.min(least, values[layout.position(place)]);
      fullest = Math.max(fullest, values[layout.position(place)]);
    }
    return least <= 0.05 * fullest;
  }
}
