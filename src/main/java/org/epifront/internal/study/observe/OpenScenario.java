package org.epifront.internal.study.observe;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Words;

/**
 * A scenario and the parameters that are unknown. A guess holds a value for each, in their order,
 * and may hold more after them.
 *
 * @param observed every formula that the fit observes
 */
public record OpenScenario(ScenarioSpec scenario, List<String> unknowns, List<Formula> observed) {
  private ScenarioSpec with(IntFunction<Value> values) {
    ScenarioSpec filled = scenario;
    for (int k = 0; k < unknowns.size(); k++) {
      filled = filled.with(unknowns.get(k), values.apply(k));
    }
    return filled;
  }

  /**
   * Gives what can be simulated: the scenario at a guess, less the parameters that only the
   * observations use.
   */
  public ScenarioSpec at(double[] guess) {
    ScenarioSpec filled = with(k -> new Value.Written(Formula.of(guess[k], unknowns.get(k))));
    Set<String> used = new HashSet<>(Parameters.needed(scenario, observed));
    unknowns.forEach(name -> used.add(IndexedName.baseOf(name)));
    return filled.withoutIdleValues(used);
  }

  /** Readies a formula in parameters for guesses, whose values have these names. */
  public Evaluator evaluator(Formula formula, List<String> names) {
    Bindings bindings = bound();
    Expr expr = bindings.asResult(formula);
    List<String> known = new ArrayList<>(standIns());
    known.addAll(names.subList(known.size(), names.size()));
    for (String name : expr.names()) {
      if (!known.contains(name)) {
        throw Words.unknown("parameter with one value called", name, names);
      }
    }
    return Evaluator.of(expr, known);
  }

  /** Lists the names that stand for the unknowns in {@link #bound}; no user could type them. */
  List<String> standIns() {
    return IntStream.range(0, unknowns.size()).mapToObj(k -> "unknown " + k).toList();
  }

  Bindings bound() {
    List<String> names = standIns();
    return Bindings.unchecked(
        with(k -> new Value.Written(new Formula(unknowns.get(k), new Expr.Var(names.get(k))))));
  }
}
