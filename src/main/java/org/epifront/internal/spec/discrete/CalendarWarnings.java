package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;

/** Notices dates that do not mean what they seem to. */
public final class CalendarWarnings {
  /** A day and a month, before or after a year, with one mark between them. */
  public static final Pattern DATE =
      Pattern.compile(
          "(?<![\\w.])((19|20)\\d\\d([-/])[01]?\\d\\3[0-3]?\\d|[0-3]?\\d([-/.])[0-3]?\\d\\4(19|20)\\d\\d)(?![\\w.])");

  private CalendarWarnings() {}

  /** Takes a scenario as it was typed. */
  public static List<String> of(ScenarioSpec scenario) {
    List<String> warnings = new ArrayList<>();
    TimeOrigin.disagreement(scenario.ownOrigins()).ifPresent(warnings::add);
    Stream.concat(
            Parameters.formulas(scenario).stream(),
            Parameters.written(scenario.values().values()).stream())
        .filter(formula -> DATE.matcher(formula.text()).find())
        .findFirst()
        .ifPresent(
            formula ->
                warnings.add(
                    Words.quote(formula.text())
                        + " seems to hold a date, which a formula reads as arithmetic. Put a"
                        + " parameter there, with the value scenario.timeOf(date)."));
    return warnings;
  }
}
