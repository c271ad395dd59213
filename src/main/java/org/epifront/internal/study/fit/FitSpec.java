package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.study.observe.OpenScenario;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;

/** What is fitted to what. */
public record FitSpec(
    ScenarioSpec scenario,
    List<FreeParameter> free,
    List<Observations> series,
    Likelihood likelihood,
    int starts) {
  /**
   * A name that the scenario does not use may yet appear in what is observed of a named flow, so
   * only {@link #check} can refuse it.
   */
  public FitSpec freeing(FreeParameter parameter) {
    String name = Require.value(parameter.name(), "parameter's name");
    List<String> taken = free.stream().map(FreeParameter::name).toList();
    ModelSpec model = scenario.model();
    String base = IndexedName.baseOf(name);
    boolean observable =
        name.equals(FreeParameter.DISPERSION)
            || !model.counters().isEmpty()
            || Parameters.needed(scenario, observed()).contains(base);
    if (!observable
        || model.compartments().contains(base)
        || Parameters.needed(scenario).contains(base)) {
      Design.requireParameter(
          List.of(scenario),
          name,
          taken.stream().filter(other -> Parameters.has(scenario, other)).toList());
    } else {
      String own = Parameters.checkName(model, name, "");
      Require.that(
          taken.stream().map(model.groups()::canonical).noneMatch(own::equals),
          name + " already varies. Give each parameter once.");
    }
    return new FitSpec(
        scenario, ScenarioSpec.appended(free, parameter), series, likelihood, starts);
  }

  public FitSpec observing(List<Observations> more) {
    return new FitSpec(
        scenario, free, Stream.concat(series.stream(), more.stream()).toList(), likelihood, starts);
  }

  public FitSpec with(Likelihood other) {
    return new FitSpec(scenario, free, series, other, starts);
  }

  /** Lists the formulas of the series over time. */
  public List<Formula> observed() {
    return series.stream()
        .flatMap(
            one ->
                one.quantity() instanceof Observations.OverTime timed
                    ? Stream.of(timed.formula())
                    : Stream.of())
        .distinct()
        .toList();
  }

  /** Lists what is estimated: the scenario's unknowns, and then any dispersion. */
  public List<FreeParameter> parameters() {
    if (likelihood != Likelihood.NEGATIVE_BINOMIAL) {
      return free;
    }
    return ScenarioSpec.appended(
        free.stream().filter(each -> !isDispersion(each)).toList(),
        free.stream()
            .filter(this::isDispersion)
            .findFirst()
            .orElse(FreeParameter.USUAL_DISPERSION));
  }

  private boolean isDispersion(FreeParameter parameter) {
    return likelihood == Likelihood.NEGATIVE_BINOMIAL
        && parameter.name().equals(FreeParameter.DISPERSION);
  }

  public OpenScenario model() {
    return new OpenScenario(
        scenario,
        free.stream().filter(each -> !isDispersion(each)).map(FreeParameter::name).toList(),
        observed());
  }

  /** Gives the scenario's calendar or, without one, that which its incidence implies. */
  public TimeOrigin origin() {
    return series.stream()
        .filter(Observations::isIncidence)
        .map(Observations::origin)
        .reduce(scenario.origin(), TimeOrigin::orElse);
  }

  void check() {
    if (model().unknowns().isEmpty()) {
      throw new IllegalStateException("No parameter is free. Add free(name, low, high).");
    }
    if (series.isEmpty()) {
      throw new IllegalStateException(
          "There is nothing to fit to. Add toIncidence(...), toTotals(...), toArrivalTimes(...) or"
              + " to(...).");
    }
    checkNames();
    for (Observations observed : likelihood.isOfCounts() ? series : List.<Observations>of()) {
      if (observed.quantity() instanceof Observations.Arrivals) {
        throw new IllegalStateException(
            "Arrival times are not counts. Drop " + likelihood.call + ".");
      }
      if (Arrays.stream(observed.values()).anyMatch(count -> count < 0)) {
        throw Words.refusal(
            "%s has a negative value, which no count has. Mend it, or drop %s.",
            observed.name(), likelihood.call);
      }
    }
  }

  private void checkNames() {
    Set<String> needed = Parameters.needed(scenario, observed());
    for (FreeParameter parameter : free) {
      boolean used = needed.contains(IndexedName.baseOf(parameter.name()));
      if (isDispersion(parameter)) {
        Require.that(
            !used,
            "The scenario has a parameter called dispersion, which is the name of the negative"
                + " binomial's k. Rename it.");
        Require.that(
            parameter.range().low() > 0,
            "The dispersion k is positive. Give its range a lower end above 0.");
      } else if (!used) {
        throw parameter.name().equals(FreeParameter.DISPERSION)
            ? new IllegalStateException(
                "Only a negative binomial has a dispersion. Add negativeBinomial().")
            : Words.unknown("parameter", parameter.name(), needed);
      } else {
        Parameters.requireEffect(scenario, parameter.name());
      }
    }
  }

  public ScenarioSpec at(double[] guess) {
    return model().at(guess);
  }

  double horizon() {
    return series.stream().mapToDouble(Observations::horizon).max().orElse(0);
  }

  public double[] values() {
    return series.stream().flatMapToDouble(one -> Arrays.stream(one.values())).toArray();
  }

  /** Lists what is doubtful in the tables, whatever the estimates are. */
  List<String> warnings() {
    Set<String> warnings = new LinkedHashSet<>();
    Map<String, TimeOrigin> origins = scenario.ownOrigins();
    for (Observations one : series) {
      String name =
          one.quantity() instanceof Observations.OverTime timed
              ? timed.report().column()
              : one.name();
      origins.putIfAbsent("the column " + Words.quote(name), one.origin());
      if (!origins.containsValue(one.origin())) {
        origins.put("another " + Words.quote(name), one.origin());
      }
      warnings.addAll(one.warnings());
      boolean checked =
          likelihood == Likelihood.NEGATIVE_BINOMIAL
              || (likelihood.isOfCounts() && one.isIncidence());
      if (checked && Arrays.stream(one.values()).anyMatch(count -> count % 1 != 0)) {
        warnings.add(
            Words.quote(name)
                + " holds fractions, but is fitted as counts. If they are rates or averages, the"
                + " errors are wrong: fit the counts themselves.");
      }
    }
    TimeOrigin.disagreement(origins).ifPresent(warnings::add);
    return List.copyOf(warnings);
  }

  /** Gives the relative step of differences; longer if a measure chooses its own, rough grid. */
  double step() {
    boolean rough =
        series.stream()
            .anyMatch(
                one ->
                    one.quantity() instanceof Observations.Measured measured
                        && (measured.measure().simulates()
                            || measured.measure().kind() == MeasureSpec.Kind.OWN));
    return rough ? 1e-2 : 1e-3;
  }
}
