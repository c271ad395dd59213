package org.epifront.plot;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses null, by name. */
final class Arguments {
  private Arguments() {}

  static <T> T given(@Nullable T value, String what) {
    if (value == null) {
      throw new IllegalArgumentException(
          "The " + what + " is null. If it is a variable, run the cell that sets it.");
    }
    return value;
  }

  static <T> List<T> all(T[] values, String what) {
    return Arrays.stream(given(values, what)).map(value -> given(value, what)).toList();
  }
}
