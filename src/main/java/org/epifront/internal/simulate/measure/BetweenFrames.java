package org.epifront.internal.simulate.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.epifront.internal.simulate.events.EventStepper;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Require;

/** Measures that need every step of a run, not just its frames. */
public final class BetweenFrames {
  private BetweenFrames() {}

  /** Gives the greatest total of a compartment. */
  public static double peak(Trajectory run, String compartment) {
    double[] times = new double[3];
    double[] best = {-1};
    run.replay(
        run.solution(),
        stepper -> {
          double total = stepper.reader().total(compartment);
          if (total > best[0]) {
            best[0] = total;
            times[0] = times[2];
            times[1] = -1;
          } else if (times[1] < 0) {
            times[1] = stepper.time();
          }
          times[2] = stepper.time();
        });
    // The peak lies within a step of the best one; finer frames there find it, at a kink too.
    double to = times[1] < 0 ? times[2] : times[1];
    return Math.max(
        best[0],
        to > times[0] && !run.isRandom() ? run.greatestTotal(compartment, times[0], to) : 0);
  }

  /** Gives when each place first reaches a level, or NaN if it never does. */
  public static double[] arrivals(Trajectory run, String compartment, double level) {
    return atEachPlace(run.problem(), compartment, level).in(run);
  }

  /** The same for a run that starts now, and is not kept. */
  public static double[] arrivals(
      EventStepper run, double until, String compartment, double level) {
    Arrivals arrivals = atEachPlace(run.problem(), compartment, level);
    run.keepStepsShort();
    for (arrivals.accept(run); run.time() < until && arrivals.waiting > 0; arrivals.accept(run)) {
      run.stepTowards(until, until);
    }
    return arrivals.times;
  }

  private static Arrivals atEachPlace(Discretisation problem, String compartment, double level) {
    int places = problem.meshOfResult(compartment).size();
    return new Arrivals(
        (stepper, now) -> System.arraycopy(stepper.reader().values(compartment), 0, now, 0, places),
        places,
        level);
  }

  /** The same for readings of a compartment's values, such as those at points between places. */
  public static double[] arrivals(
      Trajectory run, String compartment, double level, List<ToDoubleFunction<double[]>> probes) {
    BiConsumer<EventStepper, double[]> read =
        (stepper, now) -> {
          double[] values = stepper.reader().values(compartment);
          Arrays.setAll(now, k -> probes.get(k).applyAsDouble(values));
        };
    return new Arrivals(read, probes.size(), level).in(run);
  }

  private static final class Arrivals implements Consumer<EventStepper> {
    final BiConsumer<EventStepper, double[]> read;
    final double level;
    final double[] times;
    double[] now;
    double[] before;
    double[] earlier;
    int waiting;
    double timeBefore;
    double timeEarlier = Double.NaN;

    Arrivals(BiConsumer<EventStepper, double[]> read, int places, double level) {
      this.read = read;
      this.level = Require.positive(level, "level of an arrival");
      waiting = places;
      times = new double[places];
      now = new double[places];
      before = new double[places];
      earlier = new double[places];
      Arrays.fill(times, Double.NaN);
    }

    double[] in(Trajectory run) {
      run.replay(run.solution(), this, () -> waiting == 0);
      return times;
    }

    @Override
    public void accept(EventStepper stepper) {
      read.accept(stepper, now);
      double time = stepper.time();
      for (int place = 0; place < times.length; place++) {
        if (now[place] >= level && Double.isNaN(times[place])) {
          times[place] = time == 0 || stepper.isRandom() ? time : crossing(place, time);
          waiting--;
        }
      }
      double[] spare = earlier;
      earlier = before;
      before = now;
      now = spare;
      timeEarlier = time == 0 ? Double.NaN : timeBefore;
      timeBefore = time;
    }

    /** Takes the logarithm as a parabola through three steps, where they allow it. */
    private double crossing(int place, double time) {
      double step = time - timeBefore;
      double fraction = Crossing.fraction(before[place], now[place], level);
      double rise = Math.log(now[place] / before[place]);
      double earlierRise =
          Math.log(before[place] / earlier[place]) * step / (timeBefore - timeEarlier);
      double bend = (rise - earlierRise) * step / (time - timeEarlier) / rise;
      double corrected = fraction;
      for (int pass = 0; Math.abs(bend) < 0.5 && pass < 3; pass++) {
        corrected = fraction + bend * corrected * (1 - corrected);
      }
      return timeBefore + corrected * step;
    }
  }
}
