package org.epifront.internal.study.sweep;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.support.Words;

/** Names a result's columns. Tablesaw ignores case, so D beside d must become D_. */
final class ColumnNames {
  static final String ERROR = "error";
  static final String WARNING = "warning";

  private ColumnNames() {}

  /** Lists the parameters' columns, then the measures'. */
  static List<String> of(Job job) {
    List<String> names = new ArrayList<>();
    if (!job.design().scenarioNames().isEmpty()) {
      names.add(Design.SCENARIO);
    }
    int reserved = names.size();
    job.design().names().forEach(name -> claim(name, names));
    for (MeasureSpec measure : job.measures()) {
      List<MeasureSpec> namesakes =
          job.measures().stream().filter(other -> other.name().equals(measure.name())).toList();
      boolean ofSeveralTests =
          measure.kind() == MeasureSpec.Kind.PROBABILITY
              && namesakes.stream()
                  .anyMatch(other -> !other.compartment().equals(measure.compartment()));
      boolean atSeveralTimes =
          (measure.simulates() || measure.sampling() != null)
              && namesakes.stream().anyMatch(other -> other.time() != measure.time());
      claim(
          measure.name()
              + (ofSeveralTests ? " " + measure.compartment() : "")
              + (atSeveralTimes ? " at " + Words.number(measure.time()) : ""),
          names);
    }
    return names.subList(reserved, names.size());
  }

  /** Adds a name, or a longer one if it is taken, and returns what it added. */
  static String claim(String name, List<String> taken) {
    if (name.equalsIgnoreCase(ERROR)
        || name.equalsIgnoreCase(WARNING)
        || taken.stream().anyMatch(name::equalsIgnoreCase)) {
      return claim(name + "_", taken);
    }
    taken.add(name);
    return name;
  }
}
