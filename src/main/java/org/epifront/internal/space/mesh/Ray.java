package org.epifront.internal.space.mesh;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Evenly spaced probes from the outbreak's origin to the edge, in one direction.
 *
 * @param first the distance from the origin to the first probe
 * @param period how many probes make one period of the medium; 1 if it has none along the ray
 */
public record Ray(List<Footprint> probes, double first, double step, int period) {

  public int size() {
    return probes.size();
  }

  public double distance(double probe) {
    return first + probe * step;
  }

  /** Interpolates the logarithm, which is nearly linear ahead of a front. */
  public double read(int probe, IntToDoubleFunction field) {
    Footprint footprint = probes.get(probe);
    double log = 0;
    for (int k = 0; k < footprint.places().length; k++) {
      log +=
          footprint.weights()[k]
              * Math.log(Math.max(field.applyAsDouble(footprint.places()[k]), 1e-300));
    }
    return Math.exp(log);
  }
}
