package org.epifront.internal.geo.layer;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;

/**
 * A value that jumps at rising times: values[k] holds from times[k] up to, but not at, the next
 * time. The first value also holds before the first time, and the last one for ever.
 *
 * @param period if positive, what it does from 0 up to this time repeats instead
 * @param origin the date from which the times count, if they came from dates
 */
public record StepFunction(double[] times, double[] values, double period, TimeOrigin origin) {
  private static final int MOST_STEPS = 200_000;

  public StepFunction(double[] times, double[] values) {
    this(times, values, 0, TimeOrigin.NONE);
  }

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

  /** Counts its dates from another origin. Bare times stay, and so does all without a calendar. */
  public StepFunction from(TimeOrigin other) {
    if (!origin.isDated() || !other.isDated()) {
      return this;
    }
    double shift = other.timeOf(origin);
    return new StepFunction(
        Arrays.stream(times).map(time -> time + shift).toArray(), values, period, other);
  }

  /** Makes it repeat, unless the steps that it lists after the first period say otherwise. */
  public StepFunction repeating(double length, String name) {
    StepFunction repeated = new StepFunction(times, values, length, origin);
    double last = times[times.length - 1];
    double[] steps =
        DoubleStream.concat(Arrays.stream(times), repeated.between(0, last))
            .filter(time -> time >= length)
            .toArray();
    for (double step : steps) {
      double time = step + 1e-9 * length;
      if (at(time) != repeated.at(time)) {
        throw Words.refusal(
            "The schedule of %s does not repeat with the period %s: it is %s from t = %s, and %s"
                + " whole periods earlier. List one period, from t = 0, or leave repeating(...)"
                + " out.",
            name, length, at(time), step, repeated.at(time));
      }
    }
    return repeated;
  }

  /** Lists the times strictly between two at which it may step. */
  public DoubleStream between(double from, double to) {
    if (period == 0) {
      return Arrays.stream(times).filter(time -> time > from && time < to);
    }
    double[] inPeriod =
        DoubleStream.concat(
                DoubleStream.of(0), Arrays.stream(times).filter(time -> time > 0 && time < period))
            .toArray();
    if ((to - from) / period * inPeriod.length > MOST_STEPS) {
      throw Words.refusal(
          "A schedule that repeats every %s steps more than %s times by t = %s. Use its mean, or a"
              + " longer period.",
          period, MOST_STEPS, to);
    }
    return DoubleStream.iterate(Math.floor(from / period), k -> k * period < to, k -> k + 1)
        .flatMap(k -> Arrays.stream(inPeriod).map(time -> k * period + time))
        .filter(time -> time > from && time < to);
  }

  public double at(double time) {
    double t = period == 0 ? time : time - period * Math.floor(time / period);
    // The search takes -0.0 for less than 0.0, and adding 0 mends that.
    int found = Arrays.binarySearch(times, t + 0.0);
    return values[found >= 0 ? found : Math.max(0, -found - 2)];
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof StepFunction that
        && Arrays.equals(times, that.times)
        && Arrays.equals(values, that.values)
        && period == that.period
        && origin.equals(that.origin);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(times) + Arrays.hashCode(values);
  }
}
