package org.epifront.internal.study.job;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** The points of a study: every combination of its axes' positions, the last axis fastest. */
public record Design(List<Axis> axes) implements Serializable {
  public static final Design ONE_POINT = new Design(List.of());
  public static final String SCENARIO = "scenario";
  public static final int MOST_POINTS = 10_000_000;

  /**
   * Parameters that change together, as the columns of a table do.
   *
   * @param values by parameter, then by position
   * @param labels columns of text that are only copied to the result
   */
  public record Axis(
      List<String> names, double[][] values, Map<String, List<String>> labels, boolean log)
      implements Serializable {
    public static Axis of(String name, double[] values, boolean log) {
      return new Axis(List.of(name), new double[][] {values}, Map.of(), log);
    }

    /** The first axis of a study of several scenarios: it sets no parameter, and names them. */
    public static Axis ofScenarios(List<String> names) {
      return new Axis(List.of(), new double[0][], Map.of(SCENARIO, List.copyOf(names)), false);
    }

    public int size() {
      return names.isEmpty() ? labels.values().iterator().next().size() : values[0].length;
    }
  }

  /** Adds an axis, whose names must be parameters of some scenario that do not vary yet. */
  public Design with(Axis axis, List<ScenarioSpec> scenarios) {
    List<String> taken = new ArrayList<>(names());
    for (String name : axis.names()) {
      requireParameter(scenarios, name, taken);
      taken.add(name);
    }
    double points = (double) size() * axis.size();
    if (points > MOST_POINTS) {
      throw Words.refusal(
          "That makes %s points, and the limit is %s. Take fewer.", points, MOST_POINTS);
    }
    return new Design(ScenarioSpec.appended(axes, axis));
  }

  public static Set<String> parametersOf(List<ScenarioSpec> scenarios) {
    Set<String> parameters = new LinkedHashSet<>();
    scenarios.forEach(scenario -> parameters.addAll(Parameters.needed(scenario)));
    return parameters;
  }

  public static void requireParameter(
      List<ScenarioSpec> scenarios, String name, List<String> taken) {
    Set<String> parameters = parametersOf(scenarios);
    Require.value(name, "parameter's name");
    if (scenarios.stream()
        .anyMatch(scenario -> scenario.model().compartments().contains(IndexedName.baseOf(name)))) {
      throw new IllegalArgumentException(
          "%s is a compartment. To vary its start, name a parameter there, as in start(\"%s\", \"%s0\")."
              .formatted(name, name, IndexedName.baseOf(name)));
    }
    List<ScenarioSpec> having =
        scenarios.stream().filter(scenario -> Parameters.has(scenario, name)).toList();
    if (having.isEmpty()) {
      throw Words.unknown("parameter", name, parameters);
    }
    having.forEach(scenario -> Parameters.requireEffect(scenario, name));
    Groups groups = having.get(0).model().groups();
    if (taken.stream()
        .anyMatch(
            other ->
                Parameters.has(having.get(0), other)
                    ? groups.canonical(other).equals(groups.canonical(name))
                    : other.equals(name))) {
      throw new IllegalArgumentException(name + " already varies. Give each parameter once.");
    }
  }

  public List<String> names() {
    return axes.stream().flatMap(axis -> axis.names().stream()).toList();
  }

  public int size() {
    return axes.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact);
  }

  /** Gives a point's position along one axis. */
  public int position(int point, int axis) {
    int rest = point;
    for (int later = axes.size() - 1; later > axis; later--) {
      rest /= axes.get(later).size();
    }
    return rest % axes.get(axis).size();
  }

  private Map<String, Double> valuesAt(int point) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int a = 0; a < axes.size(); a++) {
      Axis axis = axes.get(a);
      for (int k = 0; k < axis.names().size(); k++) {
        values.put(axis.names().get(k), axis.values()[k][position(point, a)]);
      }
    }
    return values;
  }

  /** Names the scenarios; there are no names if the study is of a single one. */
  public List<String> scenarioNames() {
    return axes.isEmpty() || !axes.get(0).names().isEmpty()
        ? List.of()
        : axes.get(0).labels().getOrDefault(SCENARIO, List.of());
  }

  /** Of several scenarios, each takes those of the parameters that it has. */
  public ScenarioSpec scenarioAt(List<ScenarioSpec> bases, int point) {
    ScenarioSpec base = bases.get(bases.size() > 1 ? position(point, 0) : 0);
    ScenarioSpec scenario = base;
    Map<String, Double> values = valuesAt(point);
    if (bases.size() > 1) {
      values.keySet().removeIf(name -> !Parameters.has(base, name));
    }
    for (Map.Entry<String, Double> value : values.entrySet()) {
      if (value.getValue().isNaN()) {
        throw new IllegalArgumentException(value.getKey() + " is missing in this row.");
      }
      scenario = scenario.with(value.getKey(), value.getValue());
    }
    return scenario;
  }

  public String describe(int point) {
    List<String> parts = new ArrayList<>();
    if (!scenarioNames().isEmpty()) {
      parts.add(Words.quote(scenarioNames().get(position(point, 0))));
    }
    valuesAt(point).forEach((name, value) -> parts.add(name + " = " + Words.number(value)));
    return String.join(", ", parts);
  }
}
