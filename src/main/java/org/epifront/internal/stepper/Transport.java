package org.epifront.internal.stepper;

import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.mesh.Grid;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.operator.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.HabitatSpec.Kind;
import org.epifront.internal.spec.Movement;

/** One way in which a compartment moves, as the stepper applies it. */
interface Transport {
  /** Gives its term of the right side. Called once. */
  Expr term(Operands operands);

  /** Does what must precede a stage and cannot be split over threads. */
  void prepare(double[][] state, double time);

  /** Lists what must precede the loop on each run of cells. */
  default List<Pass> before() {
    return List.of();
  }

  /** Lists what must follow it, to keep the margin of a stage's result up to date. */
  default List<Pass> after() {
    return List.of();
  }

  /** Whether it never changes, and reads no further than the layout's margin is wide. */
  default boolean isLocal() {
    return false;
  }

  /** Whether it takes far more work than a stencil does. */
  default boolean isCostly() {
    return false;
  }

  /** Bounds the size of its eigenvalues, at the time last prepared. */
  double stiffness();

  /** Chooses the form for a compartment's diffusion and travel, and adds to the matrices made. */
  static Transport local(
      Discretisation problem,
      int compartment,
      List<Movement> movements,
      Layout layout,
      Map<List<Movement>, BandedMatrix> matrices) {
    Bindings bindings = problem.bindings();
    if (bindings.habitat().kind() == Kind.NETWORK
        && movements.size() == 1
        && movements.get(0) instanceof Movement.Travel travel
        && !bindings.onPlace(bindings.expand(travel.rate()))) {
      return new UniformTravel(bindings, compartment, travel.rate(), layout);
    }
    boolean uniform =
        problem.mesh() instanceof Grid grid
            && grid.mask() == null
            && grid.habitat().kind() != Kind.RADIAL
            && movements.size() == 1
            && movements.get(0) instanceof Movement.Diffusion diffusion
            && bindings.expand(diffusion.xy()).is(0)
            && diffusion.formulas().stream().map(bindings::expand).noneMatch(bindings::onPlace);
    if (uniform) {
      return new UniformStencil(
          bindings, compartment, (Movement.Diffusion) movements.get(0), layout);
    }
    Sampler sampler = problem.samplerOf(problem.model().compartments().get(compartment));
    BandedMatrix matrix =
        matrices.computeIfAbsent(movements, key -> new BandedMatrix(sampler, movements, layout));
    return new BandedTransport(matrix, compartment, layout);
  }
}
