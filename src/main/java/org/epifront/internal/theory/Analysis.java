package org.epifront.internal.theory;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.internal.simulate.run.TownSizes;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.GroupWarnings;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.spec.discrete.Suitability;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.branching.OutbreakRisk;
import org.epifront.internal.theory.equilibrium.FinalState;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.internal.theory.speed.DispersionRelation;
import org.epifront.internal.theory.speed.PeriodicSpeed;
import org.epifront.internal.theory.speed.RoadSpeed;
import org.epifront.internal.theory.speed.Speeds;
import org.epifront.internal.theory.speed.TravellingWave;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.epifront.internal.theory.threshold.GridSequence;
import org.epifront.internal.theory.threshold.Principal;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's theory. Each result is computed when first asked for, and kept. What does not apply
 * throws an {@link IllegalStateException}, and what does not converge an {@link
 * ArithmeticException}.
 */
public final class Analysis {
  /** Computes a value once. */
  private static final class Lazy<T> {
    private final Supplier<T> source;
    private @Nullable T value;

    Lazy(Supplier<T> source) {
      this.source = source;
    }

    T get() {
      if (value == null) {
        value = source.get();
      }
      return value;
    }
  }

  private static final int REMEMBERED = 4;

  /** The latest analyses, so that a scenario's theory and its run's comparison share their work. */
  private static final Deque<SoftReference<Analysis>> RECENT = new ArrayDeque<>();

  private final Bindings whole;
  private final Lazy<TheoryDomain> domain;
  private final Lazy<Analysis> start;
  private final Lazy<GridSequence> grids = new Lazy<>(() -> new GridSequence(domain()));
  private final Lazy<UniformState> uniformState = new Lazy<>(this::findUniformState);
  private final Lazy<DispersionRelation> uniform =
      new Lazy<>(() -> new DispersionRelation(domain(), uniformState.get()));
  private final Lazy<Principal> growth = new Lazy<>(() -> Principal.growth(domain(), grids.get()));
  private final Lazy<Principal> reproduction =
      new Lazy<>(() -> Principal.reproduction(grids.get()));
  private final Lazy<PeriodicSpeed> periodic =
      new Lazy<>(() -> new PeriodicSpeed(domain(), grids.get()));
  private final Lazy<SteadyState> ending = new Lazy<>(this::findEnding);
  private final Lazy<OutbreakRisk> risk = new Lazy<>(() -> OutbreakRisk.of(domain()));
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

  /** Named flows are no part of the theory, unless a rate reads them. */
  private static Bindings withoutCounters(Bindings bindings) {
    Set<String> idle = bindings.model().counters();
    idle.removeAll(idle.isEmpty() ? Set.of() : bindings.readByRates());
    return idle.isEmpty()
        ? bindings
        : bindings.with(bindings.scenario().withModel(bindings.model().withoutCounters(idle)));
  }

  /** Lists what may make its results misleading. */
  public synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>(TownSizes.missing(whole));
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
    whole = bindings;
    domain = new Lazy<>(() -> TheoryDomain.of(withoutCounters(bindings), atStart));
    start = new Lazy<>(() -> new Analysis(bindings, true));
  }

  public Bindings bindings() {
    return whole;
  }

  private TheoryDomain domain() {
    return domain.get();
  }

  public synchronized ValueWithError growthRate() {
    return isWellMixed() ? exact(uniform.get().growthInPlace()) : growth.get().value();
  }

  public synchronized ValueWithError r0() {
    return isWellMixed() ? exact(uniform.get().reproduction()) : reproduction.get().value();
  }

  /** Gives R0 with the healthy as they start, unless they plainly stay so without infection. */
  public synchronized Optional<ValueWithError> r0AtStart() {
    return DiseaseFree.mayDifferFromStart(domain())
        ? Optional.of(start.get().r0())
        : Optional.empty();
  }

  /** Whether the healthy may change even without infection. */
  public boolean startsUnsettled() {
    return DiseaseFree.mayDifferFromStart(domain());
  }

  private static ValueWithError exact(double value) {
    return new ValueWithError(value, Double.isFinite(value) ? 1e-9 * Math.abs(value) : 0);
  }

  /** Whether the principal eigenfunction is known without a mesh. */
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
                || (domain().model().nearby().isEmpty() && domain().movesSymmetrically()));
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
    return OutbreakRisk.probability(atStart.domain(), () -> atStart.growthRate().value());
  }

  private String titled(String what) {
    return domain().isCell() ? what + " on one period" : what;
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
    return ending.value != null;
  }

  /** It keeps the named flows, whose sums are final sizes too. */
  private SteadyState findEnding() {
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
    TheoryDomain of = domain();
    of.requireInfection();
    if (of.habitat().dimension() == 0) {
      throw new IllegalStateException(
          "A point or an arbitrary network has no distances, so no speed. Use a line, plane,"
              + " lattice or tree, or simulate(t).arrivalTimes(c, level).");
    }
    if (!Double.isFinite(degrees) || (!of.habitat().isPlane() && degrees % 180 != 0)) {
      throw new IllegalArgumentException(
          "A direction is a finite angle, and 0 or 180 degrees on a line; not " + degrees + ".");
    }
    if (of.isCell() && !(of.varying().isEmpty() && of.habitat().masks().isEmpty())) {
      return growthRate().value() <= 0 ? exact(0) : periodic.get().towards(degrees);
    }
    DispersionRelation medium = uniform.get();
    List<ModelSpec.Road> used =
        of.model().roads().stream()
            .filter(road -> of.isInfected(road.compartment()))
            .filter(
                road -> !whole.expand(road.boarding()).is(0) && !whole.expand(road.leaving()).is(0))
            .filter(road -> !whole.activeMovements(road.compartment()).isEmpty())
            .toList();
    return exact(
        used.isEmpty()
            ? Speeds.uniform(medium, degrees)
            : new RoadSpeed(of, medium, used).towards(degrees));
  }

  private UniformState findUniformState() {
    TheoryDomain of = domain();
    Map<String, Double> starts = UniformState.constantStarts(of);
    if (of.bindings().placedDynamics().isEmpty()
        && (starts.size() < of.healthy().size() || of.hasHealthySeeds())) {
      starts =
          UniformState.flatValues(of, grids.get().level(of.habitat().isContinuous() ? 2 : 0).state);
    }
    if (!of.bindings().placedDynamics().isEmpty() || starts.size() < of.healthy().size()) {
      throw new IllegalStateException(
          "The medium varies from place to place, so it has no single speed or wave. If it repeats,"
              + " say so with period(...) on the habitat; otherwise use simulate(t).speed().");
    }
    return UniformState.of(of, starts);
  }

  /**
   * Gives z, under the empty name, and each of the engine's compartments; NaN asks for the least
   * speed.
   */
  public synchronized Map<String, double[]> wave(double speed) {
    double least = speed(0).value();
    TravellingWave.require(domain(), least, speed);
    DispersionRelation medium = uniform.get();
    double steepest = Speeds.straight(medium, 0).at();
    double decay =
        speed > least * (1 + 1e-9)
            ? root(rate -> medium.growth(new Tilt(rate, 0)) - speed * rate, 0, steepest, 1e-12)
            : steepest;
    double[][] profile =
        new TravellingWave(domain(), uniformState.get(), speed > least ? speed : least, decay)
            .profile();
    Map<String, double[]> columns = new LinkedHashMap<>(Map.of("", profile[0]));
    domain().model().compartments().forEach(name -> columns.put(name, profile[columns.size()]));
    return columns;
  }

  public double critical(String name, double low, double high) {
    ScenarioSpec typed = whole.typed().withoutEvents().withoutUnusedValues();
    if (name == null || !Parameters.has(typed, name)) {
      throw Words.unknown("parameter", String.valueOf(name), typed.values().keySet());
    }
    Parameters.requireEffect(typed, name);
    if (!(low < high) || !Double.isFinite(high - low)) {
      throw new IllegalArgumentException(
          "The bracket for " + name + " needs finite ends, the lower first.");
    }
    Map<Double, Double> known = new HashMap<>();
    try (Progress progress = Progress.start("Finding the critical " + name)) {
      DoubleUnaryOperator rate =
          value ->
              known.computeIfAbsent(
                  value,
                  at -> {
                    progress.update(1 - Math.pow(0.85, known.size()));
                    return new Analysis(typed.with(name, at).withoutUnusedValues())
                        .growthRate()
                        .value();
                  });
      if (rate.applyAsDouble(low) * rate.applyAsDouble(high) > 0) {
        throw Words.refusal(
            "The growth rate does not change sign: it is %s at %s = %s and %s at %s. Widen the"
                + " bracket.",
            rate.applyAsDouble(low), name, low, rate.applyAsDouble(high), high);
      }
      return root(rate, low, high, whole.habitat().isContinuous() && !isWellMixed() ? 1e-7 : 1e-12);
    }
  }

  private static double root(
      DoubleUnaryOperator function, double low, double high, double tolerance) {
    return new BrentSolver(tolerance, 1e-15 * (high - low), 0)
        .solve(500, function::applyAsDouble, low, high);
  }
}
