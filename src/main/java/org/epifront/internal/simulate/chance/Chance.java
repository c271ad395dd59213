package org.epifront.internal.simulate.chance;

/**
 * Which random path to take.
 *
 * @param exact whether leaps are forbidden
 * @param horizon the end of the run as it was first made; a longer one keeps it, and so its path
 */
public record Chance(long seed, int replicate, boolean exact, double horizon) {
  /** The error of one leap, by default. It makes a rate of growth good to about 1e-4. */
  public static final double TOLERANCE = 4e-4;

  public Chance replicate(int index) {
    return new Chance(seed, index, exact, horizon);
  }

  /** Each stretch between events has a stream for its path, and one for rounding. */
  Draws draws(int stream) {
    return new Draws(Draws.branch(Draws.branch(seed, replicate), stream));
  }
}
