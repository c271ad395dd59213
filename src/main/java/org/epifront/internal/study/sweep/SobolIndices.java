package org.epifront.internal.study.sweep;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Sobol indices from two samples A and B, and from A with one column taken from B: Saltelli's
 * estimator of the first-order index, and Jansen's of the total.
 */
public record SobolIndices(SweepSpec study, List<ParameterRange> ranges, long seed) {
  private static final int RESAMPLES = 400;
  private static final int FEWEST_SAMPLES = 16;
  private static final int MOST_PARAMETERS = 500;
  private static final int BITS = 52;

  public SobolIndices with(ParameterRange range) {
    return new SobolIndices(study, range.addTo(ranges, study.job().scenarios().get(0)), seed);
  }

  public Table compute(MeasureSpec measure, int samples) {
    if (ranges.isEmpty()) {
      throw new IllegalStateException("Nothing varies. Add range(name, low, high).");
    }
    int count = Require.count(ranges.size(), 1, MOST_PARAMETERS, "parameters");
    Require.count(samples, FEWEST_SAMPLES, Design.MOST_POINTS / (count + 2), "samples");
    Random random = new Random(seed);
    SweepSpec whole = study.along(points(samples, random)).measuring(measure);
    SweepResults results = whole.run();
    double[] values = centred(results, whole.job());
    double[] estimate = indices(values, IntStream.range(0, samples).toArray());
    double[][] resampled = new double[2 * count][RESAMPLES];
    for (int r = 0; r < RESAMPLES; r++) {
      Progress.checkStop();
      double[] again = indices(values, random.ints(samples, 0, samples).toArray());
      for (int k = 0; k < again.length; k++) {
        resampled[k][r] = again[k];
      }
    }
    double[] low =
        Arrays.stream(resampled).mapToDouble(r -> StatUtils.percentile(r, 2.5)).toArray();
    double[] high =
        Arrays.stream(resampled).mapToDouble(r -> StatUtils.percentile(r, 97.5)).toArray();
    Table table =
        ResultTables.of(
            "Sobol indices of " + measure.name(),
            StringColumn.create("parameter", ranges.stream().map(ParameterRange::name)),
            half("first", estimate, 0),
            half("total", estimate, 1),
            half("firstLow", low, 0),
            half("firstHigh", high, 0),
            half("totalLow", low, 1),
            half("totalHigh", high, 1));
    results
        .warningOfFirst()
        .map(text -> StringColumn.create(ColumnNames.WARNING, Collections.nCopies(count, text)))
        .ifPresent(table::addColumns);
    return table;
  }

  /** Lays out, for each sample, the points A, B, and A with each column from B. */
  private Design.Axis points(int samples, Random random) {
    int count = ranges.size();
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(2 * count);
    long[] shifts = random.longs(2L * count).map(bits -> bits >>> (Long.SIZE - BITS)).toArray();
    double[][] values = new double[count][samples * (count + 2)];
    for (int sample = 0; sample < samples; sample++) {
      double[] unit = sequence.nextVector();
      // Flipping digits at random keeps the sequence's evenness, and moves it off the corner.
      Arrays.setAll(
          unit, d -> Math.scalb(((long) Math.scalb(unit[d], BITS) ^ shifts[d]) + 0.5, -BITS));
      for (int k = 0; k < count; k++) {
        for (int member = 0; member < count + 2; member++) {
          boolean fromB = member == 1 || member == k + 2;
          values[k][sample * (count + 2) + member] = ranges.get(k).at(unit[fromB ? count + k : k]);
        }
      }
    }
    return new Design.Axis(
        ranges.stream().map(ParameterRange::name).toList(), values, Map.of(), false);
  }

  /** Takes the mean out, which the first-order estimator would otherwise carry as noise. */
  private static double[] centred(SweepResults results, Job job) {
    double[] values = results.values(0);
    int[] bad =
        IntStream.range(0, values.length).filter(k -> !Double.isFinite(values[k])).toArray();
    if (bad.length > 0) {
      throw new IllegalArgumentException(
          "The indices need a finite value everywhere, but %d of %d points have none. At %s: %s Narrow the ranges."
              .formatted(
                  bad.length,
                  values.length,
                  job.design().describe(bad[0]),
                  results.error(bad[0]).orElse("it is " + values[bad[0]] + ".")));
    }
    double mean = StatUtils.mean(values);
    double spread = StatUtils.max(values) - StatUtils.min(values);
    if (spread <= 1e-12 * Math.abs(mean)) {
      throw new IllegalArgumentException(
          job.measures().get(0).name()
              + " is the same everywhere in these ranges, so it has no variance to share out."
              + " Vary other parameters, or widen the ranges.");
    }
    return Arrays.stream(values).map(value -> (value - mean) / spread).toArray();
  }

  /** Gives the first-order indices, then the total ones. */
  private double[] indices(double[] values, int[] samples) {
    int count = ranges.size();
    double[] sums = new double[2 * count];
    double sum = 0;
    double squares = 0;
    for (int sample : samples) {
      int start = sample * (count + 2);
      double a = values[start];
      double b = values[start + 1];
      sum += a + b;
      squares += a * a + b * b;
      for (int k = 0; k < count; k++) {
        double change = values[start + 2 + k] - a;
        sums[k] += b * change;
        sums[count + k] += change * change / 2;
      }
    }
    double deviations = (squares - sum * sum / (2.0 * samples.length)) / 2;
    return Arrays.stream(sums).map(part -> part / deviations).toArray();
  }

  private DoubleColumn half(String name, double[] both, int which) {
    int count = ranges.size();
    return DoubleColumn.create(name, Arrays.copyOfRange(both, which * count, (which + 1) * count));
  }
}
