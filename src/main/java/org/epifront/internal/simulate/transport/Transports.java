package org.epifront.internal.simulate.transport;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Graph;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.movement.Diffusion;
import org.epifront.internal.space.movement.Travel;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;

/** Chooses the form in which the stepper applies each movement. */
public final class Transports {
  private Transports() {}

  public static List<List<Transport>> of(
      Discretisation problem, Accuracy accuracy, Function<Mesh, Layout> layouts) {
    ModelSpec model = problem.model();
    Layout field = layouts.apply(problem.mesh());
    List<List<Transport>> transports = new ArrayList<>();
    Map<List<Movement>, BandedMatrix> matrices = new HashMap<>();
    for (String name : model.compartments()) {
      List<Transport> own = new ArrayList<>();
      List<Movement> local = new ArrayList<>();
      for (Movement movement :
          model.isOnRoad(name) ? List.<Movement>of() : problem.movements(name)) {
        TimeDependence clock =
            new TimeDependence(
                problem.bindings(),
                movement.coefficients().stream().map(problem.bindings()::expand).toList());
        movement
            .coupling(problem.samplerOf(name))
            .ifPresentOrElse(
                coupling -> own.add(new KernelTerm(coupling, transports.size(), field, clock)),
                () -> local.add(movement));
      }
      if (!local.isEmpty()) {
        own.add(local(problem, transports.size(), local, field, matrices));
      }
      transports.add(own);
    }
    for (ModelSpec.Road road : model.roads()) {
      List<Transport> inField = transports.get(model.indexOf(road.compartment()));
      double stiffness = inField.stream().mapToDouble(Transport::stiffness).sum();
      Layout line = layouts.apply(problem.meshOf(road.onRoad()));
      RoadTerms terms = new RoadTerms(problem, road, field, line, accuracy, stiffness);
      inField.add(terms);
      transports.get(model.indexOf(road.onRoad())).add(terms.onRoad());
    }
    return transports;
  }

  /** Chooses the form for a compartment's local movements, and adds to the matrices made. */
  private static Transport local(
      Discretisation problem,
      int compartment,
      List<Movement> movements,
      Layout layout,
      Map<List<Movement>, BandedMatrix> matrices) {
    Bindings bindings = problem.bindings();
    Movement only = movements.get(0);
    // Any movement can be a matrix, but the two commonest are much quicker without one.
    if (movements.size() == 1
        && only.coefficients().stream().map(bindings::expand).noneMatch(bindings::onPlace)) {
      if (only instanceof Travel travel && layout.mesh instanceof Graph graph) {
        return new UniformTravel(bindings, compartment, travel, graph, layout);
      }
      if (only instanceof Diffusion diffusion
          && bindings.expand(diffusion.xy()).is(0)
          && layout.mesh instanceof Grid grid
          && grid.mask() == null
          && grid.habitat().shape().isCartesian()) {
        return new UniformStencil(bindings, compartment, diffusion, grid, layout);
      }
    }
    Sampler sampler = problem.samplerOf(problem.model().compartments().get(compartment));
    BandedMatrix matrix =
        matrices.computeIfAbsent(
            movements, key -> new BandedMatrix(bindings, sampler, movements, layout));
    return new BandedTransport(matrix, compartment, layout);
  }
}
