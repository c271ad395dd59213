package org.epifront.internal.simulate.channels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;

/** The names that depend on time alone: t, and the schedules. */
final class Clock {
  private final List<String> names = new ArrayList<>(List.of("t"));
  private final List<StepFunction> schedules = new ArrayList<>();

  Clock(Bindings bindings) {
    bindings
        .scenario()
        .values()
        .forEach(
            (name, value) -> {
              if (value instanceof Value.ByTime schedule) {
                names.add(name);
                schedules.add(schedule.steps());
              }
            });
  }

  List<String> names() {
    return names;
  }

  /** Writes the value of each name at the start of an array. */
  void read(double time, double[] values) {
    values[0] = time;
    for (int k = 0; k < schedules.size(); k++) {
      values[k + 1] = schedules.get(k).at(time);
    }
  }

  /** Gives what evaluates some formulas in these names. */
  DoubleFunction<double[]> evaluating(List<Expr> formulas) {
    Evaluator[] evaluators =
        formulas.stream().map(formula -> Evaluator.of(formula, names)).toArray(Evaluator[]::new);
    double[] values = new double[names.size()];
    return time -> {
      read(time, values);
      double[] results = new double[evaluators.length];
      Arrays.setAll(results, k -> evaluators[k].at(values));
      return results;
    };
  }

  /** Bounds a formula over a span in which no schedule steps. */
  Interval bound(Expr formula, double from, double to) {
    return Interval.bound(
        formula,
        name -> {
          int index = names.indexOf(name);
          double value = index == 0 ? 0 : schedules.get(index - 1).at((from + to) / 2);
          return index == 0 ? Interval.of(from, to) : Interval.of(value, value);
        });
  }

  /** Bounds a formula over all time. */
  Interval bound(Expr formula) {
    return Interval.bound(
        formula,
        name ->
            name.equals("t")
                ? Interval.of(0, 1e30)
                : range(schedules.get(names.indexOf(name) - 1).values()));
  }

  static Interval range(double[] values) {
    var summary = Arrays.stream(values).summaryStatistics();
    return Interval.of(summary.getMin(), summary.getMax());
  }
}
