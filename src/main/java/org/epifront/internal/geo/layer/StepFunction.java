package org.epifront.internal.geo.layer;

import java.util.Arrays;
import org.epifront.internal.support.Words;

/**
 * A value that jumps at rising times: values[k] holds from times[k] up to, but not at, the next
 * time. The first value also holds before the first time, and the last one for ever.
 */
public record StepFunction(double[] times, double[] values) {
  public StepFunction {
    if (times.length == 0 || times.length != values.length) {
      throw Words.refusal(
          "A schedule needs at least one time, and a value for each, but has %s times and %s"
              + " values.",
          times.length, values.length);
    }
    for (int k = 0; k < times.length; k++) {
      if (!Double.isFinite(times[k]) || !Double.isFinite(values[k])) {
        throw new IllegalArgumentException("A schedule's times and values must be finite numbers.");
      }
      if (k > 0 && times[k] <= times[k - 1]) {
        throw Words.refusal(
            "A schedule's times must rise, but %s comes %s. Keep one row for each time.",
            times[k], times[k] == times[k - 1] ? "twice" : "late");
      }
    }
    times = times.clone();
    values = values.clone();
  }

  public double at(double t) {
    // The search takes -0.0 for less than 0.0, and adding 0 mends that.
    int found = Arrays.binarySearch(times, t + 0.0);
    return values[found >= 0 ? found : Math.max(0, -found - 2)];
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof StepFunction that
        && Arrays.equals(times, that.times)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(times) + Arrays.hashCode(values);
  }
}
