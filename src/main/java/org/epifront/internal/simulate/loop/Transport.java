package org.epifront.internal.simulate.loop;

import java.util.List;
import java.util.function.Consumer;
import org.epifront.internal.formula.Expr;

/** One way of moving, as the stepper applies it to all the compartments that move so. */
public interface Transport {
  /** Takes a compartment on, and gives its term of the right side. */
  Expr term(Operands operands, int compartment);

  /** Does what must precede a stage and cannot be split over threads. */
  default void prepare(double[][] state, double time) {}

  /** Lists what must come next, on a state, and can be done on several threads at once. */
  default List<Consumer<double[][]>> tasks() {
    return List.of();
  }

  /** Does what must precede the loop on one run of cells. */
  default void before(int run, double[][] state) {}

  /** Does what must follow it, to keep the margin of a stage's result up to date. */
  default void after(int run, double[][] result) {}

  /** Whether it never changes, and reads no further than the layout's margin is wide. */
  default boolean isLocal() {
    return false;
  }

  /** Whether one thread must take all its runs, in order. */
  default boolean isSerial() {
    return false;
  }

  /** Whether it takes far more work than a stencil does. */
  default boolean isCostly() {
    return false;
  }

  /** Bounds the size of its eigenvalues, at the time last prepared. */
  double stiffness();
}
