package org.epifront.notebook;

import java.util.List;
import org.epifront.internal.formula.Formula;

/** One parameter that the user can move, and where it starts. */
sealed interface Control {
  String name();

  /** A number or a formula. */
  Object start();

  /** A slider whose values lie at equal steps, or grow by a steady factor. */
  record Range(String name, double low, double high, boolean log, Double start)
      implements Control {}

  /** One of some numbers or formulas. */
  record Choice(String name, List<Formula> options, int chosen) implements Control {
    @Override
    public Object start() {
      return options.get(chosen).text();
    }
  }
}
