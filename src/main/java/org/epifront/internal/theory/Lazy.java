package org.epifront.internal.theory;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Computes a value once. */
final class Lazy<T> {
  private final Supplier<T> source;
  private @Nullable T value;

  Lazy(Supplier<T> source) {
    this.source = source;
  }

  T get() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }

  boolean isKnown() {
    return value != null;
  }
}
