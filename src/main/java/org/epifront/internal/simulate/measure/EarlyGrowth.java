package org.epifront.internal.simulate.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.events.EventStepper;
import org.epifront.internal.simulate.run.ErrorEstimate;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.NameList;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/**
 * Measures the rate at which the total of the infected grows while it is still exponential.
 *
 * <p>The slope of its logarithm is taken at the time when it is surest. Too early, the start has
 * not settled into its shape, and the slope drifts; too late, susceptibles are used up, or the
 * infected get in each other's way. Each of these is bounded, and their sum is the error.
 */
public final class EarlyGrowth implements Consumer<EventStepper> {
  /** The next sample is taken when the time, or the total, has changed by this factor. */
  private static final double SAMPLING = 1.04;

  /** What the steps' own errors may add to a slope, as a share of it. */
  private static final double STEPS = 2e-4;

  /** A slope that is this sure marks a true exponential phase. */
  private static final double SETTLED = 2e-3;

  /** Lost infections slow the growth by up to three times their rate, if the period is fixed. */
  private static final double MARGIN = 4;

  private static final double FAINTEST = 1e-200;

  private record Slope(double from, double to, double value) {}

  private Discretisation problem;
  private final List<String> tracked;
  private final double until;

  /** With seasons, slopes are taken over whole periods. */
  private final double period;

  /**
   * The factors of e that a phase must last. In a chain of stages nobody recovers at first, so the
   * slope holds for a while; unless the rates change, only a very long while proves anything.
   */
  private final double shortestPhase;

  private final double[][] state;
  private final List<Slope> slopes = new ArrayList<>();

  /** By place: the share of the susceptibles infected so far, and its rate at the last sample. */
  private final double[] exposure;

  private double[] force;
  private double time = Double.NaN;
  private double total;

  /** The most by which the infected have slowed their own growth since the last slope. */
  private double bias;

  private double exposedUntil = Double.NaN;
  private double[] earlierParts = new double[0];
  private double heldUntil;
  private boolean done;
  private ValueWithError best = new ValueWithError(Double.NaN, Double.POSITIVE_INFINITY);

  private EarlyGrowth(Trajectory run, Solution solution) {
    problem = solution.problem();
    tracked = NameList.of(run.tracked());
    until = solution.until();
    Bindings bindings = problem.bindings();
    period = bindings.season();
    boolean changes =
        bindings.switchesWithState()
            || !bindings.scenario().triggers().isEmpty()
            || (period == 0 && bindings.dynamics().stream().anyMatch(bindings::onTime));
    shortestPhase = changes ? 2 : 9;
    state = Arrays.stream(solution.last()).map(double[]::clone).toArray(double[][]::new);
    exposure = new double[problem.mesh().size()];
    force = exposure.clone();
  }

  /** Measures the rate; its error includes that of the grid. */
  public static ValueWithError of(Trajectory run) {
    ValueWithError own = of(run, run.solution());
    ErrorEstimate estimate = run.estimate();
    double gap = estimate.factor() * Math.abs(own.value() - of(run, estimate.other()).value());
    return new ValueWithError(own.value(), own.error() + 1.5 * gap);
  }

  private static ValueWithError of(Trajectory run, Solution solution) {
    EarlyGrowth growth = new EarlyGrowth(run, solution);
    run.replay(solution, growth, () -> growth.done);
    if (growth.period > 0
        && Vectors.largest(run.totals(run.featured())) > FAINTEST
        && !(growth.best.error() < Math.abs(growth.best.value()) / 4 + 0.1 / growth.period)) {
      throw new IllegalStateException(
          "With seasons the growth rate is a mean over whole periods, and needs three before the"
              + " susceptibles run short. Use a longer run and a smaller seed.");
    }
    if (Double.isNaN(growth.best.value())) {
      throw new IllegalStateException(
          "The run has no growth rate: "
              + Words.list(run.bindings().expansion().compartmentsOf(run.tracked()))
              + " stays zero. Add a start or a seed.");
    }
    return growth.best;
  }

  @Override
  public void accept(EventStepper stepper) {
    problem = stepper.problem();
    double now = stepper.time();
    double[] parts = new double[state.length];
    for (int c = 0; c < state.length; c++) {
      String name = problem.model().compartments().get(c);
      stepper.copy(c, state[c]);
      parts[c] = isCounted(name) ? problem.meshOf(name).total(state[c]) : 0;
    }
    double sum = Arrays.stream(parts).sum();
    double rise = Math.log(sum / total);
    if (period == 0
        && now < SAMPLING * time
        && Math.abs(rise) < Math.log(SAMPLING)
        && now < until) {
      return;
    }
    double depletion = depletion(now);
    bias = Math.max(bias, sum > FAINTEST ? MARGIN * (depletion + crowding(now)) / sum : 0);
    if (period > 0 && Math.abs(now / period - Math.rint(now / period)) > 1e-9) {
      return;
    }
    if (total > FAINTEST && sum > FAINTEST) {
      double slope = rise / (now - time);
      slopes.add(new Slope(time, now, slope));
      // In a true phase, every stage grows alike.
      double shift =
          IntStream.range(0, parts.length)
              .mapToDouble(c -> Math.abs(parts[c] / sum - earlierParts[c] / total))
              .sum();
      weigh(slope, shift / (now - time));
      done |= MARGIN * depletion / sum > Math.max(best.error(), Math.abs(best.value()));
    }
    done |= sum <= FAINTEST && total > FAINTEST;
    bias = 0;
    time = now;
    total = sum;
    earlierParts = parts;
  }

  /** Keeps the surer of a new slope and the best so far. */
  private void weigh(double value, double shift) {
    // While the start is still settling, the margin must not excuse a drift.
    boolean settling = Math.abs(best.value()) * time < 2;
    double departure = Math.abs(value - best.value()) - (settling ? bias / MARGIN : bias);
    if (departure > best.error()) {
      // Either an exponential phase has ended, as at a lockdown, or the slope had only paused.
      done =
          best.error() < SETTLED * Math.abs(best.value())
              && Math.abs(best.value()) * heldUntil > shortestPhase;
      best = done ? best : new ValueWithError(best.value(), 2 * departure);
    } else {
      heldUntil = time;
    }
    double error = drift() + shift + bias + STEPS * Math.abs(value);
    if (!done && (error < best.error() || Double.isNaN(best.value()))) {
      best = new ValueWithError(value, error);
    }
  }

  /** Travellers on a road count, or their boarding would look like decay. */
  private boolean isCounted(String name) {
    return tracked.contains(name)
        || problem.model().roads().stream()
            .anyMatch(road -> road.onRoad().equals(name) && tracked.contains(road.compartment()));
  }

  /**
   * How far the slope has moved in the later half of the time so far, or would in two e-foldings.
   */
  private double drift() {
    if (slopes.size() < 3) {
      return Double.POSITIVE_INFINITY;
    }
    Slope last = slopes.get(slopes.size() - 1);
    double most = Math.abs(slopes.get(slopes.size() - 2).value() - last.value());
    for (int k = slopes.size() - 3; k >= 0 && slopes.get(k + 1).from() >= last.to() / 2; k--) {
      most = Math.max(most, Math.abs(slopes.get(k).value() - last.value()));
    }
    double horizon = Math.min(4 / Math.abs(last.value()), until);
    return 2 * most * Math.max(1, horizon / last.to());
  }

  /** The infections per time that no longer happen, since their susceptibles were infected. */
  private double depletion(double now) {
    Map<String, double[]> named = problem.named(state, now);
    double[] infections = new double[exposure.length];
    double[] earlier = force;
    force = new double[exposure.length];
    for (Flow flow : problem.bindings().flows()) {
      if (flow.infection() && !problem.model().isOnRoad(flow.home())) {
        double[] rate = problem.rate(flow, named, now);
        double[] source = state[problem.model().indexOf(flow.home())];
        for (int place = 0; place < rate.length; place++) {
          if (source[place] > 0 && rate[place] > 0) {
            infections[place] += rate[place];
            force[place] = Math.max(force[place], rate[place] / source[place]);
          }
        }
      }
    }
    for (int place = 0; place < exposure.length; place++) {
      exposure[place] +=
          Double.isNaN(exposedUntil)
              ? 0
              : (now - exposedUntil) * (earlier[place] + force[place]) / 2;
      infections[place] *= Math.expm1(Math.min(exposure[place], 50));
    }
    exposedUntil = now;
    return problem.mesh().total(infections);
  }

  /** How far the flows of the infected are from linear: half as many should make half as much. */
  private double crowding(double now) {
    double[][] halved = state.clone();
    for (String name : tracked) {
      int c = problem.model().indexOf(name);
      halved[c] = Arrays.stream(state[c]).map(value -> value / 2).toArray();
    }
    return 2 * Math.abs(netFlow(state, now) - 2 * netFlow(halved, now));
  }

  private double netFlow(double[][] values, double now) {
    Map<String, double[]> named = problem.named(values, now);
    double sum = 0;
    for (Flow flow : problem.bindings().flows()) {
      int change = (tracked.contains(flow.to()) ? 1 : 0) - (tracked.contains(flow.from()) ? 1 : 0);
      if (change != 0) {
        double[] rate = problem.rate(flow, named, now);
        Arrays.setAll(rate, place -> Double.isFinite(rate[place]) ? rate[place] : 0);
        sum += change * problem.meshOf(flow.home()).total(rate);
      }
    }
    return sum;
  }
}
