package org.epifront.internal.stepper;

import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.mesh.Grid;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.HabitatSpec.Kind;
import org.epifront.internal.spec.Movement;

/** One way in which a compartment moves, as the stepper applies it. */
interface Transport {
  /** Gives its term of the right side. Called once. */
  Expr term(Operands operands);

  /** Does what must precede a stage and cannot be split over threads. */
  void prepare(double[][] state, double time);

  /** Does what must precede the loop on one run of cells. */
  default void prepareRun(double[] values, int run) {}

  /** Whether it never changes, and reads no further than the layout's margin is wide. */
  default boolean isLocal() {
    return false;
  }

  /** Bounds the size of its eigenvalues, at the time last prepared. */
  double stiffness();

  /** Chooses the form for a compartment's diffusion and travel. */
  static Transport local(
      Discretisation problem, int compartment, List<Movement> movements, Layout layout) {
    Bindings bindings = problem.bindings();
    boolean uniform =
        problem.mesh() instanceof Grid grid
            && grid.mask() == null
            && grid.habitat().kind() != Kind.RADIAL
            && movements.size() == 1
            && movements.get(0) instanceof Movement.Diffusion diffusion
            && bindings.expand(diffusion.xy()).is(0)
            && diffusion.formulas().stream().map(bindings::expand).noneMatch(bindings::onPlace);
    return uniform
        ? new UniformStencil(bindings, compartment, (Movement.Diffusion) movements.get(0), layout)
        : new BandedTransport(problem, compartment, movements, layout);
  }
}
