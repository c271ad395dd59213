package org.epifront.bench;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * One measurement, in the form in which the peers report theirs.
 *
 * @param amount seconds, unless the measurement's name says otherwise
 * @param values what was computed, to be held against a reference
 */
public record Timing(double amount, List<Double> values, String setup) {
  /** Long enough for the JIT to compile the vector loops. */
  static final double WARM_SECONDS = 8;

  /** The first repeat is cold, which matters unless it is long. */
  private static final int FEWEST_REPEATS = 3;

  private static final double LONG_SECONDS = 10;

  static Timing of(double amount) {
    return new Timing(amount, List.of(), "");
  }

  /** Repeats work for a while, and keeps its best time. */
  static Timing fastest(double seconds, String setup, Supplier<List<Double>> work) {
    double best = Double.POSITIVE_INFINITY;
    List<Double> values = List.of();
    double spent = 0;
    for (int done = 0; spent < seconds || (done < FEWEST_REPEATS && spent < LONG_SECONDS); done++) {
      long start = System.nanoTime();
      values = work.get();
      double took = (System.nanoTime() - start) / 1e9;
      best = Math.min(best, took);
      spent += took;
    }
    return new Timing(best, values, setup);
  }

  static Timing fastest(double seconds, DoubleSupplier work) {
    return fastest(seconds, "", () -> List.of(work.getAsDouble()));
  }

  Timing over(Timing other) {
    return of(amount / other.amount);
  }
}
