package org.epifront.internal.simulate.run;

import java.util.stream.IntStream;
import org.epifront.internal.support.Words;

/** Chooses when frames are kept. */
public final class FrameTimes {
  /** What the default frames may take, unless the first and last alone take more. */
  static final double BUDGET_BYTES = 256e6;

  private static final double GENEROUS_BYTES = 32e6;
  private static final int MOST_EXACT_POWER_OF_TEN = 22;
  private static final int MOST_FRAMES = 1_000_000;

  private FrameTimes() {}

  /** Lists the times from one to the end, both included, for frames of a size. */
  public static double[] of(double from, RunSettings settings, double bytesPerFrame) {
    double span = settings.until() - from;
    double every = settings.every();
    if (every == 0) {
      double budget = Math.min(BUDGET_BYTES, Runtime.getRuntime().maxMemory() / 8.0);
      double most = Math.min(200, Math.max(GENEROUS_BYTES / bytesPerFrame, 50));
      most = Math.min(most, budget / bytesPerFrame - 1);
      every = most < 2 ? span : round(span / most);
    }
    if (span / every > MOST_FRAMES) {
      throw Words.refusal(
          "every(%s) asks for %s frames, and the most is %s. Use a longer interval.",
          every, Words.number(span / every, 3), MOST_FRAMES);
    }
    int count = (int) Math.ceil(span / every - 1e-9);
    double interval = every;
    // Rounding makes the third of 0.1, 0.2, ... the 0.3 that a user types.
    return IntStream.rangeClosed(0, Math.max(1, count))
        .mapToDouble(
            k -> k == 0 ? from : k >= count ? settings.until() : typed(from + k * interval))
        .toArray();
  }

  /** Lists the ends of the whole intervals in a run, as frames at that interval would have them. */
  public static double[] ends(double until, double interval, int most) {
    double count = Math.floor(until / interval + 1e-9);
    if (count < 1 || count > most) {
      throw Words.refusal(
          "A run to t = %s holds %s intervals of %s, and from 1 to %s are possible. Change the"
              + " interval, or the run's length.",
          until, count, interval, most);
    }
    return IntStream.rangeClosed(1, (int) count)
        .mapToDouble(k -> Math.min(until, typed(k * interval)))
        .toArray();
  }

  /** Rounds to about 14 digits; the quotient of two exact numbers is the nearest to the decimal. */
  private static double typed(double time) {
    int decimals = 13 - (int) Math.floor(Math.log10(time));
    if (decimals < 0 || decimals > MOST_EXACT_POWER_OF_TEN) {
      return Double.parseDouble(Words.number(time, 14));
    }
    double scale = Math.pow(10, decimals);
    return Math.rint(time * scale) / scale;
  }

  /** Rounds up to 1, 2 or 5 times a power of ten. */
  private static double round(double interval) {
    double power = Math.pow(10, Math.floor(Math.log10(interval)));
    double leading = interval / power - 1e-9;
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
  }
}
