package org.epifront.internal.simulate.loop;

import java.util.List;
import org.epifront.internal.formula.Expr;

/** One way in which a compartment moves, as the stepper applies it. */
public interface Transport {
  /** Gives its term of the right side. Called once. */
  Expr term(Operands operands);

  /** Does what must precede a stage and cannot be split over threads. */
  void prepare(double[][] state, double time);

  /** Lists what must precede the loop on each run of cells. */
  default List<StagePass> before() {
    return List.of();
  }

  /** Lists what must follow it, to keep the margin of a stage's result up to date. */
  default List<StagePass> after() {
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
}
