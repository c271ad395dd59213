package org.epifront.internal.theory;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.space.mesh.Frame;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Suitability;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.equilibrium.FinalState;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.internal.theory.speed.DispersionRelation;
import org.epifront.internal.theory.speed.PeriodicSpeed;
import org.epifront.internal.theory.speed.RoadSpeed;
import org.epifront.internal.theory.speed.Speeds;
import org.epifront.internal.theory.speed.TravellingWave;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.DiseaseFree;
import org.epifront.internal.theory.threshold.GridSequence;
import org.epifront.internal.theory.threshold.Linearised;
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

  private record Principal(ValueWithError value, Linearised rung, double[] vector) {}

  private final Bindings whole;
  private final Lazy<TheoryDomain> subject;
  private final Lazy<Analysis> start;
  private final Lazy<GridSequence> ladder = new Lazy<>(() -> new GridSequence(subject()));
  private final Lazy<UniformState> uniformState = new Lazy<>(this::findUniformState);
  private final Lazy<DispersionRelation> uniform =
      new Lazy<>(() -> new DispersionRelation(subject(), uniformState.get().values()));
  private final Lazy<Principal> growth =
      new Lazy<>(() -> principal("growth rate", Linearised::growth));
  private final Lazy<Principal> reproduction =
      new Lazy<>(() -> principal("R0", Linearised::reproduction));
  private final Lazy<PeriodicSpeed> periodic =
      new Lazy<>(() -> new PeriodicSpeed(subject(), ladder.get()));
  private final Lazy<SteadyState> ending = new Lazy<>(this::findEnding);

  public Analysis(ScenarioSpec problem) {
    this(Bindings.of(problem), false);
  }

  private Analysis(Bindings bindings, boolean atStart) {
    Suitability.check(bindings);
    whole = bindings;
    subject = new Lazy<>(() -> TheoryDomain.of(bindings, atStart));
    start = new Lazy<>(() -> new Analysis(bindings, true));
  }

  public Bindings bindings() {
    return whole;
  }

  private TheoryDomain subject() {
    return subject.get();
  }

  public synchronized ValueWithError growthRate() {
    return isWellMixed() ? exact(uniform.get().growthInPlace()) : growth.get().value();
  }

  public synchronized ValueWithError r0() {
    return isWellMixed() ? exact(uniform.get().reproduction()) : reproduction.get().value();
  }

  /** Gives R0 with the healthy as they start, unless they plainly stay so without infection. */
  public synchronized Optional<ValueWithError> r0AtStart() {
    return DiseaseFree.mayDifferFromStart(subject())
        ? Optional.of(start.get().r0())
        : Optional.empty();
  }

  private static ValueWithError exact(double value) {
    return new ValueWithError(value, Double.isFinite(value) ? 1e-9 * Math.abs(value) : 0);
  }

  /** Whether the principal eigenfunction is known without a mesh. */
  private boolean isWellMixed() {
    subject().requireInfection();
    HabitatSpec habitat = subject().habitat();
    boolean closed =
        !habitat.isAbsorbing()
            && habitat.shape().isBalanced()
            && habitat.masks().isEmpty()
            && subject().model().roads().isEmpty()
            && (habitat.isWrapped()
                || habitat.dimension() == 0
                || (subject().model().nearby().isEmpty() && subject().movesSymmetrically()));
    return (closed || habitat.shape().isEndless())
        && subject().varying().isEmpty()
        && !subject().hasHealthySeeds();
  }

  private Principal principal(
      String what, BiFunction<Linearised, double @Nullable [], Perron.Eigenpair> solver) {
    subject().requireInfection();
    GridSequence grids = ladder.get();
    Linearised[] last = {grids.rung(0)};
    double[][] vector = {new double[0]};
    double floor =
        what.equals("R0") ? 0 : 0.05 * subject().pace(last[0].infected.problem, last[0].state);
    ValueWithError limit =
        grids.limit(
            what,
            floor,
            level -> {
              Linearised rung = grids.rung(level);
              Perron.Eigenpair pair =
                  solver.apply(rung, level == 0 ? null : rung.guessFrom(last[0], vector[0]));
              last[0] = rung;
              vector[0] = pair.vector();
              return pair.value();
            });
    return new Principal(limit, last[0], vector[0]);
  }

  public synchronized Frame hotspot() {
    Principal principal = growth.get();
    Subsystem infected = principal.rung().infected;
    double[][] state =
        infected.unpack(
            Arrays.stream(principal.vector()).map(value -> Math.max(0, value)).toArray(),
            principal.rung().state);
    List<String> names = subject().infected();
    return new Frame(
        titled("hot spot"),
        subject().habitat(),
        names,
        names.stream().map(infected.problem::meshOf).toList(),
        names.stream().map(name -> state[subject().model().indexOf(name)]).toArray(double[][]::new),
        whole.infected().featured());
  }

  private String titled(String what) {
    return subject().isCell() ? what + " on one period" : what;
  }

  public synchronized Frame diseaseFree() {
    TheoryDomain of = subject();
    return SteadyState.of(
            of,
            titled("disease-free state"),
            susceptible(),
            problem -> DiseaseFree.withCounters(of, problem, of.healthyStart(problem)))
        .frame();
  }

  /** Names the first compartment that an infection drains, or else the first of all. */
  public String susceptible() {
    return whole.model().flows().stream()
        .filter(Flow::infection)
        .map(flow -> Objects.requireNonNull(flow.from()))
        .findFirst()
        .orElse(whole.model().compartments().get(0));
  }

  public synchronized SteadyState finalState() {
    return ending.get();
  }

  public synchronized boolean knowsFinalState() {
    return ending.value != null;
  }

  private SteadyState findEnding() {
    TheoryDomain of = subject();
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
    for (String name : subject().isCell() ? subject().infected() : List.<String>of()) {
      int index = whole.model().indexOf(name);
      if (!whole.start(index).is(0)
          || whole.scenario().seeds().stream().anyMatch(seed -> seed.compartment().equals(name))) {
        Arrays.fill(state[index], trace);
      }
    }
    return state;
  }

  public synchronized ValueWithError speed(double degrees) {
    TheoryDomain of = subject();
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
    TheoryDomain of = subject();
    Map<String, Double> starts = UniformState.constantStarts(of);
    if (of.bindings().placedDynamics().isEmpty()
        && (starts.size() < of.healthy().size() || of.hasHealthySeeds())) {
      starts =
          UniformState.flatValues(of, ladder.get().rung(of.habitat().isContinuous() ? 2 : 0).state);
    }
    if (!of.bindings().placedDynamics().isEmpty() || starts.size() < of.healthy().size()) {
      throw new IllegalStateException(
          "The medium varies from place to place, so it has no single speed or wave. If it repeats,"
              + " say so with period(...) on the habitat; otherwise use simulate(t).speed().");
    }
    return UniformState.of(of, starts);
  }

  /** Gives z and then each compartment; NaN asks for the least speed. */
  public synchronized double[][] wave(double speed) {
    double least = speed(0).value();
    TheoryDomain of = subject();
    if (of.habitat().dimension() != 1 || !of.habitat().shape().isCartesian()) {
      throw new IllegalStateException(
          "Wave profiles are computed on a line or a lattice. Put the scenario on one with"
              + " on(habitat).");
    }
    if (!of.varying().isEmpty() && of.isCell()) {
      throw new IllegalStateException(
          "A front in a periodic medium pulsates, so it has no fixed profile. Simulate to see it.");
    }
    if (least == 0 || Double.isInfinite(least)) {
      throw new IllegalStateException(
          "There is no travelling wave: "
              + (least == 0 ? "nothing spreads." : "a fat tail makes the front accelerate."));
    }
    if (speed < least * (1 - 1e-6) || Double.isInfinite(speed)) {
      throw new IllegalArgumentException(
          "No wave travels at %s: the least speed is %s. Give a finite speed of at least that."
              .formatted(Words.number(speed), Words.number(least)));
    }
    DispersionRelation medium = uniform.get();
    double steepest = Speeds.straight(medium, 0).at();
    double decay =
        speed > least * (1 + 1e-9)
            ? root(rate -> medium.growth(new Tilt(rate, 0)) - speed * rate, 0, steepest, 1e-12)
            : steepest;
    return new TravellingWave(
            of, medium, speed > least ? speed : least, decay, uniformState.get().pace())
        .profile();
  }

  public double critical(String name, double low, double high) {
    if (name == null || !whole.scenario().values().containsKey(name)) {
      throw Words.unknown("parameter", String.valueOf(name), whole.scenario().values().keySet());
    }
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
                    return new Analysis(whole.scenario().with(name, at).withoutUnusedValues())
                        .growthRate()
                        .value();
                  });
      if (rate.applyAsDouble(low) * rate.applyAsDouble(high) > 0) {
        throw new IllegalArgumentException(
            "The growth rate does not change sign: it is %s at %s = %s and %s at %s. Widen the bracket."
                .formatted(
                    Words.number(rate.applyAsDouble(low)),
                    name,
                    Words.number(low),
                    Words.number(rate.applyAsDouble(high)),
                    Words.number(high)));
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
