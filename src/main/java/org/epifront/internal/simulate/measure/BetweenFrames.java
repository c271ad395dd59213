package org.epifront.internal.simulate.measure;

import java.util.Arrays;
import java.util.function.Consumer;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Require;

/** Measures that need every step of a run, not just its frames. */
public final class BetweenFrames {
  private BetweenFrames() {}

  /** Gives the greatest total of a compartment. */
  public static double peak(Trajectory run, String compartment) {
    int index = run.bindings().model().indexOf(compartment);
    Mesh mesh = run.problem().meshOf(compartment);
    double[] values = new double[mesh.size()];
    double[] times = new double[3];
    double[] best = {-1};
    run.replay(
        run.solution(),
        stepper -> {
          stepper.copy(index, values);
          double total = mesh.total(values);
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
    return Math.max(best[0], to > times[0] ? run.greatestTotal(index, times[0], to) : 0);
  }

  /** Gives when each place first reaches a level, or NaN if it never does. */
  public static double[] arrivals(Trajectory run, String compartment, double level) {
    Require.positive(level, "level of an arrival");
    Arrivals arrivals =
        new Arrivals(
            run.bindings().model().indexOf(compartment),
            run.problem().meshOf(compartment).size(),
            level);
    run.replay(run.solution(), arrivals);
    return arrivals.times;
  }

  private static final class Arrivals implements Consumer<Stepper> {
    final int compartment;
    final double level;
    final double[] times;
    double[] now;
    double[] before;
    double[] earlier;
    double timeBefore;
    double timeEarlier = Double.NaN;

    Arrivals(int compartment, int places, double level) {
      this.compartment = compartment;
      this.level = level;
      times = new double[places];
      now = new double[places];
      before = new double[places];
      earlier = new double[places];
      Arrays.fill(times, Double.NaN);
    }

    @Override
    public void accept(Stepper stepper) {
      stepper.copy(compartment, now);
      double time = stepper.time();
      for (int place = 0; place < times.length; place++) {
        if (now[place] >= level && Double.isNaN(times[place])) {
          times[place] = time == 0 ? 0 : crossing(place, time);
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
