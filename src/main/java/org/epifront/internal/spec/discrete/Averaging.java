package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;

/** Makes the well-mixed scenario whose parameters and start are a habitat's means. */
public final class Averaging {
  private final Bindings bindings;
  private final Discretisation fine;
  private final Sampler sampler;

  private Averaging(ScenarioSpec scenario) {
    bindings = Bindings.of(scenario);
    HabitatSpec habitat = scenario.habitat();
    double h = habitat.spacingFor(habitat.isPlane() ? 400 * 400 : 20_000);
    fine =
        new Discretisation(
            bindings,
            habitat.spacing().isFixed()
                ? Resolution.fixed(habitat)
                : Resolution.of(habitat, h, h, false));
    sampler = new Sampler(bindings, fine.mesh());
  }

  public static ScenarioSpec of(ScenarioSpec scenario) {
    return new Averaging(scenario).averaged();
  }

  private ScenarioSpec averaged() {
    ScenarioSpec scenario = bindings.scenario();
    ModelSpec model = scenario.model();
    List<Flow> flows = new ArrayList<>();
    for (Flow flow : model.flows()) {
      if (!model.isOnRoad(flow.home())) {
        Expr rate = flow.rate().expr().replace(this::isExplicitlyPlaced, this::mean);
        Formula formula = rate.equals(flow.rate().expr()) ? flow.rate() : Formula.of(rate);
        flows.add(flow.at(formula));
      }
    }
    Map<String, Double> starts = new LinkedHashMap<>();
    double[][] state = fine.start();
    model.inField().forEach(c -> starts.put(c, fine.mesh().mean(state[model.indexOf(c)])));
    ScenarioSpec means = scenario;
    for (Map.Entry<String, Value> value : scenario.values().entrySet()) {
      means = means.with(value.getKey(), averaged(value.getKey(), value.getValue()));
    }
    return means.wellMixed(
        new ModelSpec(model.inField(), List.copyOf(flows), List.of(), model.nearby(), List.of()),
        starts);
  }

  private Value averaged(String name, Value value) {
    Expr whole = bindings.expand(Formula.of(new Expr.Var(name)));
    if (!bindings.onPlace(whole)) {
      return value;
    }
    return new Value.Written(Formula.of(whole.replace(this::isPlaced, this::mean)));
  }

  private boolean isExplicitlyPlaced(Expr part) {
    return part.uses(Box.AXES::contains) && isPlaced(bindings.expand(new Formula("a rate", part)));
  }

  private boolean isPlaced(Expr expanded) {
    return bindings.onPlace(expanded) && !bindings.onTime(expanded) && !bindings.onState(expanded);
  }

  private Expr mean(Expr part) {
    Mesh mesh = fine.mesh();
    return Expr.number(mesh.mean(sampler.factor(bindings.expand(new Formula("a rate", part)))));
  }
}
