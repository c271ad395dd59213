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
      throw new IllegalArgumentException(
          "A schedule needs at least one time, and a value for each, but has "
              + times.length
              + " times and "
              + values.length
              + " values.");
    }
    for (int k = 0; k < times.length; k++) {
      if (!Double.isFinite(times[k]) || !Double.isFinite(values[k])) {
        throw new IllegalArgumentException("A schedule's times and values must be finite numbers.");
      }
      if (k > 0 && times[k] <= times[k - 1]) {
        throw new IllegalArgumentException(
            "A schedule's times must rise, but "
                + Words.number(times[k])
                + (times[k] == times[k - 1] ? " comes twice" : " comes late")
                + ". Keep one row for each time.");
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
