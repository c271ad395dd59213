package org.epifront.internal.simulate.run;

import static org.epifront.internal.spec.discrete.GridChoice.COARSENING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.threads.SideTask;
import org.epifront.internal.simulate.threads.StageScheduler;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.GridChoice;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.spec.discrete.Seasonality;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** Runs a scenario. Unless the spacing is given, it refines until a coarser run agrees. */
public final class Simulator {
  /** The accuracy that the defaults promise for totals. */
  public static final double PROMISE = 1e-3;

  private static final double SECOND_COARSENING = 1.23;

  /** Errors often fall faster than is assumed, and each doubling costs 16 times in a plane. */
  private static final double MOST_REFINEMENT = 2;

  /** Cells times stages that a refined run may take: some ten seconds. */
  private static final double MOST_WORK = 3e9;

  /**
   * A replicate costs some hundred times more for each cell, and its own noise is seldom smaller
   * than this promise.
   */
  private static final double PROMISE_FOR_HOPS = 0.02;

  private static final double MOST_WORK_FOR_HOPS = 2e7;

  /** What the exchange and the direct solves cost for one node of road. */
  private static final double CELLS_PER_ROAD_NODE = 20;

  private static final double LOOSEST_UNCHECKED = 1e-2;
  private static final int FEW_PLACES = 100;

  private final Bindings bindings;
  private final RunSettings settings;
  private final GridChoice choice;
  private final Aim aim;

  /**
   * What a grid is refined for, and how many cells times stages, and how many cells, that may take.
   */
  private record Aim(double promise, double mostWork, double mostCells) {
    double target() {
      return 0.8 * promise;
    }
  }

  Simulator(Bindings bindings, RunSettings settings) {
    this(bindings, settings, new Aim(PROMISE, MOST_WORK, GridChoice.MOST_CELLS));
  }

  /**
   * Runs without chance on the monotone grid that the hops of whole people need, refined as far as
   * they can afford.
   */
  public static Trajectory onMonotoneGrid(
      Bindings bindings, RunSettings settings, double mostCells) {
    Simulator simulator =
        new Simulator(bindings, settings, new Aim(PROMISE_FOR_HOPS, MOST_WORK_FOR_HOPS, mostCells));
    GridChoice choice = simulator.choice;
    return simulator.run(choice.firstForHops(), DefaultTolerance.unchecked(choice));
  }

  private Simulator(Bindings bindings, RunSettings settings, Aim aim) {
    Seasonality.check(bindings);
    this.aim = aim;
    this.bindings = bindings;
    this.settings = settings;
    choice = new GridChoice(bindings, Scales.of(bindings, settings.until()));
  }

  private Simulator(Simulator twin, Bindings bindings) {
    this.bindings = bindings;
    aim = twin.aim;
    settings = twin.settings.withThreads(1);
    choice = new GridChoice(bindings, twin.choice.scales());
  }

  public static Trajectory run(ScenarioSpec scenario, RunSettings settings) {
    return RunWarnings.announced(new Simulator(Bindings.of(scenario), settings).run());
  }

  private Trajectory run() {
    Resolution grid = choice.firstChecked();
    double tolerance = DefaultTolerance.of(choice, grid, settings.until());
    try {
      return run(grid, tolerance);
    } catch (Integrator.BlowUp failure) {
      if (!grid.highOrder()) {
        throw failure;
      }
      // The fault may be a wide stencil's undershoot, which a monotone one cannot have.
      return run(grid.monotone(), tolerance);
    }
  }

  private Trajectory run(Resolution first, double unlessGiven) {
    HabitatSpec habitat = bindings.habitat();
    double tolerance = settings.tolerance() > 0 ? settings.tolerance() : unlessGiven;
    double[] times = FrameTimes.of(0, settings, frameBytes(first));
    if (!habitat.isContinuous() || habitat.spacing().isFixed()) {
      return judged(solve(first, tolerance, times, true));
    }
    Solution solution;
    ErrorEstimate estimate;
    try (SideTask<Optional<Solution>> check = startCheck(first, tolerance, times)) {
      solution = solve(first, tolerance, times, true);
      estimate = estimate(solution, check.get());
    }
    // Shortening cells that a road has stretched adds no steps, so that comes first.
    double shortening = Math.min(choice.overstretch(first), spareWork(solution));
    if (first.highOrder()
        && shortening > COARSENING * MOST_REFINEMENT
        && estimate.worst(solution) > aim.target()) {
      Resolution finer = choice.refined(first, Math.min(shortening, spareCells(solution)), 1);
      solution = withoutFrames(solution);
      solution = solve(finer, tolerance, FrameTimes.of(0, settings, frameBytes(finer)), true);
      estimate = estimate(solution);
    }
    while (estimate.worst(solution) > aim.target()) {
      Resolution grid = solution.problem().resolution();
      double needed =
          1.1 * Math.pow(estimate.worst(solution) / aim.target(), 1.0 / choice.order(grid));
      double factor =
          Math.min(Math.max(1.25, Math.min(needed, MOST_REFINEMENT)), affordable(solution));
      if (factor < 1.25) {
        break;
      }
      Resolution finer = choice.refined(grid, factor);
      if (settings.tolerance() == 0) {
        tolerance = Math.max(1e-8, tolerance / Math.pow(factor, choice.order(grid)));
      }
      times = FrameTimes.of(0, settings, frameBytes(finer));
      // Dropping the frames first keeps two runs' worth from being held at once.
      Solution previous = withoutFrames(solution);
      solution = previous;
      solution = solve(finer, tolerance, times, true);
      estimate =
          Arrays.equals(times, previous.times())
              ? confirmed(solution, between(solution, previous))
              : estimate(solution);
      if (factor > 1.2 * COARSENING
          && estimate.other().equals(previous)
          && estimate.worst(solution) > aim.target()) {
        // A much coarser run overstates the error, and a closer one costs less than refining.
        estimate = estimate(solution);
      }
    }
    List<String> warnings = new ArrayList<>();
    if (estimate.worst(solution) > aim.promise()) {
      warnings.add(
          "Totals%s may be off by %s%% at some time%s: a finer grid than this one (spacing %s) would be slow. Set a smaller spacing(...) on the habitat if you need it."
              .formatted(
                  bindings.drifts(bindings.model().compartments())
                      ? ", or the shapes that drift carries,"
                      : "",
                  Words.number(100 * estimate.worst(solution), 2),
                  aim.promise() == PROMISE ? " (accuracy() gives the errors at the end)" : "",
                  solution.problem().mesh().spacing().sides()));
    }
    return new Trajectory(solution, settings, warnings, estimate);
  }

  /**
   * Keeps a solution whose grid is not ours to refine, and warns if the user's choices are poor.
   */
  Trajectory judged(Solution solution) {
    List<String> warnings = new ArrayList<>();
    // Shorter steps cost more than the run did, so a large one takes them only at a wild tolerance.
    boolean small = solution.problem().mesh().size() <= FEW_PLACES;
    if (settings.tolerance() > (small ? DefaultTolerance.UNCHECKED : LOOSEST_UNCHECKED)) {
      double error = withShorterSteps(solution).worst(solution);
      if (error > FixedSpacing.TOLERATED) {
        warnings.add(
            "A tolerance of %s is too loose for this scenario: totals may be off by %s%%. Use tolerance(1e-4) or less, or leave it out."
                .formatted(Words.number(settings.tolerance()), Words.number(100 * error, 1)));
      }
    }
    ErrorEstimate estimate = null;
    FixedSpacing spacing = new FixedSpacing(choice, solution);
    if (warnings.isEmpty() && bindings.habitat().isContinuous() && spacing.isDoubtful()) {
      try {
        estimate = ofDoubtful(solution, spacing);
        if (spacing.error(estimate) > spacing.tolerated()) {
          warnings.add(spacing.warning(spacing.error(estimate)));
        }
      } catch (Integrator.BlowUp | IllegalArgumentException failure) {
        // The run that was asked for is done, and its check must not lose it.
        warnings.add(
            "This grid may be too coarse: the run on another, which would tell, failed. "
                + failure.getMessage());
      }
    }
    return new Trajectory(solution, settings, warnings, estimate);
  }

  private ErrorEstimate ofDoubtful(Solution solution, FixedSpacing spacing) {
    ErrorEstimate coarser = estimate(solution);
    // Where the lengths and a coarser run disagree, a finer one decides if it costs little.
    boolean disputed = spacing.suitsLengths() && spacing.error(coarser) > spacing.tolerated() / 4;
    return disputed && affordable(solution) > 2 * COARSENING ? onFinerGrid(solution) : coarser;
  }

  private ErrorEstimate withShorterSteps(Solution solution) {
    double tolerance =
        Math.max(Math.min(solution.accuracy().tolerance() / 30, DefaultTolerance.UNCHECKED), 1e-14);
    return new ErrorEstimate(
        solve(solution.problem().resolution(), tolerance, solution.times(), false), 1.2);
  }

  /** Solves again, coarser or, on a graph, with shorter steps. */
  ErrorEstimate estimate(Solution solution) {
    if (!bindings.habitat().isContinuous()) {
      return withShorterSteps(solution);
    }
    Resolution grid = solution.problem().resolution();
    return estimate(solution, coarser(grid, solution.accuracy().tolerance(), solution.times()));
  }

  private ErrorEstimate estimate(Solution solution, Optional<Solution> coarser) {
    return coarser
        .map(other -> confirmed(solution, between(solution, other)))
        .orElseGet(() -> onFinerGrid(solution));
  }

  /** Starts the coarser run beside the main one, if that leaves a thread idle. */
  private SideTask<Optional<Solution>> startCheck(
      Resolution grid, double tolerance, double[] times) {
    boolean beside =
        settings.threads() > 1
            && places(grid) * bindings.expansion().multiplicity() < StageScheduler.FEWEST_SHARED;
    // Bindings serve one thread.
    Simulator own = beside ? new Simulator(this, Bindings.of(bindings.typed())) : this;
    return new SideTask<>(beside, () -> own.coarser(grid, tolerance, times));
  }

  private Optional<Solution> coarser(Resolution grid, double tolerance, double[] times) {
    try {
      double coarsening = choice.coarsening(grid);
      double looser = Math.min(1e-2, tolerance * Math.pow(coarsening, choice.order(grid)));
      Resolution coarser = choice.refined(grid, 1 / coarsening);
      if (coarser.nx() < grid.nx() && (coarser.ny() < grid.ny() || grid.ny() == 1)) {
        return Optional.of(solve(coarser, looser, times, false));
      }
    } catch (Integrator.BlowUp | IllegalArgumentException tooCoarse) {
      // A seed, a road or a whole mask can fall between the coarser cells; a finer grid will do.
    }
    return Optional.empty();
  }

  private ErrorEstimate onFinerGrid(Solution solution) {
    Resolution finer = choice.refined(solution.problem().resolution(), COARSENING);
    double tolerance = solution.accuracy().tolerance() / 4;
    return between(solution, solve(finer, tolerance, solution.times(), false));
  }

  /**
   * The error at a jump depends on where in its cell the jump falls, so two grids can agree by
   * luck. A third is asked before such an agreement is believed.
   */
  private ErrorEstimate confirmed(Solution solution, ErrorEstimate estimate) {
    if (estimate.worst(solution) > aim.target()
        || bindings.placedDynamics().stream().noneMatch(Expr::hasJumps)) {
      return estimate;
    }
    Resolution grid = solution.problem().resolution();
    Resolution third = choice.refined(grid, 1 / SECOND_COARSENING);
    if (third.nx() >= grid.nx()) {
      return estimate;
    }
    try {
      double tolerance = solution.accuracy().tolerance();
      // Between grids this close the error need not fall as the square, so first order is assumed.
      double factor = third.nx() / (double) (grid.nx() - third.nx());
      ErrorEstimate second =
          new ErrorEstimate(solve(third, tolerance, solution.times(), false), factor);
      return second.worst(solution) > estimate.worst(solution) ? second : estimate;
    } catch (Integrator.BlowUp | IllegalArgumentException tooCoarse) {
      return estimate;
    }
  }

  private ErrorEstimate between(Solution solution, Solution other) {
    Resolution grid = solution.problem().resolution();
    double ratio = (double) grid.nx() / other.problem().resolution().nx();
    return new ErrorEstimate(
        other,
        1 / Math.abs(Math.pow(ratio, choice.order(grid)) - 1),
        1 / Math.abs(Math.pow(ratio, choice.orderInland(grid)) - 1));
  }

  /** Gives the most by which the spacing may shrink; steps multiply about as the cells per side. */
  private double affordable(Solution solution) {
    int dimension = bindings.habitat().isPlane() ? 2 : 1;
    return Math.min(
        Math.pow(spareWork(solution), 1 / (dimension + 1.5)),
        Math.pow(spareCells(solution), 1.0 / dimension));
  }

  private double spareCells(Solution solution) {
    return aim.mostCells() / solution.problem().resolution().cells();
  }

  /** Tells how many times a solution's work a finer one may take. */
  private double spareWork(Solution solution) {
    int dimension = bindings.habitat().isPlane() ? 2 : 1;
    double weight = bindings.model().kernels().isEmpty() ? 1 : dimension == 1 ? 10 : 100;
    weight = Math.max(weight, driftWeight());
    Discretisation problem = solution.problem();
    double roadNodes =
        bindings.model().roads().stream().mapToInt(r -> problem.meshOf(r.onRoad()).size()).sum();
    double work =
        (weight * problem.mesh().size() + CELLS_PER_ROAD_NODE * roadNodes)
            * solution.stages()
            * bindings.expansion().multiplicity();
    return aim.mostWork() / work;
  }

  /** Drift is a matrix and no stencil, and is worked out face by face if it changes in time. */
  private double driftWeight() {
    return bindings.model().moves().stream()
        .flatMap(move -> move.movement().velocity().stream())
        .mapToDouble(velocity -> bindings.onTime(bindings.expand(velocity)) ? 10 : 2)
        .reduce(1, Math::max);
  }

  private Solution solve(Resolution grid, double tolerance, double[] times, boolean keepFrames) {
    requireMemory(grid, keepFrames ? times.length : 2);
    Discretisation problem = new Discretisation(bindings, grid);
    Accuracy accuracy = new Accuracy(tolerance, choice.scales().growth());
    return Solution.integrate(
        problem,
        new History(problem, List.of()),
        problem.start(),
        times,
        accuracy,
        settings,
        keepFrames);
  }

  /** Counts the stepper's four states, the frames, and the operators that are not one stencil. */
  void requireMemory(Resolution grid, int frames) {
    boolean plain =
        !bindings.habitat().isMasked()
            && choice.movesEvenly()
            && bindings.model().kernels().isEmpty()
            && !bindings.drifts(bindings.model().compartments());
    double operators = plain ? 0 : 900 + 120.0 * bindings.model().moves().size();
    Require.memory(
        places(grid),
        (4 + frames) * frameBytes(grid) / places(grid) + 16 + operators,
        "Use a larger spacing, a smaller habitat, or fewer frames with every(...).");
  }

  double frameBytes(Resolution grid) {
    return 8.0 * bindings.model().compartments().size() * places(grid);
  }

  private double places(Resolution grid) {
    return bindings.habitat().shape().places(grid);
  }

  private static Solution withoutFrames(Solution solution) {
    double[][][] states = new double[solution.times().length][0][];
    states[states.length - 1] = solution.last();
    return new Solution(
        solution.problem(),
        solution.accuracy(),
        solution.times(),
        states,
        solution.totals(),
        solution.stages(),
        solution.deep(),
        solution.history());
  }
}
