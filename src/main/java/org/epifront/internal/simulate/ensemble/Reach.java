package org.epifront.internal.simulate.ensemble;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.measure.BetweenFrames;
import org.epifront.internal.space.mesh.Mesh;

/**
 * Where, and when, a compartment reaches a level. Each array is by place.
 *
 * @param share of the replicates that reach it
 * @param mean the time at which those do; NaN if none does
 * @param deviation of that time; NaN if fewer than two do
 */
public record Reach(Mesh mesh, double[] share, double[] mean, double[] deviation) {
  static Reach of(Preparation plan, Mesh mesh, String name, double level) {
    double until = plan.settings().until();
    List<double[][]> batches =
        Replicates.inBatches(
            "Measuring",
            plan.count(),
            plan.settings().threads(),
            24.0 * mesh.size(),
            batch -> {
              double[][] powers = new double[3][mesh.size()];
              batch.forEach(
                  replicate -> {
                    double[] times =
                        plan.replicates()
                            .with(
                                replicate,
                                run -> BetweenFrames.arrivals(run.stepper(), until, name, level));
                    for (int place = 0; place < times.length; place++) {
                      if (!Double.isNaN(times[place])) {
                        powers[0][place]++;
                        powers[1][place] += times[place];
                        powers[2][place] += times[place] * times[place];
                      }
                    }
                  });
              return powers;
            });
    double[][] sums = new double[3][mesh.size()];
    batches.forEach(
        powers -> IntStream.range(0, 3).forEach(k -> Vectors.addScaled(sums[k], 1, powers[k])));
    Reach reach =
        new Reach(mesh, new double[mesh.size()], new double[mesh.size()], new double[mesh.size()]);
    for (int place = 0; place < mesh.size(); place++) {
      double reached = sums[0][place];
      reach.share[place] = reached / plan.count();
      reach.mean[place] = sums[1][place] / reached;
      reach.deviation[place] =
          reached < 2
              ? Double.NaN
              : Math.sqrt(
                  Math.max(0, sums[2][place] - sums[1][place] * reach.mean[place]) / (reached - 1));
    }
    return reach;
  }
}
