package org.epifront.internal.study;

import org.epifront.internal.text.Words;
import org.jspecify.annotations.Nullable;

/** Checks of arguments. */
public final class Given {
  private Given() {}

  public static <T> T value(@Nullable T value, String what) {
    if (value == null) {
      throw new IllegalArgumentException("The " + what + " is null. Give one.");
    }
    return value;
  }

  public static int count(int count, int least, int most, String what) {
    if (count < least || count > most) {
      throw new IllegalArgumentException(
          "The number of %s must lie between %d and %d, not %d."
              .formatted(what, least, most, count));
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
    if (!(finite(value, what) > 0)) {
      throw new IllegalArgumentException(
          "The " + what + " must be positive, not " + Words.number(value) + ".");
    }
    return value;
  }
}
