package org.epifront.internal.simulate.transport;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.NetworkMesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.movement.Diffusion;
import org.epifront.internal.space.movement.Travel;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;

/**
 * Chooses the form in which the stepper applies each movement. Any can be its own matrix or
 * coupling; the commonest have quicker forms.
 */
public final class Transports {
  /** Sorting a network's edges costs as much as many stages, so runs share the result. */
  private static final Map<double[], BandedMatrix> BY_WEIGHTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Bindings bindings;
  private final Sampler sampler;
  private final Layout field;
  private final double growth;

  /** Compartments that move alike share their transport. */
  private final Map<Movement, Optional<Transport>> coupled = new HashMap<>();

  private final Map<List<Movement>, Transport> local = new HashMap<>();

  private Transports(Bindings bindings, Sampler sampler, Layout field, double growth) {
    this.growth = growth;
    this.bindings = bindings;
    this.sampler = sampler;
    this.field = field;
  }

  /** Takes each compartment's layout, and lists each one's transports. */
  public static List<List<Transport>> of(
      Discretisation problem, Accuracy accuracy, IntFunction<Layout> layouts) {
    ModelSpec model = problem.model();
    String first = model.inField().get(0);
    Transports forms =
        new Transports(
            problem.bindings(),
            problem.samplerOf(first),
            layouts.apply(model.indexOf(first)),
            // Along a road a front is far longer than the field alone would make it.
            model.roads().isEmpty() ? accuracy.growth() : 0);
    List<List<Transport>> transports =
        model.compartments().stream()
            .map(name -> forms.of(model.isOnRoad(name) ? List.of() : problem.movements(name)))
            .toList();
    for (ModelSpec.Road road : model.roads()) {
      List<Transport> inField = transports.get(model.indexOf(road.compartment()));
      double stiffness = inField.stream().mapToDouble(Transport::stiffness).sum();
      Layout line = layouts.apply(model.indexOf(road.onRoad()));
      RoadTerms terms = new RoadTerms(problem, road, forms.field, line, accuracy, stiffness);
      inField.add(terms);
      transports.get(model.indexOf(road.onRoad())).add(terms.onRoad());
    }
    return transports;
  }

  private List<Transport> of(List<Movement> movements) {
    List<Transport> own = new ArrayList<>();
    List<Movement> rest = new ArrayList<>();
    for (Movement movement : movements) {
      coupled
          .computeIfAbsent(bindings.bound(movement), key -> coupled(movement))
          .ifPresentOrElse(own::add, () -> rest.add(movement));
    }
    if (!rest.isEmpty()) {
      own.add(
          local.computeIfAbsent(rest.stream().map(bindings::bound).toList(), key -> local(rest)));
    }
    return own;
  }

  private Optional<Transport> coupled(Movement movement) {
    TimeDependence clock = new TimeDependence(bindings, movement.coefficients());
    return movement
        .coupling(sampler)
        .map(coupling -> new CouplingTransport(coupling, field, clock));
  }

  private Transport local(List<Movement> movements) {
    List<Formula> coefficients =
        movements.stream()
            .flatMap(movement -> movement.coefficients().stream())
            .filter(formula -> !formula.expr().is(0))
            .distinct()
            .toList();
    TimeDependence clock = new TimeDependence(bindings, coefficients);
    boolean uniform = coefficients.stream().map(bindings::expand).noneMatch(bindings::onPlace);
    Movement only = uniform && movements.size() == 1 ? movements.get(0) : null;
    if (only instanceof Diffusion diffusion
        && !diffusion.besideDrift()
        && bindings.expand(diffusion.xy()).is(0)
        && field.mesh instanceof Grid grid
        && grid.mask() == null
        && grid.habitat().shape().isCartesian()) {
      return new UniformStencil(bindings, diffusion, grid, field, growth);
    }
    if (only instanceof Travel travel && field.mesh instanceof NetworkMesh graph) {
      return MatrixTransport.scaled(
          BY_WEIGHTS.computeIfAbsent(
              graph.network().weights(), key -> unit(movements, travel.coefficients())),
          time -> bindings.nonNegative(travel.rate(), time, travel.inWords()),
          field,
          clock);
    }
    // These two are proportional to their coefficients, which another kind need not be.
    if (uniform
        && coefficients.size() == 1
        && !clock.isStill()
        && movements.stream().allMatch(m -> m instanceof Travel || m instanceof Diffusion)) {
      String what = "The rate of movement " + Words.quote(coefficients.get(0).text());
      return MatrixTransport.scaled(
          unit(movements, coefficients),
          time -> bindings.nonNegative(coefficients.get(0), time, what),
          field,
          clock);
    }
    return MatrixTransport.of(
        time -> entries(movements, formula -> bindings.at(formula, time)), field, clock);
  }

  /** Assembles the matrix for which some coefficients are 1, and the others 0. */
  private BandedMatrix unit(List<Movement> movements, List<Formula> ones) {
    return BandedMatrix.of(
            field, entries(movements, formula -> Expr.number(ones.contains(formula) ? 1 : 0)))
        .forManyProducts();
  }

  /** A graph's edges are quicker to list twice than to sort into a matrix. */
  private Consumer<Entries> entries(List<Movement> movements, Function<Formula, Expr> meaning) {
    return bindings.habitat().isContinuous()
        ? Movement.matrix(movements, sampler, meaning)::forEach
        : entries -> movements.forEach(movement -> movement.addEntries(sampler, meaning, entries));
  }
}
