package org.epifront.internal.simulate.chance;

import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.simulate.channels.Routes;

/**
 * One leap of the flows and hops between large counts, by the weak trapezoidal method of Anderson
 * and Koyama (2012). Its first half is drawn at the rates a of the start, and its second at 2a* −
 * a, with a* those of the middle. Means and variances are then of second order.
 *
 * <p>Every other channel fires exactly meanwhile, and sees the large counts as they are in the
 * middle.
 */
final class Leap {
  /** From this many people on, a compartment at a site may leap. */
  static final double LARGE = 100;

  /** A flow with fewer events in a leap stays exact, as it may hang on a few people. */
  private static final double FEWEST_EVENTS = 2;

  private final Propensities state;
  private final Channels channels;
  private final Draws draws;
  private final Propensities.LeapingFlows flows;

  /** The values at the start, and the flows' rates. */
  private final double[] before;

  private final double[] ratesBefore;
  private final Transfers first;
  private final Transfers second;
  private final Destinations destinations = new Destinations();
  private double start;
  private double half;
  private int stage;

  /**
   * Of the draws that tell when within the leap its events fall. They do not affect what follows.
   */
  private long timing;

  Leap(Propensities state, Draws draws) {
    this.state = state;
    this.draws = draws;
    channels = state.channels;
    before = new double[state.values.length];
    ratesBefore = new double[channels.sites * channels.flows.length];
    flows =
        new Propensities.LeapingFlows(
            new boolean[ratesBefore.length],
            new double[ratesBefore.length],
            new boolean[channels.sites]);
    first = new Transfers(channels);
    second = new Transfers(channels);
  }

  /** Whether both ends of a flow hold enough people for it to leap. */
  static boolean suits(Channels channels, Channels.Passage flow, double[] values, int at) {
    return (flow.from() == channels.nobody || values[at + flow.from()] >= LARGE)
        && (flow.to() == channels.nobody || values[at + flow.to()] >= LARGE);
  }

  boolean isUnderWay() {
    return stage > 0;
  }

  boolean isInFirstHalf() {
    return stage == 1;
  }

  /**
   * Whether it has taken over the hops from the count at an index, but for those to small counts.
   */
  boolean carries(int index) {
    return stage > 0 && before[index] >= LARGE;
  }

  /** Draws the first half, from rates that are up to date, and evaluates the rest anew. */
  void begin(double time, double length) {
    start = time;
    half = length / 2;
    stage = 1;
    timing = draws.key();
    System.arraycopy(state.values, 0, before, 0, before.length);
    first.clear();
    for (int site = 0, index = 0; site < channels.sites; site++) {
      boolean any = false;
      for (int k = 0; k < channels.flows.length; k++, index++) {
        double rate = state.results[site * channels.resultWidth + k];
        boolean taken =
            rate * length >= FEWEST_EVENTS
                && suits(channels, channels.flows[k], before, site * channels.width);
        flows.taken()[index] = taken;
        if (taken) {
          ratesBefore[index] = rate;
          first.addFlow(site, channels.flows[k], draws.poisson(rate * half));
          any = true;
        }
      }
      flows.atSite()[site] = any;
    }
    drawHops(first);
    first.apply(state.values);
    state.setLeaping(flows);
    state.evaluateAll();
  }

  /** Draws the second half, which waits for the end. */
  void turn() {
    stage = 2;
    second.clear();
    for (int index = 0, count = channels.flows.length; index < ratesBefore.length; index++) {
      if (flows.taken()[index]) {
        second.addFlow(
            index / count,
            channels.flows[index % count],
            draws.poisson(Math.max(0, 2 * flows.rates()[index] - ratesBefore[index]) * half));
      }
    }
    drawHops(second);
  }

  /** Ends it as planned. The rates must then be evaluated. */
  void finish() {
    second.apply(state.values);
    release();
  }

  /** Ends it early. */
  void cut(double time) {
    show(state.values, time);
    release();
  }

  /** Turns a copy of the values into the state at a time within the leap. */
  void show(double[] values, double time) {
    double share = Math.max(0, Math.min(1, (time - start) / half - (stage - 1)));
    if (stage == 1) {
      first.undoRest(values, share, new Draws(timing));
    } else {
      second.applyFirst(values, share, new Draws(timing + 1));
    }
  }

  private void release() {
    stage = 0;
    state.setLeaping(null);
    for (int at = 0; at < before.length && state.hops.length > 0; at += channels.width) {
      System.arraycopy(
          before,
          at + channels.firstRoute,
          state.values,
          at + channels.firstRoute,
          state.hops.length);
    }
  }

  private void drawHops(Transfers into) {
    for (int k = 0; k < state.hops.length; k++) {
      Routes.Route route = channels.routes.all.get(k);
      for (int place = 0, size = channels.meshes[route.from()].size(); place < size; place++) {
        int from = channels.index(route.from(), place);
        if (before[from] < LARGE) {
          continue;
        }
        double exposure = Math.max(0, 2 * state.values[from] - before[from]) * half;
        double exact = 0;
        for (int j = destinations.list(state.hops[k], place) - 1; j >= 0; j--) {
          int to = channels.index(route.to(), destinations.places[j]);
          if (isSmall(to)) {
            exact += destinations.rates[j];
          } else if (to != from) {
            into.addHops(from, to, draws.poisson(destinations.rates[j] * exposure));
          }
        }
        state.values[channels.rateIndex(k, place)] = exact;
      }
    }
  }

  private boolean isSmall(int index) {
    return index != channels.nobody && before[index] < LARGE;
  }

  /** Draws which of the small counts someone from a large one goes to. */
  int drawExactHop(int index, int place) {
    Routes.Route route = channels.routes.all.get(index);
    double rest = draws.getAsDouble() * state.values[channels.rateIndex(index, place)];
    int chosen = place;
    for (int j = destinations.list(state.hops[index], place) - 1; j >= 0 && rest >= 0; j--) {
      if (isSmall(channels.index(route.to(), destinations.places[j]))) {
        chosen = destinations.places[j];
        rest -= destinations.rates[j];
      }
    }
    return chosen;
  }
}
