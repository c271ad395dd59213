package org.epifront.internal.simulate.chance;

import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Advances whole people by exact events and, where it pays, by leaps. The path does not depend on
 * where it is asked to pause, so frames can be had at any times.
 */
final class RandomStepper implements Stepper {
  /** How often a run without leaps looks at the stop button. */
  private static final int EXACT_BATCH = 4096;

  /**
   * An observer of every step reads every site. It sees each event until it has read so many, and
   * then one for each so many more.
   */
  private static final double FREE_READINGS = 1e6;

  private static final int READINGS_PER_EVENT = 50;

  /** No change is shown later than this, in growth times. */
  private static final double DELAY = 0.01;

  private final Channels channels;
  private final Propensities state;
  private final ExactEvents events;
  private final Leap leap;
  private final @Nullable LeapControl control;
  private final double horizon;
  private final double growth;
  private boolean @Nullable [] holding;
  private double time;
  private int window;
  private double windowEnd;

  /**
   * When the present stretch, of exact events or half a leap, ends; and how many more events it may
   * hold.
   */
  private double stretchEnd = Double.NaN;

  private double leapEnd;
  private int patience;
  private boolean crossed;
  private boolean brief;
  private double readings;
  private double @Nullable [] shown;

  RandomStepper(
      Channels channels,
      double[][] start,
      double from,
      Draws draws,
      Chance chance,
      Accuracy accuracy) {
    this.channels = channels;
    horizon = chance.horizon();
    growth = accuracy.growth();
    state =
        new Propensities(
            channels, channels.values(start), chance.exact() ? 0 : accuracy.tolerance());
    leap = new Leap(state, draws);
    events = new ExactEvents(state, draws, leap);
    control = chance.exact() ? null : new LeapControl(state, accuracy.tolerance());
    time = from;
    enter(channels.windows.at(from));
  }

  private void enter(int index) {
    window = index;
    windowEnd = channels.windows.end(window);
    state.setTime(channels.windows.middle(window));
    evaluate();
  }

  private void evaluate() {
    state.evaluateAll();
    events.restart(time);
  }

  @Override
  public void watch(boolean[] tests) {
    holding = channels.thresholds.exist() ? tests : null;
  }

  @Override
  public boolean hasCrossed() {
    return crossed;
  }

  @Override
  public void keepStepsShort() {
    brief = true;
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public void stepTowards(double target, double following) {
    shown = null;
    crossed = false;
    if (brief) {
      stepBriefly(target);
      return;
    }
    while (time < target && !crossed) {
      plan();
      advance(Math.min(target, stretchEnd), Integer.MAX_VALUE);
    }
  }

  private void stepBriefly(double target) {
    plan();
    readings += channels.sites;
    double pause =
        Math.min(
            Math.min(target, stretchEnd),
            (leap.isUnderWay() ? time : events.next()) + DELAY / growth);
    int left = readings < FREE_READINGS ? 1 : Math.max(1, channels.sites / READINGS_PER_EVENT);
    while (left > 0 && time < pause && !Double.isNaN(stretchEnd)) {
      left -= advance(pause, left);
    }
  }

  /** Begins a stretch, if the last has ended. */
  private void plan() {
    if (!Double.isNaN(stretchEnd)) {
      return;
    }
    Progress.checkStop();
    double length = control == null ? 0 : control.choose(time, Math.min(horizon, windowEnd - time));
    if (length > 0 && time + length / 2 == time) {
      throw new ArithmeticException(
          "The rates grow without bound as t nears %s. Limit the growth, or end the run sooner."
              .formatted(Words.number(time)));
    }
    if (control != null && length > 0) {
      leapEnd = length == windowEnd - time ? windowEnd : Math.min(windowEnd, time + length);
      stretchEnd = time + length / 2;
      patience = control.mostExact();
      leap.begin(time, length);
      events.restart(time);
    } else {
      stretchEnd = windowEnd;
      patience = control == null ? EXACT_BATCH : control.patience();
    }
  }

  /** Goes on to a time or by some events, whichever is less, and counts the events. */
  private int advance(double until, int most) {
    int allowed = holding == null ? Math.min(most, patience) : 1;
    int fired = events.run(until, allowed);
    patience -= fired;
    if (fired > 0 && (patience == 0 || state.isUpset() || hasTurned(events.time()))) {
      time = events.time();
      if (leap.isUnderWay()) {
        leap.cut(time);
        evaluate();
      }
      endStretch();
    } else if (fired < allowed) {
      time = until;
      if (time == stretchEnd) {
        reachEnd();
      }
    } else {
      time = events.time();
    }
    return fired;
  }

  private void reachEnd() {
    if (leap.isInFirstHalf()) {
      leap.turn();
      stretchEnd = leapEnd;
      return;
    }
    if (leap.isUnderWay()) {
      leap.finish();
    }
    if (time < windowEnd) {
      evaluate();
    } else {
      boolean stillBefore = state.bySite.total() == 0;
      enter(window + 1);
      // Rates that are zero now may rise again, unless those who would drive them have gone.
      if (stillBefore && window % 64 == 0 && channels.isOver(c -> sum(state.values, c) == 0)) {
        windowEnd = Double.POSITIVE_INFINITY;
      }
    }
    endStretch();
  }

  private void endStretch() {
    stretchEnd = Double.NaN;
    crossed = hasTurned(time);
  }

  private boolean hasTurned(double when) {
    boolean[] tests = holding;
    return tests != null && channels.thresholds.haveTurned(tests, state.totals, when);
  }

  private double[] values() {
    if (!leap.isUnderWay()) {
      return state.values;
    }
    double[] values = shown;
    if (values == null) {
      values = state.values.clone();
      leap.show(values, time);
      shown = values;
    }
    return values;
  }

  private double sum(double[] values, int slot) {
    double sum = 0;
    for (int index = slot; index < values.length; index += channels.width) {
      sum += values[index];
    }
    return sum;
  }

  @Override
  public double value(int compartment, int place) {
    return values()[channels.index(compartment, place)]
        / channels.meshes[compartment].volume(place);
  }

  @Override
  public double infections() {
    return sum(values(), channels.infections);
  }
}
