package org.epifront.internal.simulate.events;

import java.util.List;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;

/** Watches one test from step to step, and guesses when it will turn. */
final class Threshold {
  /** A test's value, and how far it is from turning: above zero where it holds. */
  record Sample(double time, boolean holds, double gap) {}

  private static final Sample NONE = new Sample(Double.NaN, true, Double.NaN);

  /** A guess at a turning point may lie past it, so a step goes only this share of the way. */
  private static final double APPROACH = 0.7;

  private Sample last = NONE;
  private Sample earlier = NONE;
  private Sample earliest = NONE;

  /** Evaluates a test in which only numbers are left. */
  static Sample sample(Expr test, double time) {
    return new Sample(time, value(test) != 0, gap(test));
  }

  private static double value(Expr numbers) {
    return Evaluator.of(numbers, List.of()).at();
  }

  private static double gap(Expr test) {
    if (!(test instanceof Apply apply)) {
      return Double.NaN;
    }
    return switch (apply.op()) {
      case GREATER, AT_LEAST -> value(apply.arg(0)) - value(apply.arg(1));
      case LESS, AT_MOST -> value(apply.arg(1)) - value(apply.arg(0));
      case AND -> Math.min(gap(apply.arg(0)), gap(apply.arg(1)));
      case OR -> Math.max(gap(apply.arg(0)), gap(apply.arg(1)));
      default -> Double.NaN;
    };
  }

  /** Whether it has turned true since the last sample that was kept. */
  boolean turns(Sample now) {
    return now.holds() && !last.holds();
  }

  boolean holds() {
    return last.holds();
  }

  void keep(Sample now) {
    boolean smooth = now.time() > last.time();
    earliest = smooth ? earlier : NONE;
    earlier = smooth ? last : NONE;
    last = now;
  }

  /** Guesses when it turns before a sample that holds, whose gap is taken at a discount. */
  double crossing(Sample beyond, double discount) {
    double share = last.gap() / (last.gap() - discount * beyond.gap());
    return last.time() + (share >= 0 && share <= 1 ? share : 0.5) * (beyond.time() - last.time());
  }

  /**
   * Gives a time short of that at which the gap seems about to graze zero and turn back, or
   * infinity. A step across that could pass two crossings unseen.
   */
  double turningPoint() {
    double slope = (last.gap() - earlier.gap()) / (last.time() - earlier.time());
    double bend =
        (slope - (earlier.gap() - earliest.gap()) / (earlier.time() - earliest.time()))
            / (last.time() - earliest.time());
    double now = slope + bend * (last.time() - earlier.time());
    double ahead = -now / (2 * bend);
    boolean grazes = (last.gap() + now * ahead / 2) / last.gap() < 0.5;
    return grazes && ahead > 0 ? last.time() + APPROACH * ahead : Double.POSITIVE_INFINITY;
  }
}
