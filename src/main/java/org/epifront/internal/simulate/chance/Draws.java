package org.epifront.internal.simulate.chance;

import java.util.function.DoubleSupplier;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** One stream of random numbers, from xoshiro256++. As a supplier it is uniform on [0, 1). */
public final class Draws implements DoubleSupplier {
  /** Hörmann's method holds from a mean of 10. */
  private static final double SMALL_MEAN = 10;

  /** Beyond this the skewness is under 1e-4, and rounding would spoil the test of acceptance. */
  private static final double NORMAL_MEAN = 1e9;

  private static final int FEW_TRIALS = 32;

  private final UniformRandomProvider source;
  private final ZigguratSampler.Exponential exponential;
  private final ZigguratSampler.NormalizedGaussian normal;

  /**
   * What is left until the next point of a Poisson process of rate 1, which small means use up in
   * turn.
   */
  private double wait;

  public Draws(long key) {
    source = RandomSource.XO_SHI_RO_256_PP.create(key);
    exponential = ZigguratSampler.Exponential.of(source);
    normal = ZigguratSampler.NormalizedGaussian.of(source);
    wait = exponential.sample();
  }

  /** Gives the key of one of the streams that branch from another, by the mixer of SplitMix64. */
  public static long branch(long key, long index) {
    return mixed(mixed(key) + 0x9e3779b97f4a7c15L * (index + 1));
  }

  private static long mixed(long bits) {
    long first = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    long second = (first ^ (first >>> 27)) * 0x94d049bb133111ebL;
    return second ^ (second >>> 31);
  }

  long key() {
    return source.nextLong();
  }

  @Override
  public double getAsDouble() {
    return source.nextDouble();
  }

  public double exponential() {
    return exponential.sample();
  }

  public double normal() {
    return normal.sample();
  }

  /** Draws from the gamma distribution whose scale is 1. */
  public double gamma(double shape) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(source, shape, 1).sample();
  }

  public double poisson(double mean) {
    if (mean >= SMALL_MEAN) {
      return mean > NORMAL_MEAN
          ? Math.rint(mean + Math.sqrt(mean) * normal.sample())
          : byRejection(mean);
    }
    int count = 0;
    for (wait -= mean; wait < 0; wait += exponential.sample()) {
      count++;
    }
    return count;
  }

  /**
   * Transformed rejection with a squeeze (Hörmann, 1993), which needs next to no set-up for a new
   * mean.
   */
  private double byRejection(double mean) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    double squeeze = 0.9277 - 3.6224 / (b - 2);
    while (true) {
      double u = source.nextDouble() - 0.5;
      double v = source.nextDouble();
      double margin = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / margin + b) * u + mean + 0.43);
      if (margin >= 0.07 && v <= squeeze) {
        return count;
      }
      if (count >= 0 && (margin >= 0.013 || v <= margin)) {
        double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
        if (Math.log(v * hat) <= count * Math.log(mean) - mean - Gamma.logGamma(count + 1)) {
          return count;
        }
      }
    }
  }

  /**
   * Gives how many of some events, scattered over a span, fall in its first share. From the same
   * point of the stream, a larger share never gives fewer.
   */
  double among(double events, double share) {
    if (events > FEW_TRIALS) {
      double count = events * share + normal.sample() * Math.sqrt(events * share * (1 - share));
      return Math.max(0, Math.min(events, Math.floor(count + source.nextDouble())));
    }
    int count = 0;
    for (int k = 0; k < events; k++) {
      count += source.nextDouble() < share ? 1 : 0;
    }
    return count;
  }
}
