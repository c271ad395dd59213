package org.epifront.internal.simulate.run;

import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** Overhears the warnings of runs made by code that returns only a number, such as a measure. */
public final class RunWarnings {
  private static final ThreadLocal<Collection<String>> LISTENER = new ThreadLocal<>();

  private RunWarnings() {}

  /** Does some work, and adds the warnings of every run that it makes on this thread. */
  public static <T> T into(Collection<String> warnings, Supplier<T> work) {
    Collection<String> outer = LISTENER.get();
    LISTENER.set(warnings);
    try {
      return work.get();
    } finally {
      LISTENER.set(outer);
      if (outer != null) {
        outer.addAll(warnings);
      }
    }
  }

  static Trajectory announced(Trajectory run) {
    announce(run::warnings);
    return run;
  }

  /** Asks for warnings only if someone listens. */
  public static void announce(Supplier<List<String>> warnings) {
    Collection<String> listener = LISTENER.get();
    if (listener != null) {
      listener.addAll(warnings.get());
    }
  }
}
