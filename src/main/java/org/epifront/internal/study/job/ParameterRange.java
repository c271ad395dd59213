package org.epifront.internal.study.job;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** The values that a parameter may take, spread evenly or evenly in the logarithm. */
public record ParameterRange(String name, double low, double high, boolean log) {
  public ParameterRange {
    if (!(low < high) || !Double.isFinite(high - low) || (log && low <= 0)) {
      throw Words.refusal(
          "%s cannot range from %s to %s: give finite%s ends, the lower first.",
          name, low, high, log ? ", positive" : "");
    }
  }

  /** Appends this range, which must be that of a parameter without one. */
  public List<ParameterRange> addTo(List<ParameterRange> ranges, ScenarioSpec scenario) {
    Design.requireParameter(
        List.of(scenario), name, ranges.stream().map(ParameterRange::name).toList());
    return ScenarioSpec.appended(ranges, this);
  }

  /** Maps 0..1 to the range, the same on every machine, as checkpoints need. */
  public double at(double fraction) {
    if (fraction <= 0 || fraction >= 1) {
      return fraction <= 0 ? low : high;
    }
    return log
        ? StrictMath.exp((1 - fraction) * StrictMath.log(low) + fraction * StrictMath.log(high))
        : low + fraction * (high - low);
  }

  public double fractionOf(double value) {
    return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  }

  /** Spreads values from end to end; rounding makes them the 0.3 or 10 that a user would type. */
  public double[] spread(int count) {
    Require.count(count, 2, Design.MOST_POINTS, "values of " + name);
    double noise = log ? 0 : 1e-14 * (high - low);
    return IntStream.range(0, count)
        .mapToDouble(
            k -> {
              double value = at(k / (count - 1.0));
              if (k == 0 || k == count - 1) {
                return value;
              }
              return Math.abs(value) < noise ? 0 : Double.parseDouble(Words.number(value, 14));
            })
        .toArray();
  }

  @Override
  public String toString() {
    return name + " from " + Words.number(low) + " to " + Words.number(high);
  }
}
