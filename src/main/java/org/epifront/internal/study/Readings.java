package org.epifront.internal.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epifront.Scenario;
import org.epifront.internal.facade.Facades;
import org.epifront.internal.spec.Problem;
import org.epifront.simulation.Run;
import org.epifront.theory.Theory;
import org.jspecify.annotations.Nullable;

/** Measures one scenario, analysing it once and simulating it once for each end time. */
final class Readings {
  private final Scenario scenario;
  private final double longest;
  private final Map<Double, Run> runs = new LinkedHashMap<>();
  private final Map<Double, RuntimeException> failures = new LinkedHashMap<>();
  private @Nullable Theory theory;

  Readings(Problem problem, List<Gauge> gauges) {
    scenario = Facades.wrap(Scenario.class, problem);
    longest = gauges.stream().filter(Gauge::simulates).mapToDouble(Gauge::argument).max().orElse(0);
  }

  double of(Gauge gauge) {
    double argument = gauge.argument();
    return switch (gauge.kind()) {
      case R0 -> theory().r0();
      case GROWTH_RATE -> theory().growthRate();
      case SPEED -> theory().speed();
      case SPEED_TOWARDS -> theory().speed(argument);
      case FINAL_TOTAL -> theory().finalState().total(gauge.compartment());
      case TOTAL -> runThrough(argument).at(argument).total(gauge.compartment());
      case PEAK -> run(argument).peak(gauge.compartment());
      case SIMULATED_SPEED -> run(argument).speed().value();
      case SIMULATED_SPEED_ERROR -> run(argument).speed().error();
      case OWN -> Objects.requireNonNull(gauge.function()).applyAsDouble(scenario);
    };
  }

  List<String> warnings() {
    return runs.values().stream().flatMap(run -> run.warnings().stream()).distinct().toList();
  }

  private Theory theory() {
    if (theory == null) {
      theory = scenario.theory();
    }
    return theory;
  }

  /** The longest run serves every total, unless it fails on the way. */
  private Run runThrough(double time) {
    try {
      return run(longest);
    } catch (ArithmeticException blowUp) {
      return run(time);
    }
  }

  private Run run(double until) {
    RuntimeException earlier = failures.get(until);
    if (earlier != null) {
      throw earlier;
    }
    try {
      return runs.computeIfAbsent(until, scenario::simulate);
    } catch (RuntimeException failure) {
      failures.put(until, failure);
      throw failure;
    }
  }
}
