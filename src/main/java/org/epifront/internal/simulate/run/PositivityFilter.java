package org.epifront.internal.simulate.run;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Words;

/**
 * Removes the undershoots from one compartment's frames, and keeps their totals. The integration
 * goes on from the values as they were.
 */
final class PositivityFilter {
  /** Undershoots beside a spike stay well below this share of a compartment. */
  private static final double MOST_NEGATIVE_SHARE = 0.3;

  private final String name;
  private final double firstVolume;

  /** By place; empty if all are equal. */
  private final double[] volumes;

  private double largestTotal;

  PositivityFilter(String name, Mesh mesh) {
    this.name = name;
    double first = mesh.volume(0);
    firstVolume = first;
    boolean equal = IntStream.range(0, mesh.size()).allMatch(place -> mesh.volume(place) == first);
    volumes = new double[equal ? 0 : mesh.size()];
    Arrays.setAll(volumes, mesh::volume);
  }

  /** Changes the values in place, and returns their total. */
  double apply(double[] values, double time) {
    double deficit = 0;
    for (int place = 0; place < values.length; place++) {
      if (values[place] < 0) {
        deficit -= (volumes.length == 0 ? firstVolume : volumes[place]) * values[place];
        values[place] = 0;
      }
    }
    double total = total(values);
    if (deficit > MOST_NEGATIVE_SHARE * total + 1e-3 * largestTotal + 1e-100) {
      throw new Integrator.BlowUp(
          "%s has become negative by t = %s. Look for a rate that turns negative; a flow that runs both ways needs one flow(...) in each direction."
              .formatted(name, Words.number(time)));
    }
    if (deficit > 1e-15 * total && total > 0) {
      double factor = Math.max(0, 1 - deficit / total);
      for (int place = 0; place < values.length; place++) {
        values[place] *= factor;
      }
      total *= factor;
    }
    largestTotal = Math.max(largestTotal, total);
    return total;
  }

  private double total(double[] values) {
    double sum = 0;
    if (volumes.length > 0) {
      for (int place = 0; place < values.length; place++) {
        sum += volumes[place] * values[place];
      }
      return sum;
    }
    int place = 0;
    // In fours, so that the additions overlap.
    for (; place + 3 < values.length; place += 4) {
      sum += (values[place] + values[place + 1]) + (values[place + 2] + values[place + 3]);
    }
    for (; place < values.length; place++) {
      sum += values[place];
    }
    return firstVolume * sum;
  }
}
