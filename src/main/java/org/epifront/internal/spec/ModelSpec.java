package org.epifront.internal.spec;

import static org.epifront.internal.spec.ScenarioSpec.appended;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A model. The compartments include those that live on roads. */
public record ModelSpec(
    List<String> compartments,
    List<Flow> flows,
    List<Move> moves,
    List<Nearby> nearby,
    List<Road> roads) {

  /** A compartment and one way in which it moves. */
  public record Move(String compartment, Movement movement) {}

  /**
   * A name that rates may use for a linear map, over the places, of a formula in the compartments.
   */
  public record Nearby(String name, Formula source, Mixing mixing) {}

  /** A compartment's exchange with its twin on the roads. */
  public record Road(
      String compartment, String onRoad, Formula diffusivity, Formula boarding, Formula leaving) {
    public List<Formula> coefficients() {
      return List.of(diffusivity, boarding, leaving);
    }

    public boolean joins(String name) {
      return compartment.equals(name) || onRoad.equals(name);
    }
  }

  public ModelSpec {
    compartments = NameList.of(compartments);
  }

  public ModelSpec withFlows(List<Flow> others) {
    return new ModelSpec(compartments, others, moves, nearby, roads);
  }

  public ModelSpec with(Move move) {
    return new ModelSpec(compartments, flows, appended(moves, move), nearby, roads);
  }

  public ModelSpec with(Nearby near) {
    return new ModelSpec(compartments, flows, moves, appended(nearby, near), roads);
  }

  /** Adds a flow and, if it has a name, the compartment that counts it. */
  public ModelSpec with(Flow flow) {
    String name = flow.name();
    return (name == null ? this : withCompartment(name)).withFlows(appended(flows, flow));
  }

  public ModelSpec with(Road road) {
    return new ModelSpec(compartments, flows, moves, nearby, appended(roads, road))
        .withCompartment(road.onRoad());
  }

  public ModelSpec withCompartment(String name) {
    return new ModelSpec(appended(compartments, name), flows, moves, nearby, roads);
  }

  /** Finds a compartment, or names the nearest. */
  public int indexOf(String compartment) {
    int index = compartment == null ? -1 : compartments.indexOf(compartment);
    if (index < 0) {
      throw Words.unknown("compartment", String.valueOf(compartment), compartments);
    }
    return index;
  }

  /** Gives a compartment's name back, or names the nearest. */
  public String known(String compartment) {
    return compartments.get(indexOf(compartment));
  }

  /** Sums the rates, one per flow, into a compartment, less those out of it. */
  public Expr net(String compartment, List<Expr> rates) {
    Expr sum = Calculus.ZERO;
    for (int k = 0; k < rates.size(); k++) {
      int change = flows.get(k).change(compartment);
      if (change != 0) {
        sum = change > 0 ? Calculus.add(sum, rates.get(k)) : Calculus.subtract(sum, rates.get(k));
      }
    }
    return sum;
  }

  /** Lists the compartments that are not on roads. */
  public List<String> inField() {
    return compartments.stream().filter(c -> !isOnRoad(c)).toList();
  }

  public boolean isOnRoad(@Nullable String compartment) {
    return !roads.isEmpty() && roads.stream().anyMatch(road -> road.onRoad().equals(compartment));
  }

  /** Whether a name is a compartment, or a map of compartments. */
  public boolean isState(String name) {
    return compartments.contains(name)
        || (!nearby.isEmpty() && nearby.stream().anyMatch(n -> n.name().equals(name)));
  }

  public List<Movement> movementsOf(String compartment) {
    return moves.stream()
        .filter(move -> move.compartment().equals(compartment))
        .map(Move::movement)
        .toList();
  }

  public List<KernelSpec> kernels() {
    return Stream.concat(
            nearby.stream().flatMap(near -> near.mixing().kernels().stream()),
            moves.stream().flatMap(move -> move.movement().kernels().stream()))
        .toList();
  }

  /** Lists the formulas of movement, kernels and roads, which cannot depend on the state. */
  public List<Formula> coefficients() {
    List<Formula> all = new ArrayList<>();
    moves.forEach(move -> all.addAll(move.movement().coefficients()));
    kernels().forEach(kernel -> all.add(kernel.formula()));
    roads.forEach(road -> all.addAll(road.coefficients()));
    return all;
  }
}
