package org.epifront.internal.theory.wave;

import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.solve.Newton;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * The profile u(z), z = x − ct, of a wave whose speed is given. A tiny tail is fed in at the right
 * end, which fixes the wave's position; the left end is moved out until the wake is flat.
 */
public final class TravellingWave {
  private static final double TAIL = 1e-7;
  private static final double STEP_PER_LENGTH = 0.1;
  private static final int MOST_POINTS = 40_000;

  private TravellingWave() {}

  /** Refuses a habitat or a model that has no fixed profile. */
  public static void requireMedium(TheoryDomain domain) {
    if (domain.habitat().dimension() != 1 || !domain.habitat().shape().isCartesian()) {
      throw new IllegalStateException(
          "Wave profiles are computed on a line or a lattice. Put the scenario on one with"
              + " on(habitat).");
    }
    if (!domain.varying().isEmpty() && domain.isCell()) {
      throw new IllegalStateException(
          "A front in a periodic medium pulsates, so it has no fixed profile. Simulate to see it.");
    }
    domain.withoutSeasons("A wave's profile", "Simulate to see the front pulsate.");
    WaveEquation.requireSimpleMaps(domain.bindings(), "A wave's profile");
  }

  /** Refuses a speed that has no wave; takes the least that has one. */
  public static void requireSpeed(double least, double speed) {
    if (least <= 0 || Double.isInfinite(least)) {
      throw new IllegalStateException(
          "There is no travelling wave: "
              + (least == 0
                  ? "nothing spreads."
                  : least < 0
                      ? "the drift washes the front back."
                      : "a fat tail makes the front accelerate."));
    }
    if (speed < least * (1 - 1e-6) || Double.isInfinite(speed)) {
      throw Words.refusal(
          "No wave travels at %s: the least speed is %s. Give a finite speed of at least that.",
          speed, least);
    }
  }

  /**
   * Gives z, with 0 where the infected first reach half their height, and then each compartment.
   *
   * @param decay the rate at which its tail falls
   * @param steepest the same for the slowest wave, which sets the finest detail if that is pushed
   */
  public static double[][] profile(
      TheoryDomain domain, UniformState state, double speed, double decay, double steepest) {
    // A kernel makes the band as wide as itself, so there the points are fewer.
    double spacing =
        (domain.model().kernels().isEmpty() ? 1 : 2.5)
            * STEP_PER_LENGTH
            * Math.min(1 / steepest, 3 * speed / state.pace());
    WaveEquation equation = new WaveEquation(domain, state, 0, spacing, decay);
    double size = StatUtils.max(equation.ahead);
    WaveEquation.Tail tail = new WaveEquation.Tail(decay, TAIL * size);
    int points = (int) (-Math.log(TAIL) / (decay * equation.step) * 0.5);
    double[] u = equation.extended(equation.ahead, tail, points - 1, 0);
    while (true) {
      u =
          new Newton(
                  v -> equation.rates(v, speed, tail),
                  v -> equation.jacobian(v, speed, tail),
                  Subsystem.filled(u.length, size))
              .steadyState(u, 1 / state.pace(), false);
      if (equation.isFlat(u)) {
        if (StatUtils.min(u) < -1e-4 * size) {
          throw new ArithmeticException(
              "No wave without negative values was found at this speed: the front may be pushed,"
                  + " and faster than the linear speed. Try a higher one, or simulate.");
        }
        return equation.columns(u);
      }
      requireRoom(points);
      u = equation.extended(u, tail, points / 2, 0);
      points += points / 2;
    }
  }

  static void requireRoom(int points) {
    if (points > MOST_POINTS) {
      throw new ArithmeticException(
          "The wake of the wave does not settle; it may oscillate for ever. Simulate to see it.");
    }
  }
}
