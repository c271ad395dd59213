package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.study.fit.LevenbergMarquardt.Point;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.observe.FixedNumerics;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.support.Progress;

/** Scans the ranges, descends from the best guesses, and refines the winner on a fine grid. */
public final class Fitter {
  private static final int GUESSES_PER_START_AND_PARAMETER = 4;
  private static final double ROUGH = 1e-4;
  private static final double FINE = 1e-8;

  /** A winner that moves further than this may need another grid. */
  private static final double SETTLED = 0.1;

  private static final int MOST_REFINEMENTS = 3;

  /** A scenario that is compiled once can afford so many times the first guesses. */
  private static final int CHEAP = 8;

  private record Scanned(double[] guess, double cost, String failure) {}

  private final FitSpec spec;
  private final Objective objective;
  private final int threads = Workers.defaultThreads();

  private Fitter(FitSpec spec) {
    this.spec = spec;
    objective = new Objective(spec);
  }

  public static FinishedFit run(FitSpec spec) {
    spec.check();
    return new Fitter(spec).run();
  }

  private FinishedFit run() {
    List<double[]> starts = starts();
    List<Point> ends =
        new ArrayList<>(
            Workers.map(
                "Fitting",
                starts.size(),
                threads,
                k -> objective.minimum(starts.get(k), -1, rough(starts.get(k)), ROUGH)));
    ends.sort(Comparator.comparingDouble(Point::cost));
    try (Progress progress = Progress.start("Refining the fit")) {
      Point best = ends.get(0);
      for (int round = 1; ; round++) {
        progress.update(round / (MOST_REFINEMENTS + 1.0));
        double[] before = best.guess();
        List<String> warnings = new ArrayList<>();
        FixedNumerics numerics = fine(before, warnings);
        best = objective.minimum(before, -1, numerics, FINE);
        if (LevenbergMarquardt.distance(unknowns(), before, best.guess()) < SETTLED
            || round == MOST_REFINEMENTS) {
          return new FinishedFit(objective, numerics, best, ends, warnings);
        }
      }
    }
  }

  private List<double[]> starts() {
    List<double[]> guesses = guesses();
    List<Scanned> scan =
        Workers.map("Scanning the ranges", guesses.size(), threads, k -> scan(guesses.get(k)));
    List<double[]> best =
        scan.stream()
            .filter(scanned -> scanned.failure().isEmpty())
            .sorted(Comparator.comparingDouble(Scanned::cost))
            .limit(spec.starts())
            .map(Scanned::guess)
            .toList();
    if (best.isEmpty()) {
      throw new IllegalArgumentException(
          "The fit found no values in the ranges that give a prediction. " + scan.get(0).failure());
    }
    return best;
  }

  /** Spreads guesses evenly; the scenario's own values, where it has them, make one more. */
  private List<double[]> guesses() {
    List<ParameterRange> free = unknowns();
    int each = GUESSES_PER_START_AND_PARAMETER * (objective.predictor.isCompiled() ? CHEAP : 1);
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(free.size());
    sequence.nextVector();
    List<double[]> guesses = new ArrayList<>();
    while (guesses.size() < each * spec.starts() * free.size()) {
      double[] guess = sequence.nextVector();
      Arrays.setAll(guess, k -> free.get(k).at(guess[k]));
      guesses.add(guess);
    }
    double[] own = guesses.get(0).clone();
    for (int k = 0; k < own.length; k++) {
      ParameterRange range = free.get(k);
      if (Parameters.given(spec.scenario(), range.name()) instanceof Value.Written written
          && written.formula().expr() instanceof Expr.Num number) {
        own[k] = Math.max(range.low(), Math.min(range.high(), number.value()));
      }
    }
    if (!Arrays.equals(own, guesses.get(0))) {
      guesses.add(own);
    }
    return guesses;
  }

  private Scanned scan(double[] guess) {
    try {
      Point judged = objective.judged(guess, rough(guess));
      return new Scanned(judged.guess(), judged.cost(), "");
    } catch (CancellationException stop) {
      throw stop;
    } catch (ArithmeticException | IllegalArgumentException | IllegalStateException failure) {
      return new Scanned(guess, Double.POSITIVE_INFINITY, Job.reason(failure));
    }
  }

  private List<ParameterRange> unknowns() {
    return objective.ranges.subList(0, objective.unknowns);
  }

  private FixedNumerics rough(double[] guess) {
    return spec.horizon() == 0
        ? FixedNumerics.UNUSED
        : objective.predictor.isCompiled()
            ? FixedNumerics.ROUGH_STEPS
            : FixedNumerics.rough(spec.at(guess), spec.horizon());
  }

  /** Runs the guess as a user would, up to the last observation, and keeps that run's warnings. */
  private FixedNumerics fine(double[] guess, List<String> warnings) {
    if (spec.horizon() == 0) {
      return FixedNumerics.UNUSED;
    }
    double until =
        spec.series().stream()
            .mapToDouble(
                one ->
                    one.quantity() instanceof Observations.Arrivals
                        ? StatUtils.max(one.values())
                        : one.horizon())
            .max()
            .orElseThrow();
    Trajectory pilot = Simulator.run(spec.at(guess), RunSettings.until(until));
    warnings.addAll(pilot.warnings());
    return FixedNumerics.fine(pilot);
  }
}
