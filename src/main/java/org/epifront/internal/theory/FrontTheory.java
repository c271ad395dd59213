package org.epifront.internal.theory;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.speed.DispersionRelation;
import org.epifront.internal.theory.speed.Outline;
import org.epifront.internal.theory.speed.PeriodicSpeed;
import org.epifront.internal.theory.speed.RoadSpeed;
import org.epifront.internal.theory.speed.SeasonalDispersion;
import org.epifront.internal.theory.speed.Speeds;
import org.epifront.internal.theory.speed.Spread;
import org.epifront.internal.theory.speed.UniformMedium;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.GridSequence;
import org.epifront.internal.theory.wave.TravellingWave;
import org.epifront.internal.theory.wave.TrueFront;

/** Chooses the method for a scenario's speeds and waves, and keeps what it has found. */
final class FrontTheory {
  private final TheoryDomain domain;
  private final Lazy<GridSequence> grids;
  private final Lazy<UniformState> ahead = new Lazy<>(this::findUniformState);
  private final Lazy<DispersionRelation> steady;
  private final Lazy<UniformMedium> uniform;
  private final Lazy<Spread> spread;
  private final Map<Double, TrueFront> trueFronts = new HashMap<>();

  FrontTheory(TheoryDomain domain, Lazy<GridSequence> grids, DoubleSupplier growthRate) {
    this.domain = domain;
    this.grids = grids;
    steady = new Lazy<>(() -> new DispersionRelation(domain, ahead.get()));
    uniform =
        new Lazy<>(
            () -> domain.isSeasonal() ? new SeasonalDispersion(domain, ahead.get()) : steady.get());
    spread = new Lazy<>(() -> findSpread(growthRate));
  }

  UniformMedium uniform() {
    return uniform.get();
  }

  private boolean isPeriodic() {
    return domain.isCell() && !(domain.varying().isEmpty() && domain.habitat().masks().isEmpty());
  }

  /** Lists the roads on which infected people both board and leave. */
  private List<ModelSpec.Road> roadsInUse() {
    Bindings bindings = domain.bindings();
    return domain.model().roads().stream()
        .filter(road -> domain.isInfected(road.compartment()))
        .filter(
            road ->
                !bindings.expand(road.boarding()).is(0) && !bindings.expand(road.leaving()).is(0))
        .filter(road -> !bindings.activeMovements(road.compartment()).isEmpty())
        .toList();
  }

  private Spread findSpread(DoubleSupplier growthRate) {
    if (isPeriodic()) {
      return new PeriodicSpeed(domain, grids.get(), growthRate);
    }
    if (roadsInUse().isEmpty()) {
      return uniform.get();
    }
    domain.withoutSeasons("The speed beside a road", "Use simulate(t).speed().");
    return new RoadSpeed(domain, steady.get(), roadsInUse());
  }

  private UniformState findUniformState() {
    Map<String, Double> starts = UniformState.constantStarts(domain);
    boolean even = domain.bindings().placedDynamics().isEmpty();
    if (even && (starts.size() < domain.healthy().size() || domain.hasHealthySeeds())) {
      starts = UniformState.awayFromTheSeed(domain, grids.get().firstMesh());
      if (starts.size() < domain.healthy().size()) {
        starts =
            UniformState.flatValues(
                domain,
                grids.get().level(domain.habitat().isContinuous() ? 2 : 0).state,
                place -> true);
      }
    }
    if (!even || starts.size() < domain.healthy().size()) {
      throw new IllegalStateException(
          "The medium varies from place to place, so it has no single speed or wave. If it repeats,"
              + " say so with period(...) on the habitat; otherwise use simulate(t).speed().");
    }
    return UniformState.of(domain, starts);
  }

  ValueWithError speed(double degrees) {
    domain.requireInfection();
    if (domain.habitat().dimension() == 0) {
      throw new IllegalStateException(
          "A point or an arbitrary network has no distances, so no speed. Use a line, plane,"
              + " lattice or tree, or simulate(t).arrivalTimes(c, level).");
    }
    if (!Double.isFinite(degrees) || (!domain.habitat().isPlane() && degrees % 180 != 0)) {
      throw new IllegalArgumentException(
          "A direction is a finite angle, and 0 or 180 degrees on a line; not " + degrees + ".");
    }
    return spread.get().towards(degrees, Spread.Velocity.NONE);
  }

  double[][] outline(double time) {
    domain.requireInfection();
    return Outline.of(spread.get(), domain.habitat().box().width(), time);
  }

  /** Whether the medium is one in which the true speed is known. */
  boolean hasTrueFront() {
    return !isPeriodic() && roadsInUse().isEmpty() && !domain.isSeasonal();
  }

  TrueFront trueFront(double degrees) {
    ValueWithError linear = speed(degrees);
    if (!hasTrueFront()) {
      throw new IllegalStateException(
          "The true speed is computed in a uniform medium, without a period, a road or seasons."
              + " Here speed() is a lower bound; set simulate(t).speed() beside it.");
    }
    return trueFronts.computeIfAbsent(
        degrees, key -> TrueFront.of(domain, ahead.get(), steady.get(), degrees, linear));
  }

  boolean knowsTrueFront() {
    return trueFronts.containsKey(0.0);
  }

  Map<String, double[]> wave(double speed) {
    ValueWithError linear = speed(0);
    TravellingWave.requireMedium(domain);
    TrueFront front;
    try {
      front = trueFront(0);
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (IllegalStateException | ArithmeticException unknown) {
      // A wave that is too slow for the front is still refused, for its negative values.
      front = new TrueFront(TrueFront.Kind.PULLED, linear, 0, null);
    }
    Map<String, double[]> columns = new LinkedHashMap<>();
    double[][] profile = profile(front, speed);
    columns.put("", profile[0]);
    domain.model().compartments().forEach(name -> columns.put(name, profile[columns.size()]));
    return columns;
  }

  private double[][] profile(TrueFront front, double speed) {
    double least = front.speed().value();
    Supplier<double[][]> own = front.profile();
    if (own != null && !(Math.abs(speed - least) > 1e-6 * Math.abs(least))) {
      return own.get();
    }
    if (front.kind() == TrueFront.Kind.BISTABLE) {
      throw Words.refusal("A bistable front has one speed, %s. Use wave() without a speed.", least);
    }
    TravellingWave.requireSpeed(least, speed);
    DispersionRelation medium = steady.get();
    double steepest = Speeds.straight(medium, 0).at();
    double decay =
        speed > least * (1 + 1e-9)
            ? new BrentSolver(1e-12, 1e-15 * steepest, 0)
                .solve(500, rate -> medium.growth(new Tilt(rate, 0)) - speed * rate, 0, steepest)
            : steepest;
    return TravellingWave.profile(
        domain,
        ahead.get(),
        speed > least ? speed : least,
        decay,
        own == null ? decay : front.decay());
  }
}
