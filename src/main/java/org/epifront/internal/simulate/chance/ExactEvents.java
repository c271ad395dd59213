package org.epifront.internal.simulate.chance;

import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.simulate.channels.Routes;
import org.epifront.internal.space.operator.Columns;

/**
 * Gillespie's direct method, in two levels: a site from a tree of sums, and then one of its
 * channels.
 */
final class ExactEvents {
  private final Propensities state;
  private final Channels channels;
  private final Draws draws;
  private final Leap leap;

  private double time;
  private double next;

  ExactEvents(Propensities state, Draws draws, Leap leap) {
    this.state = state;
    this.draws = draws;
    this.leap = leap;
    channels = state.channels;
  }

  /** Gives the time of the last event. */
  double time() {
    return time;
  }

  /** Gives the time of the next, which holds wherever the run pauses meanwhile. */
  double next() {
    return next;
  }

  /** Draws the next event's time anew, as is needed whenever the rates have changed. */
  void restart(double now) {
    state.requireFinite(now);
    time = now;
    double total = state.bySite.total();
    next = total > 0 ? now + draws.exponential() / total : Double.POSITIVE_INFINITY;
  }

  /**
   * Fires the events up to a time, so many at most, and counts them. It also stops after one that
   * upsets a leap.
   */
  int run(double until, int most) {
    if (next <= until && channels.inField.canFire() && !leap.isUnderWay()) {
      return runAlone(until, most);
    }
    int fired = 0;
    for (; fired < most && next <= until && !state.isUpset(); fired++) {
      int site =
          channels.sites == 1 ? 0 : state.bySite.find(draws.getAsDouble() * state.bySite.total());
      int channel =
          choose(site * channels.resultWidth, draws.getAsDouble() * state.bySite.get(site));
      if (channel < channels.flows.length) {
        pass(site * channels.width, channels.flows[channel]);
        state.update(site, site);
      } else {
        hop(site, channel - channels.flows.length);
      }
      restart(next);
    }
    return fired;
  }

  private int runAlone(double until, int most) {
    double[] times = {time, next};
    int fired = channels.inField.fire(state.values, times, until, most, draws, draws::exponential);
    time = times[0];
    next = times[1];
    state.update(0, 0);
    state.requireFinite(time);
    return fired;
  }

  private int choose(int at, double part) {
    double[] rates = state.results;
    double rest = part;
    for (int k = 0, count = channels.count; k < count; k++) {
      rest -= rates[at + k];
      if (rest < 0) {
        return k;
      }
    }
    // Rounding has carried the part beyond the last channel that is open.
    int last = channels.count - 1;
    while (rates[at + last] == 0) {
      last--;
    }
    return last;
  }

  private void pass(int at, Channels.Passage flow) {
    double[] values = state.values;
    values[at + flow.from()]--;
    values[at + flow.to()]++;
    values[at + flow.counter()]++;
    values[at + flow.tally()]++;
  }

  private void hop(int site, int index) {
    Routes.Route route = channels.routes.all.get(index);
    int place = site - channels.firstSite[route.from()];
    int from = site * channels.width + route.from();
    int to =
        leap.carries(from) ? leap.drawExactHop(index, place) : state.hops[index].draw(place, draws);
    state.values[from]--;
    state.values[channels.index(route.to(), to)]++;
    state.update(site, to == Columns.OUTSIDE ? site : channels.firstSite[route.to()] + to);
  }
}
