package org.epifront.internal.simulate.channels;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.simulate.time.Switches;
import org.epifront.internal.simulate.transport.TimeDependence;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Cuts time into windows, in each of which every rate is held at its value in the middle. A window
 * ends at each switch. Where a rate changes smoothly they are so short that its integral is good to
 * about 1e-4. They are found as they are needed, one horizon at a time, so a longer run starts with
 * the same ones.
 */
public final class Windows {
  /** How much a coefficient may change within a window, as a share of its size. */
  private static final double CHANGE = 0.01;

  /**
   * The same, times the window's length in growth times; an eighth of it is the error in its
   * middle.
   */
  private static final double CHANGE_BY_GROWTH = 2e-3;

  /** Near its zeros, a coefficient's size counts as this share of its largest. */
  private static final double FLOOR = 0.05;

  private static final int WINDOWS_PER_FEATURE = 32;
  private static final int SPANS = 256;

  /**
   * A coefficient that changes by less than this share of its floor is at rest, as a pulse is long
   * before it comes.
   */
  private static final double FLAT = 1e-18;

  private static final double SHORTEST = 1e-7;

  private final Bindings bindings;
  private final Clock clock;
  private final List<Expr> watched;
  private final List<Expr> parts;
  private final double horizon;
  private final double growth;
  private final double[] floors;
  private double[] ends = new double[16];
  private int count;
  private @Nullable Switches switches;
  private int nextSwitch;
  private double length;

  Windows(Bindings bindings, Clock clock, List<Expr> watched, double horizon, double growth) {
    this.bindings = bindings;
    this.clock = clock;
    this.watched = watched;
    this.horizon = horizon;
    this.growth = growth;
    parts = TimeDependence.timeParts(bindings, watched);
    floors = new double[parts.size()];
    for (int k = 0; k < floors.length; k++) {
      for (int span = 0; span < SPANS; span++) {
        Interval range =
            clock.bound(parts.get(k), horizon * span / SPANS, horizon * (span + 1) / SPANS);
        double size = Math.max(Math.abs(range.low()), Math.abs(range.high()));
        floors[k] = Double.isFinite(size) ? Math.max(floors[k], FLOOR * size) : floors[k];
      }
    }
    length = horizon;
  }

  boolean areNeeded() {
    return !parts.isEmpty();
  }

  /** Finds the window that goes on from a time. */
  public int at(double time) {
    if (!areNeeded()) {
      return 0;
    }
    while (count == 0 || ends[count - 1] <= time) {
      end(count);
    }
    int found = Arrays.binarySearch(ends, 0, count, time);
    return found >= 0 ? found + 1 : ~found;
  }

  public double middle(int window) {
    return areNeeded() ? ((window == 0 ? 0 : end(window - 1)) + end(window)) / 2 : 0;
  }

  public double end(int window) {
    if (!areNeeded()) {
      return Double.POSITIVE_INFINITY;
    }
    while (count <= window) {
      Progress.checkStop();
      ends = count < ends.length ? ends : Arrays.copyOf(ends, 2 * count);
      ends[count] = endFrom(count == 0 ? 0 : ends[count - 1]);
      count++;
    }
    return ends[window];
  }

  private double endFrom(double from) {
    Switches known = switches;
    if (known == null || from >= known.to()) {
      double start = known == null ? 0 : known.to();
      known = Switches.of(bindings, watched, start, start + horizon);
      switches = known;
      nextSwitch = 0;
    }
    // A window ends just after its switch, so that an event's test has turned by then.
    double slack = known.slack();
    double last = nextSwitch < known.times().length ? known.times()[nextSwitch] : known.to();
    length = Math.min(1.5 * length, horizon);
    double longest = known.longestStep() / WINDOWS_PER_FEATURE;
    while (length > SHORTEST * horizon
        && !isShort(from + slack, Math.min(from + length, last - slack), longest)) {
      length = 0.7 * Math.min(length, last - from);
    }
    if (from + length < last - 2 * slack) {
      return from + length;
    }
    nextSwitch++;
    return last + slack;
  }

  private boolean isShort(double from, double to, double longest) {
    for (int k = 0; k < floors.length && from < to; k++) {
      Interval range = clock.bound(parts.get(k), from, to);
      double size = Math.min(Math.abs(range.low()), Math.abs(range.high())) + floors[k];
      double allowed =
          to - from > longest
              ? FLAT * floors[k]
              : size * Math.min(CHANGE, CHANGE_BY_GROWTH / (growth * (to - from)));
      if (range.width() > allowed) {
        return false;
      }
    }
    return true;
  }
}
