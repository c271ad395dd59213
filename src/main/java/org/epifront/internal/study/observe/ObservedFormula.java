package org.epifront.internal.study.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Change;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.support.Words;

/**
 * Predicts one series from what a run held at its site. For incidence a named flow means its amount
 * in a row's interval, and a schedule its value in the middle of that; all else is read at the end.
 */
final class ObservedFormula {
  private final Bindings bindings;
  private final Observations.OverTime series;
  private final Evaluator formula;
  private final int unknowns;

  /** What must be read of the state: the engine's compartments, or one of the user's names. */
  final List<String> fields;

  private final boolean[] counted;
  private final List<StepFunction> schedules = new ArrayList<>();
  private final List<String> layers;

  /** Takes a scenario whose unknowns have been left as names. */
  ObservedFormula(Bindings bindings, List<String> unknownNames, Observations.OverTime series) {
    this.bindings = bindings;
    this.series = series;
    unknowns = unknownNames.size();
    Formula typed = series.formula();
    boolean incidence = series.report().incidence();
    Formula resolved = bindings.expansion().resolve(typed, series.group());
    boolean plain = typed.expr() instanceof Expr.Var && !incidence;
    Expr expr =
        plain
            ? new Expr.Var(
                bindings
                    .expansion()
                    .groups()
                    .name(IndexedName.baseOf(typed.text()), series.group()))
            : bindings.expand(resolved);
    fields = expr.names().stream().filter(name -> plain || bindings.isState(name)).toList();
    counted = new boolean[fields.size()];
    Set<String> flows = bindings.typed().model().counters();
    for (int k = 0; k < counted.length; k++) {
      counted[k] =
          incidence && flows.contains(bindings.expansion().part(fields.get(k)).compartment());
    }
    if (incidence && IntStream.range(0, counted.length).noneMatch(k -> counted[k])) {
      throw noFlow(typed, bindings.typed().model());
    }
    List<String> names = new ArrayList<>(unknownNames);
    names.add("t");
    names.addAll(fields);
    for (String name : expr.names()) {
      if (bindings.scenario().values().get(name) instanceof Value.ByTime schedule) {
        names.add(name);
        schedules.add(schedule.steps());
      }
    }
    layers = expr.names().stream().filter(name -> bindings.onPlace(new Expr.Var(name))).toList();
    names.addAll(layers);
    check(expr, plain ? Calculus.ZERO : resolved.expr(), names);
    formula = Evaluator.of(expr, names);
  }

  static IllegalArgumentException noFlow(Formula formula, ModelSpec model) {
    return Words.refusal(
        "%s uses no named flow, and incidence counts one. Name it as in infection(\"S\", \"I\","
            + " rate).named(\"cases\"); for what a compartment holds, use toTotals.%s",
        Words.quote(formula.text()),
        model.counters().isEmpty() ? "" : " There are: " + Words.list(model.counters()) + ".");
  }

  private void check(Expr expr, Expr resolved, List<String> known) {
    String text = Words.quote(series.formula().text());
    for (String name : expr.names()) {
      if (!known.contains(name)) {
        throw Words.refusal(
            "No value is given for %s in %s. Add free(\"%1$s\", low, high) to the fit, or"
                + " with(\"%1$s\", ...) to the scenario.",
            name, text);
      }
      if (bindings.nearby(name) != null && !resolved.is(0)) {
        throw Words.refusal(
            "%s uses %s, which is no compartment or flow. Leave it out.",
            text, IndexedName.baseOf(name));
      }
    }
    if (!layers.isEmpty() && !series.site().isPoint()) {
      throw Words.refusal(
          "%s varies from place to place, so each row needs a place or a point. Add such a column,"
              + " or give %s one value.",
          text, Words.list(layers));
    }
    for (Trigger event : bindings.scenario().triggers()) {
      for (Change change : event.changes()) {
        if (change.sets() && resolved.uses(change.name()::equals)) {
          throw Words.refusal(
              "An event sets %s, which %s uses. Give what is observed a parameter of its own; a"
                  + " Schedule can change that.",
              change.name(), text);
        }
      }
    }
  }

  /** Gives the values at the site of what varies from place to place. */
  double[] layersOn(Mesh mesh) {
    return layers.stream()
        .mapToDouble(
            name ->
                series
                    .site()
                    .read(
                        mesh, new Sampler(bindings, mesh).pointwise(new Expr.Var(name), Map.of())))
        .toArray();
  }

  /**
   * Predicts each row.
   *
   * @param readings by field, at each of some rising times, among which are those of the rows
   */
  double[] predict(double[] guess, double[] layerValues, double[] times, double[][] readings) {
    int first = unknowns + 1;
    double[] values = new double[first + counted.length + schedules.size() + layerValues.length];
    System.arraycopy(guess, 0, values, 0, unknowns);
    System.arraycopy(
        layerValues, 0, values, values.length - layerValues.length, layerValues.length);
    double[] predicted = new double[series.times().length];
    for (int row = 0; row < predicted.length; row++) {
      double start = series.starts()[row];
      double end = series.times()[row];
      int from = Arrays.binarySearch(times, start);
      int to = Arrays.binarySearch(times, end);
      values[unknowns] = end;
      for (int k = 0; k < counted.length; k++) {
        // A count that has stopped may still wobble in its last digits.
        values[first + k] =
            counted[k] ? Math.max(0, readings[k][to] - readings[k][from]) : readings[k][to];
      }
      for (int k = 0; k < schedules.size(); k++) {
        values[first + counted.length + k] = schedules.get(k).at((start + end) / 2);
      }
      predicted[row] = formula.at(values);
    }
    return predicted;
  }
}
