package org.epifront.internal.theory.season;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Generator;
import org.epifront.internal.theory.system.Mode;
import org.jspecify.annotations.Nullable;

/**
 * The principal exponent μ of u′ = (F − V) u with rates that repeat, and R0: the divisor of F that
 * brings μ to 0 (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008). The steps in time are halved,
 * and the values extrapolated, until two agree.
 */
public final class Floquet {
  /** Gives the generator at each of some rising times, for any tilt. */
  public interface Rates {
    Function<Tilt, List<Generator>> at(double[] times);
  }

  private static final double DOUBTFUL = 1e-3;
  private static final int MOST_STEPS = 4096;
  private static final double MOST_STEPS_TIMES_UNKNOWNS = 5e6;

  private final Rates rates;
  private final double pace;
  private final double target;
  private final List<TimeSteps> steps = new ArrayList<>();
  private final List<Function<Tilt, List<Generator>>> sampled = new ArrayList<>();

  /** The level at which the last value was found to be good. */
  private int sure;

  /**
   * Prepares for one mesh.
   *
   * @param pace the fastest rate per head
   * @param target the relative error that the steps may leave
   */
  public Floquet(TimeSteps first, Rates rates, double pace, double target) {
    this.rates = rates;
    this.pace = pace;
    this.target = target;
    steps.add(first);
  }

  private TimeSteps steps(int level) {
    while (steps.size() <= level) {
      steps.add(steps.get(steps.size() - 1).halved());
    }
    return steps.get(level);
  }

  private List<Generator> nodes(int level, Tilt tilt) {
    while (sampled.size() <= level) {
      sampled.add(rates.at(steps(sampled.size()).nodes()));
    }
    return sampled.get(level).apply(tilt);
  }

  /** Gives the generator's mean over the period. */
  public Generator mean(Tilt tilt) {
    List<Generator> nodes = nodes(0, tilt);
    return new Generator(
        mean(nodes, Generator::infections),
        mean(nodes, Generator::progression),
        mean(nodes, Generator::transport));
  }

  private BlockOperator mean(List<Generator> nodes, Function<Generator, BlockOperator> part) {
    BlockOperator sum = part.apply(nodes.get(0));
    if (nodes.stream().map(part).allMatch(sum::equals)) {
      return sum;
    }
    for (int k = 0; k < nodes.size(); k++) {
      double weight = steps(0).length(k / 2) / (2 * steps(0).period());
      sum = sum.combine(k == 0 ? 0 : 1, part.apply(nodes.get(k)), weight);
    }
    return sum;
  }

  /**
   * The mean rates' own vector is right if the seasons act alike everywhere, and close otherwise.
   */
  private double[] guess(Tilt tilt) {
    Generator mean = mean(tilt);
    return Perron.rightmost(mean.infections().combine(1, mean.transitions(), -1).exact(), null)
        .vector();
  }

  private double eigenTolerance(TimeSteps through) {
    return 0.01 * target * Math.min(1, pace * through.period());
  }

  private Mode exponent(List<Generator> nodes, TimeSteps through, double divisor, double[] guess) {
    Mode mode =
        new Monodromy(nodes, through::length, divisor).dominant(guess, eigenTolerance(through));
    return new Mode(mode.value() / through.period(), 0, mode.vector());
  }

  /** Gives the exponent of a tail, and its vector at the start of a period. */
  public Mode growth(Tilt tilt, double @Nullable [] guess) {
    return limit(
        "growth rate",
        0.05 * pace,
        new Mode(0, 0, guess == null ? guess(tilt) : guess),
        (level, last) -> exponent(nodes(level, tilt), steps(level), 1, last.vector()));
  }

  /** The same with fixed steps, so that it is quick and smooth in the tilt, as a search needs. */
  public Mode roughGrowth(Tilt tilt, double @Nullable [] guess) {
    int level = Math.max(0, sure - 1);
    return exponent(nodes(level, tilt), steps(level), 1, guess == null ? guess(tilt) : guess);
  }

  /**
   * Gives R0.
   *
   * @throws Perron.SingularException if some of the infected never stop being so
   */
  public Mode reproduction(double @Nullable [] guess) {
    Generator mean = mean(Tilt.NONE);
    Mode averaged =
        Mode.of(
            Perron.nextGeneration(mean.infections().exact(), mean.transitions().exact(), guess));
    if (averaged.value() == 0) {
      return averaged;
    }
    double[] slope = {-0.3 * pace};
    return limit(
        "R0",
        0,
        guess == null ? averaged : new Mode(averaged.value(), 0, guess),
        (level, last) -> divisor(level, last, slope));
  }

  /** Finds the root of μ, which falls with ln λ and is convex in it, by safeguarded secants. */
  private Mode divisor(int level, Mode start, double[] slope) {
    List<Generator> nodes = nodes(level, Tilt.NONE);
    double at = Math.log(start.value());
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    Mode mode = exponent(nodes, steps(level), start.value(), start.vector());
    for (int tries = 0; tries < 60; tries++) {
      low = mode.value() > 0 ? at : low;
      high = mode.value() > 0 ? high : at;
      double change = Math.max(-1, Math.min(1, -mode.value() / slope[0]));
      if (Math.abs(change) <= 0.1 * target && (tries > 0 || level > 0)) {
        return new Mode(Math.exp(at + change), 0, mode.vector());
      }
      // A secant needs a step that stands clear of the exponent's own error.
      change = Math.copySign(Math.max(Math.abs(change), 0.1 * target), mode.value() > 0 ? 1 : -1);
      double next = at + change > low && at + change < high ? at + change : (low + high) / 2;
      Mode there = exponent(nodes, steps(level), Math.exp(next), mode.vector());
      slope[0] = Math.min((there.value() - mode.value()) / (next - at), slope[0] / 100);
      at = next;
      mode = there;
    }
    throw new ArithmeticException(
        "R0 did not converge: no factor on the infections brings the growth over a period to 0. Use"
            + " growthRate().");
  }

  private Mode limit(
      String what, double floor, Mode start, BiFunction<Integer, Mode, Mode> onLevel) {
    Mode mode = onLevel.apply(0, start);
    double extrapolated = mode.value();
    for (int level = 1; ; level++) {
      Mode finer = onLevel.apply(level, mode);
      double better = finer.value() + (finer.value() - mode.value()) / 15;
      double size = Math.max(floor, Math.abs(better));
      double error = Math.abs(better - extrapolated) + 0.1 * target * size;
      int count = steps(level).count();
      boolean last =
          count > MOST_STEPS / 2 || 2.0 * count * finer.vector().length > MOST_STEPS_TIMES_UNKNOWNS;
      if (error <= (level == 1 ? 0.3 : 1) * target * size || last) {
        if (error > DOUBTFUL * size) {
          throw new ArithmeticException(
              "The %s did not converge: it is %s ± %s with %s steps in a period. Make the rates change more smoothly, or simulate."
                  .formatted(what, Words.number(better, 4), Words.number(error, 2), count));
        }
        sure = level;
        return new Mode(better, error, finer.vector());
      }
      mode = finer;
      extrapolated = better;
    }
  }

  /**
   * The solution and that of the adjoint at a time; their product is that time's share of the
   * period.
   */
  public record Pair(double time, double[] left, double[] right) {}

  /**
   * Gives the periodic solutions at R0, at the points of Simpson's rule. Times keep just inside
   * their step, where a rate jumps.
   */
  public List<Pair> pairs(Mode reproduction) {
    int level = Math.max(1, sure);
    TimeSteps through = steps(level);
    int count = through.count();
    List<Generator> nodes = nodes(level, Tilt.NONE);
    Map<BlockOperator, BlockOperator> transposes = new HashMap<>();
    List<Generator> reversed = new ArrayList<>();
    nodes.forEach(
        node ->
            reversed.add(
                0, node.with(part -> transposes.computeIfAbsent(part, BlockOperator::transposed))));
    Monodromy backward =
        new Monodromy(reversed, step -> through.length(count - 1 - step), reproduction.value());
    double[][] left = new double[count + 1][];
    left[count] = backward.dominant(reproduction.vector(), eigenTolerance(through)).vector();
    for (int step = count - 1; step >= 0; step--) {
      left[step] = left[step + 1].clone();
      backward.step(count - 1 - step, left[step]);
    }
    Monodromy forward = new Monodromy(nodes, through::length, reproduction.value());
    double[] right = reproduction.vector().clone();
    List<Pair> pairs = new ArrayList<>();
    for (int step = 0; step < count; step += 2) {
      double length = through.length(step);
      for (int k = 0; k < 3; k++) {
        double[] unit = left[step + k].clone();
        double share = (k == 1 ? 4 : 1) * length / (3 * through.period());
        Vectors.divide(unit, Vectors.dot(unit, right) / share);
        double time = through.ends()[step + k] + (1 - k) * 1e-9 * through.period();
        pairs.add(new Pair(time, unit, right.clone()));
        if (k < 2) {
          forward.step(step + k, right);
        }
      }
    }
    return pairs;
  }
}
