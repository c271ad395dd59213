package org.epifront.internal.spec;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.support.NameList;
import org.jspecify.annotations.Nullable;

/**
 * The infected compartments: those that an infection fills, and those on the way from there to a
 * compartment that infects.
 */
public final class Infected {
  /** One compartment fills another: by a flow, by driving an inflow, or across a road. */
  private record Link(String source, String target) {
    Link reversed() {
      return new Link(target, source);
    }
  }

  private final Bindings bindings;
  private final List<Flow> infections;
  private final Set<String> downstream = new HashSet<>();
  private final List<String> names;
  private @Nullable String featured;

  Infected(Bindings bindings) {
    this.bindings = bindings;
    infections = bindings.flows().stream().filter(Flow::infection).toList();
    Set<String> susceptible = infections.stream().map(Flow::home).collect(Collectors.toSet());

    infections.forEach(flow -> downstream.add(flow.to()));
    Set<String> infected = new HashSet<>(downstream);
    spread(downstream, () -> links().filter(link -> !susceptible.contains(link.target())));
    // A driver that one group's infection has shown need not be looked for in the next one's.
    infections.forEach(flow -> drivers(flow, c -> !infected.contains(c)).forEach(infected::add));
    spread(
        infected,
        () -> links().filter(link -> downstream.contains(link.source())).map(Link::reversed));
    names =
        NameList.of(bindings.model().compartments().stream().filter(infected::contains).toList());
  }

  /** Lists them in the model's order; there are none in a model without an infection. */
  public List<String> names() {
    return names;
  }

  /**
   * Lists the compartments of which a trace may multiply: the infected or, in a model without an
   * infection, those that stay empty once they are.
   */
  public List<String> multiplying() {
    return !names.isEmpty()
        ? names
        : bindings.model().compartments().stream()
            .filter(
                c -> Calculus.atZero(Calculus.justAbove(bindings.reaction(c), c), c::equals).is(0))
            .toList();
  }

  /**
   * Lists the compartments whose sum marks a front: the infected off the roads or, if there are
   * none, the first that moves.
   */
  public List<String> tracked() {
    List<String> inField = NameList.of(bindings.model().inField());
    List<String> infected = names.stream().filter(inField::contains).toList();
    Stream<String> moving = inField.stream().filter(c -> !bindings.movements(c).isEmpty());
    return infected.isEmpty() ? List.of(moving.findFirst().orElse(inField.get(0))) : infected;
  }

  /**
   * Names the compartment that is shown unless another is asked for: the most infectious stage of
   * the first host, or the first of equals. That is never a vector or a reservoir listed after it.
   */
  public String featured() {
    String found = featured == null ? mostInfectious() : featured;
    featured = found;
    return found;
  }

  private String mostInfectious() {
    List<String> tracked = tracked();
    Set<String> stages = new HashSet<>();
    tracked.stream()
        .filter(c -> infections.stream().anyMatch(flow -> c.equals(flow.to())))
        .limit(1)
        .forEach(stages::add);
    spread(
        stages,
        () -> bindings.flows().stream().filter(flow -> flow.from() != null).flatMap(this::links));
    Map<String, Double> infectiousness = infectiousness(stages);
    return tracked.stream()
        .filter(stages::contains)
        .max(Comparator.comparingDouble(c -> infectiousness.getOrDefault(c, 0.0)))
        .orElse(tracked.get(0));
  }

  /** Sums how fast each compartment infects or sheds; all else counts as 1, since it only ranks. */
  private Map<String, Double> infectiousness(Set<String> compartments) {
    Map<String, Double> sums = new HashMap<>();
    bindings.flows().stream()
        .filter(flow -> flow.infection() || (flow.from() == null && names.contains(flow.to())))
        .flatMap(flow -> slopes(flow, compartments::contains))
        .forEach(
            slope -> {
              Expr rate = bindings.without(slope.whole(), downstream::contains);
              double value = Evaluator.of(rate.substitute(name -> Calculus.ONE), List.of()).at();
              sums.merge(slope.compartment(), Double.isNaN(value) ? 0 : value, Double::sum);
            });
    return sums;
  }

  private static void spread(Set<String> set, Supplier<Stream<Link>> links) {
    for (int before = -1; before < set.size(); ) {
      before = set.size();
      links
          .get()
          .filter(link -> set.contains(link.source()))
          .forEach(link -> set.add(link.target()));
    }
  }

  private Stream<Link> links() {
    return Stream.concat(
        bindings.flows().stream().flatMap(this::links),
        bindings.model().roads().stream()
            .map(road -> new Link(road.compartment(), road.onRoad()))
            .flatMap(link -> Stream.of(link, link.reversed())));
  }

  private Stream<Link> links(Flow flow) {
    String from = flow.from();
    String to = flow.to();
    return flow.infection() || to == null
        ? Stream.empty()
        : (from == null ? drivers(flow, c -> true) : Stream.of(from))
            .map(source -> new Link(source, to));
  }

  /** Lists what a rate grows with in the absence of disease; R in S*I/N is not among that. */
  private Stream<String> drivers(Flow flow, Predicate<String> wanted) {
    return slopes(flow, c -> downstream.contains(c) && wanted.test(c))
        .filter(slope -> !bindings.without(slope.whole(), downstream::contains).is(0))
        .map(Slope::compartment);
  }

  private Stream<Slope> slopes(Flow flow, Predicate<String> compartments) {
    return bindings.slopes(flow.rate().expr(), compartments).stream();
  }
}
