package org.epifront.internal.theory.wave;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.support.Progress;

/**
 * A front followed in time from a heavy seed, in a frame that holds the infected at one level at
 * one point (the freezing method of Beyn and Thümmler, 2004). The frame's speed is an unknown. The
 * steps are linearly implicit, and grow until they are Newton's, for the boundary problem of the
 * wave.
 */
final class FrozenFront {
  private static final double SEED = 0.99;
  private static final int FIRST_POINTS = 120;
  private static final int MOST_STEPS = 1500;
  private static final double MOST_WORK = 3e10;

  /** Over a longer step, in paces, rounding would shift what the flows conserve. */
  private static final double LONGEST = 4e3;

  /** The tail must fall to this share of the held level, where the rates are as good as linear. */
  private static final double FAINT = 1e-6;

  private final DoubleFunction<WaveEquation> equations;
  private final double pace;
  private final double[] scales;
  private final double lost;
  private WaveEquation equation;
  private WaveEquation.Tail tail;
  private double[] u;
  private double speed;
  private int anchor;
  private double level;
  private double dt;
  private double work;

  /**
   * Starts from a step of one steepness.
   *
   * @param equations gives the equation for a spacing
   * @param seeded the state behind the step, by compartment
   * @param mayDie whether a few infected die out
   */
  FrozenFront(
      DoubleFunction<WaveEquation> equations,
      DoubleFunction<double[][]> seeded,
      double decay,
      double pace,
      boolean mayDie) {
    this.equations = equations;
    this.pace = pace;
    equation = equations.apply(0.3 / decay);
    tail = WaveEquation.Tail.free(decay);
    double[][] behind = seeded.apply(SEED);
    int count = equation.count;
    int points = (int) Math.ceil(FIRST_POINTS * 0.3 / (decay * equation.step));
    u = new double[points * count];
    for (int i = 0; i < u.length; i++) {
      int point = i / count;
      double share = 1 / (1 + Math.exp(decay * equation.step * (point - 0.55 * points)));
      u[i] = equation.ahead[i % count] + share * (behind[i % count][0] - equation.ahead[i % count]);
    }
    scales = new double[count];
    lost = mayDie ? 1e-7 * StatUtils.max(equation.infection(u)) : 0;
    dt = 0.1 / pace;
  }

  double speed() {
    return speed;
  }

  double step() {
    return equation.step;
  }

  /** Whether points half as far apart would cost too much. */
  boolean isFinest() {
    double growth = equations.apply(equation.step / 2).workPerPoint() * 2 * points();
    return work + 30 * growth > MOST_WORK || points() > 4000;
  }

  private int points() {
    return u.length / equation.count;
  }

  void refine() {
    u = equation.halved(u, tail);
    equation = equations.apply(equation.step / 2);
    anchor *= 2;
  }

  /** Makes the wake half as long again. */
  void lengthen() {
    TravellingWave.requireRoom(points());
    int added = Math.max(anchor / 2, FIRST_POINTS / 4);
    u = equation.extended(u, tail, added, 0);
    anchor += added;
  }

  double[][] profile() {
    while (!equation.isFlat(u)) {
      lengthen();
      settle(tail.decay());
    }
    return equation.columns(u);
  }

  /** Follows it to rest, with a rate of decay beyond the end; says no if the infection dies out. */
  boolean settle(double decay) {
    tail = WaveEquation.Tail.free(decay);
    for (int step = 0; step < MOST_STEPS && dt > 1e-9 / pace; step++) {
      Progress.checkStop();
      if (!reframe()) {
        return false;
      }
      work += equation.workPerPoint() * points();
      if (work > MOST_WORK || 50 * equation.workPerPoint() * points() > MOST_WORK) {
        throw new IllegalStateException(
            "The front may be pushed, and the model has too many compartments, or too wide a"
                + " kernel, for its true speed to be computed. Use simulate(t).speed().");
      }
      if (advance()) {
        return true;
      }
    }
    throw new ArithmeticException(
        "The front did not settle to one shape and speed: it may pulsate, stand still, or meet a"
            + " rate that jumps. Use simulate(t).speed().");
  }

  /** Keeps the held level on the leading edge, and the ends far from it. */
  private boolean reframe() {
    double[] infection = equation.infection(u);
    double peak = StatUtils.max(infection);
    if (!(peak > lost)) {
      return false;
    }
    if (level > peak / 3 || level < peak / 300) {
      anchor = WaveEquation.lastAbove(infection, peak / 10);
      level = infection[anchor];
      if (anchor < FIRST_POINTS / 3) {
        lengthen();
      }
    }
    if (speed < 0
        && Math.abs(infection[0] - infection[anchor / 4]) > 1e-4 * peak
        && points() < 10 * FIRST_POINTS) {
      // A front that retreats runs into its wake, which must be there to meet it.
      lengthen();
    }
    if (infection[infection.length - 1] > FAINT * level) {
      TravellingWave.requireRoom(points());
      u = equation.extended(u, tail, 0, Math.max(10, (points() - anchor) / 8));
    }
    Arrays.fill(scales, 1e-6 * peak);
    for (int i = 0; i < u.length; i++) {
      int c = i % scales.length;
      scales[c] =
          Math.max(scales[c], Math.abs(u[i] - equation.ahead[c]) + 1e-4 * equation.ahead[c]);
    }
    return true;
  }

  /** Tries a step, plans the next, and tells whether the front is at rest. */
  private boolean advance() {
    double[] rates = equation.rates(u, speed, tail);
    double[] change;
    double[] shift;
    try {
      LinearSolver solver = new LinearSolver(equation.jacobian(u, speed, tail).shifted(1 / dt, -1));
      change = solver.solve(rates);
      shift = solver.solve(equation.gradient(u, speed, tail));
    } catch (ArithmeticException singular) {
      dt /= 4;
      return false;
    }
    double gain =
        (level - equation.infection(u)[anchor] - equation.infection(change)[anchor])
            / equation.infection(shift)[anchor];
    Vectors.addScaled(change, gain, shift);
    double[] next = MathArrays.ebeAdd(u, change);
    double distance = largest(change);
    double[] missed = equation.rates(next, speed + gain, tail);
    Vectors.addScaled(missed, -1 / dt, change);
    double nonlinearity = largest(missed) / largest(rates);
    boolean tiny = distance < 1e-8;

    if (!(tiny || (nonlinearity < 0.5 && distance < 0.25 && keepsItsTail(next)))) {
      dt /= 4;
      return false;
    }
    u = next;
    speed += gain;
    boolean rests =
        tiny && dt * pace > 1e3 && Math.abs(gain) < 1e-9 * (Math.abs(speed) + pace / tail.decay());
    double growth = tiny ? 10 : Math.min(0.5 / Math.sqrt(nonlinearity), 0.15 / distance);
    dt = Math.min(LONGEST / pace, dt * Math.max(0.5, Math.min(tiny ? 10 : 3, growth)));
    return rests;
  }

  /** The tail counts for nothing in the norm, and a step that is too long for it turns it over. */
  private boolean keepsItsTail(double[] next) {
    double[] before = equation.infection(u);
    double[] after = equation.infection(next);
    return IntStream.range(anchor, after.length)
        .allMatch(point -> after[point] > 0 || before[point] < 1e-4 * FAINT * level);
  }

  private double largest(double[] values) {
    double most = 0;
    for (int i = 0; i < values.length; i++) {
      most = Math.max(most, Math.abs(values[i]) / scales[i % scales.length]);
    }
    return most;
  }
}
