package org.epifront.internal.support;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks of users' arguments. Each returns its argument, and {@code what} names it in an error. */
public final class Require {
  private Require() {}

  public static <T> T value(@Nullable T value, String what) {
    if (value == null) {
      throw new IllegalArgumentException(
          "The " + what + " is null. If it is a variable, run the cell that sets it.");
    }
    return value;
  }

  /** Refuses null for the array and for each of its items. */
  public static <T> List<T> all(T[] values, String what) {
    return Arrays.stream(value(values, what)).map(item -> value(item, what)).toList();
  }

  public static int count(int count, int least, int most, String what) {
    if (count < least || count > most) {
      throw Words.refusal(
          "The number of %s must lie between %s and %s, not %s.", what, least, most, count);
    }
    return count;
  }

  public static double finite(double value, String what) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("The " + what + " must be finite, not " + value + ".");
    }
    return value;
  }

  public static double positive(double value, String what) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw new IllegalArgumentException(
          "The " + what + " must be positive and finite, not " + Words.number(value) + ".");
    }
    return value;
  }

  public static void bracket(double low, double high, String name) {
    that(
        low < high && Double.isFinite(high - low),
        "The bracket for " + name + " needs finite ends, the lower first.");
  }

  /** Refuses, before anything is allocated, work that the JVM's heap cannot hold. */
  public static void memory(double places, double bytesPerPlace, String remedy) {
    double needed = places * bytesPerPlace;
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (needed > 0.9 * heap) {
      throw Words.refusal(
          "%s places need about %s GB, and this JVM may use %s GB. %s Or give Java more memory with"
              + " -Xmx.",
          Words.number(places, 3),
          Words.number(needed / 1e9, 3),
          Words.number(heap / 1e9, 3),
          remedy);
    }
  }

  public static void that(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
