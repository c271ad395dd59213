package org.epifront.internal.study.posterior;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.simulate.chance.Draws;

/** One Markov chain of Metropolis–Hastings moves, with its own stream of random numbers. */
final class Chain {
  private static final int TRIES_TO_START = 40;

  private final Target target;
  private final Draws random;
  private double[] point;
  private double height = Double.NEGATIVE_INFINITY;

  /** Starts twice as far from a point as the posterior seems to reach, or nearer if it must. */
  Chain(Target target, Proposals proposals, double[] near, long key) {
    this.target = target;
    random = new Draws(key);
    point = near;
    for (int k = 0; k <= TRIES_TO_START && !Double.isFinite(height); k++) {
      point = proposals.scattered(near, k < TRIES_TO_START ? 2 * Math.pow(0.85, k) : 0, random);
      height = target.logDensity(point);
    }
    if (!Double.isFinite(height)) {
      throw new IllegalStateException(
          "The priors give no weight to the values that fit best, or to any near them. Narrow the"
              + " ranges to where they do.");
    }
  }

  double height() {
    return height;
  }

  void join(Chain other) {
    point = other.point;
    height = other.height;
  }

  /** Gives so many draws, each after so many sweeps of one fresh draw and one step. */
  List<double[]> draw(Proposals proposals, int count, int sweeps) {
    List<double[]> draws = new ArrayList<>();
    for (int k = 1; k <= count * sweeps; k++) {
      double[] fresh = proposals.fresh(random);
      consider(fresh, proposals.logDensityOfFresh(point) - proposals.logDensityOfFresh(fresh));
      consider(proposals.near(point, random), 0);
      if (k % sweeps == 0) {
        draws.add(point);
      }
    }
    return draws;
  }

  private void consider(double[] proposed, double correction) {
    double there = target.logDensity(proposed);
    if (height - there - correction < random.exponential()) {
      point = proposed;
      height = there;
    }
  }
}
