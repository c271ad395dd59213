package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.Expansion;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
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
      if (groups.get(grouping).size() > 1 && !isCrossed(problem.bindings(), grouping)) {
        warnings.add(
            "No infection, sum or flow crosses the grouping %s, so each of its groups has a separate epidemic. Unless that is meant, infect by sum(I, %<s) or by mixing(...)."
                .formatted(groups.get(grouping).name()));
      }
    }
    return warnings;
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

  private static boolean isCrossed(Bindings bindings, int grouping) {
    Expansion expansion = bindings.expansion();
    for (Flow flow : bindings.flows()) {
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
