package org.epifront.internal.simulate.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Ray;
import org.epifront.internal.support.Words;

/**
 * The height of a front: the median, over the places that it has passed, of their highest value. It
 * must not depend on the grid or on the frames, as the spike of a seed does.
 */
final class FrontHeight {
  /** A place has been passed once it has seen this share of a typical peak. */
  private static final double PASSED = 1e-2;

  private static final int POINTS = 20_000;

  private FrontHeight() {}

  static double of(Trajectory run, Ray ray, Function<double[][], IntToDoubleFunction> infected) {
    double[] highest = new double[ray.size()];
    double[] cumulative = new double[ray.size()];
    double[] times = run.solution().times();
    for (int frame = 1; frame < times.length; frame++) {
      IntToDoubleFunction field = infected.apply(run.solution().states()[frame]);
      double span = times[Math.min(frame + 1, times.length - 1)] - times[frame - 1];
      for (int probe = 0; probe < highest.length; probe++) {
        double value = ray.read(probe, field);
        highest[probe] = Math.max(highest[probe], value);
        cumulative[probe] += value * (span / run.solution().until());
      }
    }
    double most = Arrays.stream(highest).max().orElse(0);
    if (most < 1e-200) {
      throw new IllegalStateException(
          "The run has no front: "
              + Words.list(run.bindings().expansion().compartmentsOf(run.tracked()))
              + " stays zero. Add a start or a seed.");
    }
    boolean continuous = run.bindings().habitat().isContinuous() && ray.size() >= 4;
    double[] peaks = continuous ? filledIn(ray, highest) : highest;
    double typical =
        plateau(highest, most)
            .orElseGet(
                () -> weightedMedian(peaks, continuous ? filledIn(ray, cumulative) : cumulative));
    double[] passed =
        Arrays.stream(peaks).filter(peak -> peak > PASSED * typical).sorted().toArray();
    return passed.length == 0 ? typical : passed[passed.length / 2];
  }

  /** Finds the level of a front that a huge seed dwarfs. */
  private static OptionalDouble plateau(double[] highest, double most) {
    return IntStream.range(10, highest.length / 2)
        .filter(probe -> highest[probe] > 1e-12 * most && highest[probe] < PASSED * most)
        .filter(probe -> Math.abs(highest[2 * probe] / highest[probe] - 1) < 0.1)
        .mapToDouble(probe -> highest[probe])
        .findFirst();
  }

  private static double weightedMedian(double[] values, double[] weights) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> values[k]))
            .mapToInt(Integer::intValue)
            .toArray();
    double left = Arrays.stream(weights).sum() / 2;
    int rank = 0;
    while (rank < order.length - 1 && weights[order[rank]] < left) {
      left -= weights[order[rank++]];
    }
    return values[order[rank]];
  }

  /** Interpolates from the origin on, so that a median does not depend on where the cells fall. */
  private static double[] filledIn(Ray ray, double[] values) {
    double[] logs = Arrays.stream(values).map(value -> Math.log(Math.max(value, 1e-300))).toArray();
    double start = -ray.first() / ray.step();
    int perProbe = Math.max(1, POINTS / values.length);
    return IntStream.range(0, (int) ((values.length - 0.5 - start) * perProbe))
        .mapToDouble(k -> Math.exp(cubic(logs, start + (double) k / perProbe)))
        .toArray();
  }

  private static double cubic(double[] logs, double position) {
    int first = Math.max(0, Math.min(logs.length - 4, (int) position - 1));
    double[] weights = Axis.lagrange(position - first, 4);
    double sum = 0;
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < 4; k++) {
      sum += weights[k] * logs[first + k];
      top = Math.max(top, logs[first + k]);
    }
    return Math.min(sum, top + 0.1);
  }
}
