package org.epifront.internal.theory;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.internal.simulate.run.TownSizes;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.CalendarWarnings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.GroupWarnings;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.spec.discrete.Seasonality;
import org.epifront.internal.spec.discrete.Suitability;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.branch.Diagram;
import org.epifront.internal.theory.branch.Range;
import org.epifront.internal.theory.branching.OutbreakRisk;
import org.epifront.internal.theory.equilibrium.FinalState;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.internal.theory.leverage.Leverage;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.epifront.internal.theory.threshold.GridSequence;
import org.epifront.internal.theory.threshold.HealthyCycle;
import org.epifront.internal.theory.threshold.Principal;
import org.epifront.internal.theory.wave.TrueFront;

/**
 * A scenario's theory. Each result is computed when first asked for, and kept. What does not apply
 * throws an {@link IllegalStateException}, and what does not converge an {@link
 * ArithmeticException}.
 */
public final class Analysis {
  private static final int REMEMBERED = 4;

  /** The latest analyses, so that a scenario's theory and its run's comparison share their work. */
  private static final Deque<SoftReference<Analysis>> RECENT = new ArrayDeque<>();

  private final Bindings whole;
  private final Lazy<TheoryDomain> domain;
  private final Lazy<Analysis> start;
  private final Lazy<GridSequence> grids = new Lazy<>(() -> new GridSequence(domain()));
  private final Lazy<Principal> growth = new Lazy<>(() -> Principal.growth(grids.get()));
  private final Lazy<Principal> reproduction =
      new Lazy<>(() -> Principal.reproduction(grids.get()));
  private final Lazy<FrontTheory> fronts =
      new Lazy<>(() -> new FrontTheory(domain(), grids, () -> growthRate().value()));
  private final Lazy<SteadyState> ending = new Lazy<>(this::findEnding);
  private final Lazy<OutbreakRisk> risk =
      new Lazy<>(() -> OutbreakRisk.of(withoutSeasons(domain())));
  private final Lazy<ValueWithError> takingOff = new Lazy<>(this::findTakingOff);

  /**
   * Gives the analysis of this very scenario if it was asked for lately, and otherwise a new one.
   */
  @SuppressWarnings("ReferenceEquality") // Comparing large habitats could cost more than it saves.
  public static Analysis of(ScenarioSpec scenario) {
    synchronized (RECENT) {
      for (SoftReference<Analysis> kept : RECENT) {
        Analysis analysis = kept.get();
        if (analysis != null && analysis.whole.typed() == scenario) {
          return analysis;
        }
      }
    }
    Analysis analysis = new Analysis(scenario);
    synchronized (RECENT) {
      RECENT.addFirst(new SoftReference<>(analysis));
      if (RECENT.size() > REMEMBERED) {
        RECENT.removeLast();
      }
    }
    return analysis;
  }

  public Analysis(ScenarioSpec scenario) {
    this(withoutEvents(Bindings.of(scenario)), false);
  }

  private static Bindings withoutEvents(Bindings bindings) {
    return bindings.scenario().triggers().isEmpty()
        ? bindings
        : bindings.with(bindings.scenario().withoutEvents());
  }

  /** Lists what may make its results misleading. */
  public synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>(TownSizes.missing(whole));
    warnings.addAll(CalendarWarnings.of(whole.typed()));
    if (!whole.typed().triggers().isEmpty()) {
      warnings.add("Theory ignores events: it describes the scenario as it would go without them.");
    }
    if (!whole.expansion().groups().isEmpty()) {
      Discretisation probe = Scales.probe(whole);
      warnings.addAll(GroupWarnings.of(probe, probe.startWithoutSeeds()));
    }
    return warnings;
  }

  private Analysis(Bindings bindings, boolean atStart) {
    Suitability.check(bindings);
    Seasonality.check(bindings);
    whole = bindings;
    domain = new Lazy<>(() -> TheoryDomain.withoutCounters(bindings, atStart));
    start = new Lazy<>(() -> new Analysis(bindings, true));
  }

  public Bindings bindings() {
    return whole;
  }

  private TheoryDomain domain() {
    return domain.get();
  }

  public synchronized ValueWithError growthRate() {
    return isWellMixed() ? fronts.get().uniform().growthInPlace() : growth.get().value();
  }

  public synchronized ValueWithError r0() {
    return isWellMixed() ? fronts.get().uniform().reproduction() : reproduction.get().value();
  }

  /** Gives R0 with the healthy as they start, unless they plainly stay so without infection. */
  public synchronized Optional<ValueWithError> r0AtStart() {
    return DiseaseFree.mayDifferFromStart(domain()) && !HealthyCycle.existsIn(domain())
        ? Optional.of(start.get().r0())
        : Optional.empty();
  }

  /** Whether the healthy may change even without infection. */
  public boolean startsUnsettled() {
    return DiseaseFree.mayDifferFromStart(domain());
  }

  /** Whether the totals of the infected grow as on a point, however they move. */
  private boolean isWellMixed() {
    domain().requireInfection();
    HabitatSpec habitat = domain().habitat();
    boolean closed =
        !habitat.isAbsorbing()
            && habitat.shape().isBalanced()
            && habitat.masks().isEmpty()
            && domain().model().roads().isEmpty()
            && (habitat.isWrapped()
                || habitat.dimension() == 0
                || (domain().model().nearby().isEmpty()
                    && domain().movesSymmetrically(domain().healthy())));
    return (closed || habitat.shape().isEndless())
        && domain().varying().isEmpty()
        && !domain().hasHealthySeeds();
  }

  public synchronized Frame hotspot() {
    domain().requireInfection();
    return growth.get().frame(titled("hot spot"), whole.featured());
  }

  public synchronized Frame outbreakRisk() {
    return risk.get().frame(titled("chance that one case starts an outbreak"));
  }

  public synchronized ValueWithError outbreakProbability() {
    return takingOff.get();
  }

  /** One period could not hold the scenario's own cases, so this takes the whole habitat. */
  private ValueWithError findTakingOff() {
    Analysis atStart =
        new Analysis(whole.with(whole.scenario().on(whole.habitat().withPeriod(0, 0))), true);
    return OutbreakRisk.probability(
        withoutSeasons(atStart.domain()), () -> atStart.growthRate().value());
  }

  private static TheoryDomain withoutSeasons(TheoryDomain domain) {
    return domain.withoutSeasons("The chance of an outbreak", "Use ensemble(...).");
  }

  private String titled(String what) {
    return what
        + (domain().isCell() ? " on one period" : "")
        + (domain().isSeasonal() ? " at t = 0" : "");
  }

  public synchronized Frame diseaseFree() {
    TheoryDomain of = domain();
    return SteadyState.of(
            of,
            titled("disease-free state"),
            susceptible(),
            problem -> DiseaseFree.withCounters(of, problem, of.healthyStart(problem)))
        .frame();
  }

  /** Names the first compartment that an infection drains, or else the first of all. */
  public String susceptible() {
    return whole
        .expansion()
        .part(
            whole.model().flows().stream()
                .filter(Flow::infection)
                .map(Flow::home)
                .findFirst()
                .orElse(whole.model().compartments().get(0)))
        .compartment();
  }

  public synchronized SteadyState finalState() {
    return ending.get();
  }

  public synchronized boolean knowsFinalState() {
    return ending.isKnown();
  }

  /** It keeps the named flows, whose sums are final sizes too. */
  private SteadyState findEnding() {
    domain().withoutSeasons("A final state", "Simulate instead.");
    TheoryDomain of = whole.model().counters().isEmpty() ? domain() : TheoryDomain.of(whole, false);
    return SteadyState.of(
        of,
        titled("final state"),
        susceptible(),
        problem -> FinalState.of(of, problem, start(problem)));
  }

  /** A seed is nothing beside an endless medium, so one cell of that starts with a mere trace. */
  private double[][] start(Discretisation problem) {
    double[][] state = problem.start();
    double trace = 1e-9 * Arrays.stream(state).flatMapToDouble(Arrays::stream).max().orElse(1);
    for (String name : domain().isCell() ? domain().infected() : List.<String>of()) {
      int index = whole.model().indexOf(name);
      if (!whole.start(index).is(0)
          || whole.scenario().seeds().stream().anyMatch(seed -> seed.compartment().equals(name))) {
        Arrays.fill(state[index], trace);
      }
    }
    return state;
  }

  public synchronized ValueWithError speed(double degrees) {
    return fronts.get().speed(degrees);
  }

  public synchronized TrueFront trueFront(double degrees) {
    return fronts.get().trueFront(degrees);
  }

  /** Whether the medium is of the kind for which {@link #trueFront} is known. */
  public synchronized boolean hasTrueFront() {
    return fronts.get().hasTrueFront();
  }

  public synchronized boolean knowsTrueFront() {
    return fronts.isKnown() && fronts.get().knowsTrueFront();
  }

  /** Gives the columns degrees, speed, x and y of the region invaded by a time. */
  public synchronized double[][] outline(double time) {
    return fronts.get().outline(time);
  }

  /**
   * Gives z, under the empty name, and each of the engine's compartments; NaN asks for the least
   * speed.
   */
  public synchronized Map<String, double[]> wave(double speed) {
    return fronts.get().wave(speed);
  }

  /**
   * Gives the scenario without its events, once a parameter is known to be one that can vary so.
   */
  private ScenarioSpec varying(String name, double low, double high) {
    ScenarioSpec typed = varying(name);
    Require.bracket(low, high, name);
    Parameters.requireEffect(typed, name);
    return typed;
  }

  private ScenarioSpec varying(String name) {
    ScenarioSpec typed = whole.typed().withoutEvents().withoutUnusedValues();
    if (name == null || !Parameters.has(typed, name)) {
      throw Words.unknown("parameter", String.valueOf(name), typed.values().keySet());
    }
    return typed;
  }

  public Diagram diagram(String name, double low, double high) {
    ScenarioSpec typed = varying(name, low, high);
    return Diagram.of(typed, new Range(name, low, high));
  }

  public synchronized Leverage leverage(String name) {
    ScenarioSpec typed = varying(name);
    domain().requireInfection();
    if (domain().habitat().shape().isEndless() && isWellMixed()) {
      throw new IllegalStateException(
          "R0 is that of a tree without end, in which no place has a share of it. Compare r0() at"
              + " two values of "
              + name
              + " instead.");
    }
    return Leverage.of(typed, name, grids.get(), reproduction.get());
  }

  public double critical(String name, double low, double high) {
    ScenarioSpec typed = varying(name, low, high);
    Map<Double, Double> known = new HashMap<>();
    try (Progress progress = Progress.start("Finding the critical " + name)) {
      UnivariateFunction rate =
          value ->
              known.computeIfAbsent(
                  value,
                  at -> {
                    progress.update(1 - Math.pow(0.85, known.size()));
                    return new Analysis(typed.with(name, at).withoutUnusedValues())
                        .growthRate()
                        .value();
                  });
      if (rate.value(low) * rate.value(high) > 0) {
        boolean kept =
            whole.model().moves().stream().anyMatch(move -> move.movement().drifts())
                && !whole.habitat().isAbsorbing();
        throw Words.refusal(
            "The growth rate does not change sign: it is %s at %s = %s and %s at %s. Widen the"
                + " bracket.%s",
            rate.value(low),
            name,
            low,
            rate.value(high),
            high,
            kept ? " Drift washes nobody out of a closed habitat: make its edge absorbing()." : "");
      }
      double tolerance =
          whole.habitat().isContinuous() && !isWellMixed()
              ? 1e-7
              : whole.isSeasonal() ? 1e-8 : 1e-12;
      return new BrentSolver(tolerance, 1e-15 * (high - low), 0).solve(500, rate, low, high);
    }
  }
}
