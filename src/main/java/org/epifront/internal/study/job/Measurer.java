package org.epifront.internal.study.job;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.epifront.Scenario;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.simulate.run.RunWarnings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.simulation.Run;
import org.epifront.theory.Branch;
import org.epifront.theory.Theory;
import org.jspecify.annotations.Nullable;

/** Measures one scenario, analysing it once and simulating it once for each end time. */
public final class Measurer {
  private final Scenario scenario;
  private final double longest;
  private final Map<Double, Run> runs = new LinkedHashMap<>();
  private final Map<Double, RuntimeException> failures = new LinkedHashMap<>();
  private final Map<Sampling, Outcomes> ensembles = new HashMap<>();
  private final Map<MeasureSpec.Bracket, Branch> diagrams = new HashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Theory theory;

  public Measurer(ScenarioSpec spec, List<MeasureSpec> measures) {
    scenario = Facades.wrap(Scenario.class, spec);
    longest =
        measures.stream()
            .filter(MeasureSpec::simulates)
            .mapToDouble(MeasureSpec::argument)
            .max()
            .orElse(0);
  }

  public double of(MeasureSpec measure) {
    return RunWarnings.into(warnings, () -> read(measure));
  }

  private double read(MeasureSpec measure) {
    double argument = measure.argument();
    return switch (measure.kind()) {
      case R0 -> theory().r0();
      case GROWTH_RATE -> theory().growthRate();
      case SPEED -> theory().speed();
      case SPEED_TOWARDS -> theory().speed(argument);
      case FINAL_TOTAL -> finalTotal(measure.compartment());
      case TOTAL -> runThrough(argument).at(argument).total(measure.compartment());
      case PEAK -> run(argument).peak(measure.compartment());
      case SIMULATED_SPEED -> run(argument).speed().value();
      case SIMULATED_SPEED_ERROR -> run(argument).speed().error();
      case OUTBREAK_PROBABILITY -> theory().outbreakProbability();
      case MEAN -> part(Statistics.mean(totals(measure)), argument);
      case SD -> Statistics.deviation(totals(measure));
      case QUANTILE -> Statistics.quantiles(totals(measure), argument)[0];
      case PROBABILITY -> part(ensemble(measure).probability(measure.compartment()), argument);
      case ENSEMBLE_SPEED -> part(ensemble(measure).speed(Double.NaN), argument);
      case FRONT_SPEED -> theory().frontSpeed(argument);
      case ELASTICITY ->
          Facades.open(theory()).leverage(measure.compartment()).elasticity().value();
      case CRITICAL -> critical(Objects.requireNonNull(measure.bracket()));
      case BRANCH_POINT ->
          firstPoint(measure.compartment(), Objects.requireNonNull(measure.bracket()));
      case OWN -> Objects.requireNonNull(measure.function()).applyAsDouble(scenario);
    };
  }

  private double critical(MeasureSpec.Bracket bracket) {
    return theory().critical(bracket.parameter(), bracket.low(), bracket.high());
  }

  private double firstPoint(String kind, MeasureSpec.Bracket bracket) {
    double[] points =
        diagrams
            .computeIfAbsent(
                bracket, key -> theory().branch(key.parameter(), key.low(), key.high()))
            .points(kind);
    if (points.length == 0) {
      throw new IllegalStateException(
          "The branches have no %s with %s from %s to %s."
              .formatted(
                  kind.equals("Hopf") ? "Hopf point" : kind,
                  bracket.parameter(),
                  Words.number(bracket.low()),
                  Words.number(bracket.high())));
    }
    return points[0];
  }

  private static double part(ValueWithError estimate, double argument) {
    return argument == 0 ? estimate.value() : estimate.error();
  }

  private double[] totals(MeasureSpec measure) {
    return ensemble(measure).at(measure.compartment(), ensemble(measure).recipe().until());
  }

  private Outcomes ensemble(MeasureSpec measure) {
    return ensembles.computeIfAbsent(
        Objects.requireNonNull(measure.sampling()),
        sampling -> sampling.run(Facades.open(scenario)));
  }

  private double finalTotal(String compartment) {
    SteadyState end = Facades.open(theory()).finalState();
    end.warning().ifPresent(warnings::add);
    return end.frame().total(compartment);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private Theory theory() {
    if (theory == null) {
      theory = scenario.theory();
      warnings.addAll(Facades.open(theory).warnings());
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
