package org.epifront.internal.spec;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.spec.ModelSpec.Transition;

/**
 * Finds the infected compartments: those that an infection fills, and those on the way from there
 * to a compartment that infects.
 */
public final class Infected {
  private final ModelSpec model;
  private final List<Expr> rates;
  private final Set<String> entered = new HashSet<>();
  private final Set<String> susceptible = new HashSet<>();
  private final Set<String> downstream = new HashSet<>();

  private Infected(Bindings bindings) {
    model = bindings.model();
    rates = bindings.rates();
    for (Transition flow : model.transitions()) {
      if (flow.infection()) {
        entered.add(flow.to());
        susceptible.add(flow.from());
      }
    }
  }

  /** Lists them in the model's order; there are none in a model without an infection. */
  public static List<String> of(Bindings bindings) {
    return new Infected(bindings).find();
  }

  /**
   * Lists the compartments of which a trace may multiply: the infected or, in a model without an
   * infection, those that stay empty once they are.
   */
  public static List<String> multiplying(Bindings bindings) {
    List<String> infected = of(bindings);
    return !infected.isEmpty()
        ? infected
        : bindings.model().compartments().stream()
            .filter(
                c -> Calculus.atZero(Calculus.justAbove(bindings.reaction(c), c), c::equals).is(0))
            .toList();
  }

  private List<String> find() {
    downstream.addAll(entered);
    grow(
        downstream,
        c -> !susceptible.contains(c) && downstream.stream().anyMatch(from -> feeds(from, c)));
    Set<String> infected = new HashSet<>(entered);
    downstream.stream().filter(this::infects).forEach(infected::add);
    grow(infected, c -> downstream.contains(c) && infected.stream().anyMatch(to -> feeds(c, to)));
    return model.compartments().stream().filter(infected::contains).toList();
  }

  private void grow(Set<String> set, Predicate<String> belongs) {
    for (int before = -1; before < set.size(); ) {
      before = set.size();
      for (String compartment : model.compartments()) {
        if (!set.contains(compartment) && belongs.test(compartment)) {
          set.add(compartment);
        }
      }
    }
  }

  private boolean feeds(String source, String target) {
    for (int k = 0; k < rates.size(); k++) {
      Transition flow = model.transitions().get(k);
      if (!flow.infection()
          && target.equals(flow.to())
          && (source.equals(flow.from())
              || (flow.from() == null && drives(source, rates.get(k))))) {
        return true;
      }
    }
    return model.roads().stream()
        .map(road -> List.of(road.compartment(), road.onRoad()))
        .anyMatch(pair -> pair.contains(source) && pair.contains(target));
  }

  private boolean infects(String compartment) {
    for (int k = 0; k < rates.size(); k++) {
      if (model.transitions().get(k).infection() && drives(compartment, rates.get(k))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a rate grows with a compartment in the absence of disease; R in S*I/N does not. */
  private boolean drives(String compartment, Expr rate) {
    return rate.names().stream()
        .filter(name -> model.compartmentBehind(name).equals(compartment))
        .map(name -> Calculus.derivative(rate, name))
        .anyMatch(
            slope ->
                !Calculus.atZero(slope, name -> downstream.contains(model.compartmentBehind(name)))
                    .is(0));
  }
}
