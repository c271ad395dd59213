package org.epifront.papers;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.epifront.Scenario;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Facades;
import org.epifront.simulation.Snapshot;

/** The small computations that the papers' formulas share. */
final class ClosedForms {
  private ClosedForms() {}

  static double root(DoubleUnaryOperator function, double low, double high) {
    return new BrentSolver(1e-14, 1e-300, 0).solve(2000, function::applyAsDouble, low, high);
  }

  static double minimum(DoubleUnaryOperator function, double low, double high) {
    return new BrentOptimizer(1e-10, 1e-14)
        .optimize(
            new MaxEval(1000),
            GoalType.MINIMIZE,
            new SearchInterval(low, high),
            new UnivariateObjectiveFunction(function::applyAsDouble))
        .getValue();
  }

  static Scenario given(Scenario scenario) {
    if (scenario == null) {
      throw new IllegalArgumentException("The scenario is null. Give one, such as example().");
    }
    ModelSpec model = Facades.open(scenario).model();
    if (!model.groups().isEmpty() || model.flows().stream().anyMatch(flow -> flow.stages() > 1)) {
      throw new IllegalArgumentException(
          "The paper's closed forms are for one group without stages. Use theory(), which takes"
              + " both.");
    }
    return scenario;
  }

  /** Gives S0, which a closed form needs to be the same everywhere. */
  static double susceptibles(Scenario scenario) {
    Snapshot start = given(scenario).theory().diseaseFree();
    if (start.max("S") - start.min("S") > 1e-9 * start.max("S")) {
      throw new IllegalArgumentException(
          "This closed form needs the same S everywhere: start S with a number.");
    }
    return start.max("S");
  }

  /** Gives the largest zero of s0 (1 − exp(−contact × v)) − removal × v. */
  static double cumulative(double s0, double contact, double removal) {
    if (!(removal > 0)) {
      throw new IllegalArgumentException("This closed form needs a positive rate of recovery.");
    }
    double r0 = contact * s0 / removal;
    return r0 <= 1 ? 0 : root(z -> z == 0 ? r0 - 1 : -r0 * Math.expm1(-z) / z - 1, 0, r0) / contact;
  }
}
