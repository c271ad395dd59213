package org.epifront.internal.spec.discrete;

import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;

/** A coefficient as a frame of its own. */
public final class FormulaField {
  private FormulaField() {}

  /** Samples a formula in parameters finely: over the habitat, or over one period of it. */
  public static Frame of(ScenarioSpec scenario, Formula formula) {
    Bindings bindings = Bindings.of(scenario);
    Periodicity.check(bindings, List.of());
    Expr expr =
        bindings.at(
            bindings.coefficient(new Formula(formula.text(), bindings.asResult(formula))), 0);
    HabitatSpec habitat = scenario.habitat();
    if (habitat.periodX() > 0 && habitat.isContinuous()) {
      habitat = habitat.onePeriod();
      bindings = Bindings.of(scenario.on(habitat));
    }
    double side = habitat.spacingFor(habitat.isPlane() ? 500 * 500 : 8000);
    var mesh = bindings.mesh(Resolution.of(habitat, side, side, false));
    double[][] values = {new Sampler(bindings, mesh).sample(expr)};
    return new Frame(
        "", bindings, 0, List.of(formula.text()), List.of(mesh), values, formula.text());
  }
}
