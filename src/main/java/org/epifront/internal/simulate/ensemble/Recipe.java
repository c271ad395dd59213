package org.epifront.internal.simulate.ensemble;

import java.io.Serializable;
import org.epifront.internal.simulate.chance.Chance;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.space.mesh.Resolution;

/**
 * All that makes a scenario's replicates the same anywhere.
 *
 * @param times those at which totals are kept; the last is the end
 */
public record Recipe(
    long seed, boolean exact, double tolerance, double growth, int nx, int ny, double[] times)
    implements Serializable {
  public double until() {
    return times[times.length - 1];
  }

  Accuracy accuracy() {
    return new Accuracy(tolerance, growth);
  }

  Resolution grid() {
    return new Resolution(nx, ny, false);
  }

  Chance chance(int replicate) {
    return new Chance(seed, replicate, exact, until());
  }
}
