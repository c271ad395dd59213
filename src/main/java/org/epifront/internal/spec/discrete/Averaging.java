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
import org.epifront.internal.space.mesh.Meshes.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;

/** Makes the well-mixed scenario whose parameters and start are a habitat's means. */
public final class Averaging {
  private final Bindings bindings;
  private final Discretisation fine;
  private final Sampler sampler;

  private Averaging(ScenarioSpec problem) {
    bindings = Bindings.of(problem);
    HabitatSpec habitat = problem.habitat();
    Box box = habitat.box();
    double h =
        habitat.isPlane() ? Math.sqrt(box.width() * box.height()) / 400 : box.width() / 20_000;
    fine =
        new Discretisation(
            bindings,
            habitat.spacing().isFixed()
                ? Resolution.fixed(habitat)
                : Resolution.of(habitat, h, h, false));
    sampler = new Sampler(bindings, fine.mesh());
  }

  public static ScenarioSpec of(ScenarioSpec problem) {
    return new Averaging(problem).averaged();
  }

  private ScenarioSpec averaged() {
    ScenarioSpec problem = bindings.problem();
    ModelSpec model = problem.model();
    List<ModelSpec.Transition> flows = new ArrayList<>();
    for (ModelSpec.Transition flow : model.transitions()) {
      if (!model.isOnRoad(flow.from()) && !model.isOnRoad(flow.to())) {
        Expr rate = flow.rate().expr().replace(this::isExplicitlyPlaced, this::mean);
        Formula formula = rate.equals(flow.rate().expr()) ? flow.rate() : Formula.of(rate);
        flows.add(new ModelSpec.Transition(flow.from(), flow.to(), formula, flow.infection()));
      }
    }
    List<String> compartments =
        model.compartments().stream().filter(c -> !model.isOnRoad(c)).toList();
    Map<String, Value> starts = new LinkedHashMap<>();
    double[][] state = fine.start();
    for (String c : compartments) {
      starts.put(
          c,
          new Value.Written(
              Formula.of(fine.mesh().mean(state[model.indexOf(c)]), "the start of " + c)));
    }
    Map<String, Value> values = new LinkedHashMap<>();
    problem.values().forEach((name, value) -> values.put(name, averaged(name, value)));
    ScenarioSpec mixed =
        new ScenarioSpec(
            new ModelSpec(compartments, List.copyOf(flows), List.of(), model.nearby(), List.of()),
            HabitatSpec.of(HabitatSpec.Kind.POINT, new Box(0, 0, 0, 0)),
            values,
            starts,
            List.of());
    return mixed.withoutUnusedValues();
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
