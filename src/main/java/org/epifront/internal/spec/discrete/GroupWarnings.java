package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.Expansion;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.groups.Grouping;
import org.epifront.internal.spec.groups.Groups;

/** Notices groups that can be computed as typed, but were probably meant otherwise. */
public final class GroupWarnings {
  private GroupWarnings() {}

  public static List<String> of(Discretisation problem, double[][] start) {
    List<String> warnings = new ArrayList<>();
    ModelSpec typed = problem.bindings().typed().model();
    Groups groups = typed.groups();
    for (Definition definition : typed.definitions()) {
      if (definition instanceof Definition.Contact contact) {
        int grouping = groups.indexOf(contact.contacts().grouping());
        if (contact
            .contacts()
            .looksTransposed(groups.get(grouping), sizes(problem, start, grouping))) {
          warnings.add(
              "The contact matrix of %s looks transposed: total contacts between the groups are far nearer to mutual the other way round. Rows must be those at risk, and columns whom they meet; try transposed()."
                  .formatted(contact.name()));
        }
      }
    }
    boolean infects = typed.flows().stream().anyMatch(Flow::infection);
    for (int grouping = 0; infects && grouping < groups.groupings().size(); grouping++) {
      if (groups.get(grouping).size() > 1) {
        isolation(problem.bindings(), grouping).ifPresent(warnings::add);
      }
    }
    commutersApart(problem.bindings()).ifPresent(warnings::add);
    return warnings;
  }

  private static Optional<String> isolation(Bindings bindings, int grouping) {
    Expansion expansion = bindings.expansion();
    Grouping groups = expansion.groups().get(grouping);
    List<String> infected = bindings.infected().names();
    String remedy =
        " Unless that is meant, infect by sum(I, %s) or by mixing(...).".formatted(groups.name());
    if (!isCrossed(bindings, grouping, flow -> true)) {
      return Optional.of(
          "No infection, sum or flow crosses the grouping %s, so each of its groups has a separate epidemic."
                  .formatted(groups.name())
              + remedy);
    }
    long started =
        Stream.concat(
                infected.stream().filter(name -> !bindings.start(name).is(0)),
                bindings.scenario().seeds().stream()
                    .map(ScenarioSpec.Seed::compartment)
                    .filter(infected::contains))
            .map(name -> expansion.part(name).group().get(grouping))
            .distinct()
            .count();
    return started > 0
            && started < groups.size()
            && !isCrossed(bindings, grouping, flow -> infected.contains(flow.to()))
        ? Optional.of(
            "Only the healthy cross the grouping %s, so the infection cannot leave the groups that it starts in."
                    .formatted(groups.name())
                + remedy)
        : Optional.empty();
  }

  /** Contacts that act on commuting put each person where the group that is met spends its day. */
  private static Optional<String> commutersApart(Bindings bindings) {
    Groups groups = bindings.expansion().groups();
    List<Definition> definitions = bindings.typed().model().definitions();
    for (Definition definition : definitions) {
      if (definition instanceof Definition.Commuting commuting
          && definitions.stream()
              .anyMatch(
                  other ->
                      other instanceof Definition.Contact contact
                          && contact.formula().expr().uses(commuting.name()::equals))
          && groups.each(groups.everyone()).stream()
                  .map(
                      group ->
                          bindings.expand(bindings.expansion().resolve(commuting.away(), group)))
                  .distinct()
                  .count()
              > 1) {
        return Optional.of(
            "Contacts act on %s, whose time away differs by group, so those who stay at home meet the others at their places of work. Let only the groups that commute meet there: commuting(name, \"sum(works * I)\", \"sum(works * N)\", away)."
                .formatted(commuting.name()));
      }
    }
    return Optional.empty();
  }

  private static double[] sizes(Discretisation problem, double[][] start, int grouping) {
    Expansion expansion = problem.bindings().expansion();
    double[] sizes = new double[expansion.groups().get(grouping).size()];
    for (String name : problem.model().compartments()) {
      sizes[expansion.part(name).group().get(grouping)] +=
          problem.meshOf(name).total(start[problem.model().indexOf(name)]);
    }
    return sizes;
  }

  private static boolean isCrossed(Bindings bindings, int grouping, Predicate<Flow> counted) {
    Expansion expansion = bindings.expansion();
    for (Flow flow : bindings.flows().stream().filter(counted).toList()) {
      int own = expansion.part(flow.home()).group().get(grouping);
      Predicate<String> another =
          name -> expansion.isPart(name) && expansion.part(name).group().get(grouping) != own;
      String to = flow.to();
      if ((to != null && another.test(to)) || bindings.unmixed(flow.rate().expr()).uses(another)) {
        return true;
      }
    }
    return false;
  }
}
