package org.epifront.internal.formula.compiler;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import org.epifront.internal.formula.Expr;
import org.jspecify.annotations.Nullable;

/**
 * Compiled formulas for one place at a time, as a random event needs them. A place's values lie
 * side by side, and so do its results. It serves one thread.
 */
public final class PlaceProgram {

  private static final int MOST_CACHED = 500;
  private static final Map<String, Object> BY_SOURCE = new ConcurrentHashMap<>();

  private final PlaceCode code;
  private final @Nullable EventLoop loop;

  /** Those given, then the numbers and the terms that pass between methods. */
  private final double[] scalars;

  /**
   * Compiles formulas in the names of {@link Program#field(int)} and {@link Program#scalar}. A
   * result that is the number 0 is never written.
   *
   * @param summed how many of the first results {@link #run} adds up
   * @param changes by result, what its event adds to each value, if there is but one place;
   *     otherwise empty
   */
  public PlaceProgram(
      List<Expr> results, int summed, int scalarCount, List<Map<Integer, Integer>> changes) {
    PlaceSource source = new PlaceSource(scalarCount);
    for (int k = 0; k < results.size(); k++) {
      if (!results.get(k).is(0)) {
        source.store(results.get(k), k, k < summed);
      }
    }
    code = compiled(source.text(), PlaceCode.class);
    loop =
        !changes.isEmpty() && source.fitsOneMethod()
            ? compiled(source.eventLoop(changes), EventLoop.class)
            : null;
    scalars = source.scalars.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static <T> T compiled(String source, Class<T> type) {
    if (BY_SOURCE.size() > MOST_CACHED) {
      BY_SOURCE.clear();
    }
    return type.cast(BY_SOURCE.computeIfAbsent(source, text -> LoopShape.compile(text, type)));
  }

  /** Whether it is small enough, and alone enough, to {@link #fire}. */
  public boolean canFire() {
    return loop != null;
  }

  /** Runs its {@link EventLoop}, which is about twice as fast as one event at a time. */
  public int fire(
      double[] values,
      double[] times,
      double until,
      int most,
      DoubleSupplier uniform,
      DoubleSupplier exponential) {
    return Objects.requireNonNull(loop)
        .run(values, scalars, times, until, most, uniform, exponential);
  }

  public void setScalars(double[] values) {
    System.arraycopy(values, 0, scalars, 0, values.length);
  }

  /** Reads the values from one index on, writes the results from another, and gives their sum. */
  public double run(double[] values, int at, double[] results, int to) {
    return code.run(values, at, scalars, results, to);
  }
}
