package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.Words;

/** One compartment, drawn for each group of a grouping. */
final class GroupSplit {
  private static final int MOST_PANELS = 36;

  private GroupSplit() {}

  /** Gives each group's label, and the compartment's name in it. */
  static Map<String, String> names(Bindings bindings, String compartment, String grouping) {
    ModelSpec model = bindings.typed().model();
    Groups groups = model.groups();
    int index = groups.indexOf(grouping);
    Map<String, String> names = new LinkedHashMap<>();
    boolean parameter =
        compartment != null
            && bindings.isByGroup(compartment)
            && !model.isState(IndexedName.baseOf(compartment));
    for (Selection group :
        groups.across(groups.in(parameter ? compartment : model.readable(compartment)), index)) {
      names.put(
          groups.get(index).groups().get(group.get(index)),
          groups.name(IndexedName.baseOf(compartment), group));
    }
    return names;
  }

  /** Gives a panel to each, on one scale. */
  static Drawing panels(
      String title, String compartment, Map<String, String> names, Function<String, Drawing> draw) {
    if (names.size() > MOST_PANELS) {
      throw Words.refusal(
          "%s groups need as many panels, and the most is %s. Plot one, as in plot(\"%s\").",
          names.size(), MOST_PANELS, names.values().iterator().next());
    }
    List<Drawing> panels = new ArrayList<>();
    names.forEach(
        (label, name) ->
            panels.add(
                draw.apply(name)
                    .titled(label)
                    .map(
                        plot ->
                            plot.withColour(
                                plot.colour()
                                    .labelled(compartment)
                                    .between(plot.colour().low(), Double.NaN)))));
    return Ranges.common(new Panels(title, panels, Panels.usualColumns(panels.size())));
  }
}
