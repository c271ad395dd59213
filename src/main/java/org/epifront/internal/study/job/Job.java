package org.epifront.internal.study.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Words;

/** What a study computes, wherever it runs. */
public record Job(List<ScenarioSpec> scenarios, Design design, List<MeasureSpec> measures)
    implements Points {
  private record Rest(Design design, List<MeasureSpec> measures) implements Remainder {
    @Override
    public Points with(List<ScenarioSpec> scenarios) {
      return new Job(scenarios, design, measures);
    }
  }

  @Override
  public Remainder remainder() {
    return new Rest(design, measures);
  }

  /** Refuses at once what would otherwise fail at every point. */
  public void check() {
    if (measures.isEmpty()) {
      throw new IllegalStateException("Nothing is measured. Add, say, measure(Measure.r0()).");
    }
    scenarios.forEach(this::requireValues);
  }

  private void requireValues(ScenarioSpec scenario) {
    ScenarioSpec filled = scenario;
    for (String name : design.names()) {
      filled = Parameters.has(scenario, name) ? filled.with(name, 1) : filled;
    }
    List<String> missing = Parameters.missing(filled);
    // A user's own measure may still supply them.
    if (!missing.isEmpty()
        && measures.stream().noneMatch(one -> one.kind() == MeasureSpec.Kind.OWN)) {
      throw new IllegalArgumentException(
          "No value is given for " + Words.list(missing) + ". Set it with with(...), or vary it.");
    }
  }

  /** Measures one point. A failure costs only the measures that it concerns. */
  @Override
  public PointResult evaluate(int point) {
    double[] values = new double[measures.size()];
    Arrays.fill(values, Double.NaN);
    Measurer measurer;
    try {
      measurer = new Measurer(design.scenarioAt(scenarios, point), measures);
    } catch (IllegalArgumentException gap) {
      return new PointResult(point, values, reason(gap), "");
    }
    Map<String, List<String>> failed = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      try {
        values[k] = measurer.of(measures.get(k));
      } catch (CancellationException stop) {
        throw stop;
      } catch (RuntimeException | AssertionError | StackOverflowError failure) {
        failed.computeIfAbsent(reason(failure), r -> new ArrayList<>()).add(measures.get(k).name());
      }
    }
    String error =
        failed.entrySet().stream()
            .map(entry -> String.join(", ", entry.getValue()) + ": " + entry.getKey())
            .collect(Collectors.joining(" "));
    return new PointResult(point, values, error, String.join(" ", measurer.warnings()));
  }

  public static String reason(Throwable failure) {
    String message = failure.getMessage();
    return message == null || message.isBlank() ? failure.toString() : message;
  }
}
