package org.epifront.internal.spec;

import static org.epifront.internal.spec.ScenarioSpec.appended;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.groups.Grouping;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.support.NameList;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A model. The compartments include those that live on roads and, last, those that count named
 * flows. The engine sees one whose groups, stages and definitions {@link Expansion} has written
 * out.
 */
public record ModelSpec(
    List<String> compartments,
    List<Flow> flows,
    List<Move> moves,
    List<Nearby> nearby,
    List<Road> roads,
    List<Definition> definitions,
    Groups groups) {
  /** The most compartments, once each group, stage and named flow has its own. */
  public static final int MOST_COMPARTMENTS = 5000;

  public static final ModelSpec EMPTY =
      new ModelSpec(List.of(), List.of(), List.of(), List.of(), List.of());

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

  public ModelSpec(
      List<String> compartments,
      List<Flow> flows,
      List<Move> moves,
      List<Nearby> nearby,
      List<Road> roads) {
    this(compartments, flows, moves, nearby, roads, List.of(), Groups.NONE);
  }

  public ModelSpec withFlows(List<Flow> others) {
    return new ModelSpec(compartments, others, moves, nearby, roads, definitions, groups);
  }

  /** Keeps only some compartments, and what has become of the flows and definitions, on a point. */
  public ModelSpec atRest(
      List<String> kept, List<Flow> otherFlows, List<Definition> otherDefinitions) {
    return new ModelSpec(kept, otherFlows, List.of(), nearby, List.of(), otherDefinitions, groups);
  }

  /** Stops counting some named flows. */
  public ModelSpec withoutCounters(Set<String> dropped) {
    return new ModelSpec(
        compartments.stream().filter(c -> !dropped.contains(c)).toList(),
        flows.stream()
            .map(
                flow ->
                    flow.name() != null && dropped.contains(flow.name()) ? flow.named(null) : flow)
            .toList(),
        moves,
        nearby,
        roads,
        definitions,
        groups);
  }

  public ModelSpec with(Definition definition) {
    return new ModelSpec(
        compartments, flows, moves, nearby, roads, appended(definitions, definition), groups);
  }

  public ModelSpec with(Grouping grouping) {
    return new ModelSpec(
        compartments,
        flows,
        moves,
        nearby,
        roads,
        definitions,
        new Groups(appended(groups.groupings(), grouping)));
  }

  public ModelSpec with(Move move) {
    return new ModelSpec(
        compartments, flows, appended(moves, move), nearby, roads, definitions, groups);
  }

  public ModelSpec with(Nearby near) {
    return new ModelSpec(
        compartments, flows, moves, appended(nearby, near), roads, definitions, groups);
  }

  /** Adds a flow and, if it has a name, the compartment that counts it. */
  public ModelSpec with(Flow flow) {
    String name = flow.name();
    List<String> all =
        name == null || compartments.contains(name) ? compartments : appended(compartments, name);
    return new ModelSpec(all, appended(flows, flow), moves, nearby, roads, definitions, groups);
  }

  public ModelSpec with(Road road) {
    return new ModelSpec(
            compartments, flows, moves, nearby, appended(roads, road), definitions, groups)
        .withCompartment(road.onRoad());
  }

  public ModelSpec withCompartment(String name) {
    List<String> all = new ArrayList<>(compartments);
    all.add(all.size() - counters().size(), name);
    return new ModelSpec(all, flows, moves, nearby, roads, definitions, groups);
  }

  /** Lists the compartments that count named flows. */
  public Set<String> counters() {
    Set<String> counters = new LinkedHashSet<>();
    flows.stream().map(Flow::name).filter(Objects::nonNull).forEach(counters::add);
    return counters;
  }

  /** Lists the compartments that hold people. */
  public List<String> population() {
    Set<String> counters = counters();
    return compartments.stream().filter(c -> !counters.contains(c)).toList();
  }

  /** Checks that a name, which may have groups, is that of people, and tidies its spaces. */
  public String holdingPeople(String name) {
    String base = known(IndexedName.baseOf(String.valueOf(name)));
    if (counters().contains(base)) {
      throw Words.refusal(
          "%s counts a flow from 0, and holds nobody. Name a compartment here: %s.",
          base, Words.list(population()));
    }
    return IndexedName.parse(name).toString();
  }

  /** Checks that a name can be read in a result, and writes its groups in their order. */
  public String readable(String name) {
    if (name == null || !isState(IndexedName.baseOf(name))) {
      List<String> all = new ArrayList<>(compartments);
      definitions.forEach(definition -> all.add(definition.name()));
      throw Words.unknown("compartment", String.valueOf(name), all);
    }
    return groups.canonical(name);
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

  /** Lists the compartments that are not on roads. */
  public List<String> inField() {
    return compartments.stream().filter(c -> !isOnRoad(c)).toList();
  }

  public boolean isOnRoad(@Nullable String compartment) {
    if (roads.isEmpty() || compartment == null) {
      return false;
    }
    for (Flow flow : flows) {
      if (compartment.equals(flow.name())) {
        return isOnRoad(flow.home());
      }
    }
    return roads.stream()
        .anyMatch(
            road ->
                road.onRoad().equals(compartment)
                    || road.onRoad().equals(IndexedName.baseOf(compartment)));
  }

  /** Whether a name is a compartment, a map of compartments, or a definition. */
  public boolean isState(String name) {
    return compartments.contains(name)
        || (!nearby.isEmpty() && nearby.stream().anyMatch(n -> n.name().equals(name)))
        || (!definitions.isEmpty() && definitions.stream().anyMatch(d -> d.name().equals(name)));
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
