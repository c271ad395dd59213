package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Change;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** Refuses a model on a habitat that cannot carry it. */
public final class Suitability {
  private Suitability() {}

  public static void check(Bindings bindings) {
    checkCoordinates(bindings);
    checkEvents(bindings);
    Periodicity.check(bindings, List.of());
    checkMovements(bindings);
  }

  /** Refuses roads, movements and contacts that the habitat lacks. It needs no values. */
  public static void checkMovements(Bindings bindings) {
    HabitatSpec habitat = bindings.habitat();
    ModelSpec model = bindings.model();
    for (ModelSpec.Road road : model.roads()) {
      Require.that(
          !habitat.roads().isEmpty(),
          "The model has "
              + road.onRoad()
              + " on a road, but the habitat has no road. Use"
              + " Habitat.halfPlane, or add road(...) or roads(shapes).");
      Require.that(
          model.movementsOf(road.compartment()).stream()
              .anyMatch(move -> !move.diffusivity().isEmpty()),
          road.compartment()
              + " must diffuse to reach a road. Add move(\""
              + road.compartment()
              + "\", Dispersal.diffusion(...)).");
    }
    for (String c : model.compartments()) {
      bindings.movements(c).forEach(movement -> movement.check(habitat, c));
    }
    model.nearby().forEach(near -> near.mixing().check(habitat));
  }

  private static void checkCoordinates(Bindings bindings) {
    HabitatSpec habitat = bindings.habitat();
    List<Expr> all = new ArrayList<>(bindings.rates());
    for (String c : bindings.model().compartments()) {
      all.add(bindings.start(c));
      bindings
          .movements(c)
          .forEach(
              move -> move.coefficients().forEach(formula -> all.add(bindings.expand(formula))));
    }
    bindings.nearby().forEach(near -> all.add(near.source().expr()));
    for (Trigger trigger : bindings.scenario().triggers()) {
      all.add(bindings.expand(trigger.condition()));
      trigger.changes().forEach(change -> all.add(bindings.expand(change.amount())));
    }
    habitat.masks().forEach(mask -> all.add(bindings.expand(mask)));
    List<String> known = habitat.shape().coordinates();
    Require.that(
        known.contains("x") || all.stream().noneMatch(e -> e.uses("x"::equals)),
        "A formula uses x, which a point or a network lacks. Give a number or a Layer, or place"
            + " the network with located(...).");
    Require.that(
        known.contains("y") || all.stream().noneMatch(e -> e.uses("y"::equals)),
        "A formula uses y, which this habitat lacks. Leave y out, or use Habitat.rectangle.");
  }

  private static void checkEvents(Bindings bindings) {
    for (Trigger trigger : bindings.scenario().triggers()) {
      Expr condition = bindings.expand(trigger.condition());
      if (trigger.timed() && !(condition instanceof Expr.Num time && time.value() >= 0)) {
        throw Words.refusal(
            "An event cannot happen %s. Give a number from 0 on, or a formula in parameters; for a"
                + " test use when(...).",
            trigger.when());
      }
      if (bindings.onPlace(condition.replace(part -> part.is(Op.TOTAL), total -> Calculus.ONE))) {
        throw Words.refusal(
            "The test %s varies from place to place, and an event needs one answer. Put that part"
                + " inside total(...).",
            Words.quote(trigger.condition().text()));
      }
      if (condition.anyNode(
          node ->
              node instanceof Expr.Apply test
                  && test.op() == Op.EQUAL
                  && bindings.onState(test)
                  && !test.arg(0).is(0)
                  && !test.arg(1).is(0))) {
        throw Words.refusal(
            "The test %s would never be seen to hold, since a total is exactly equal to a number"
                + " only for an instant. Use > or <.",
            Words.quote(trigger.condition().text()));
      }
      for (Change change : trigger.changes()) {
        if (change.sets()
            && bindings.habitat().masks().stream()
                .anyMatch(mask -> mask.expr().uses(change.name()::equals))) {
          throw Words.refusal(
              "An event cannot set %s, as the habitat's outline uses it. Give the outline a"
                  + " parameter of its own.",
              change.name());
        }
      }
    }
  }
}
