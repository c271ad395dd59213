package org.epifront.internal.simulate.chance;

import java.util.Arrays;
import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.simulate.channels.Routes;

/**
 * Chooses the length of a leap, or finds that exact events would cost less. It looks ahead along
 * the mean drift and never at a draw, so no leap is rejected for its luck, which would bias the
 * rest.
 */
final class LeapControl {
  /**
   * The most that passes into or out of a count in one leap, as a share of it. A stationary
   * variance is then good to 0.2%, and to 3% in the finest ripples of a grid.
   */
  private static final double TURNOVER = 0.25;

  /** What looking at one channel, and starting a leap at all, cost in exact events. */
  private static final double CHANNEL_COST = 0.3;

  private static final double LEAP_COST = 12;

  /**
   * In standard deviations: the noise that is allowed for in the drift, and on the way to a
   * threshold.
   */
  private static final double NOISE = 4;

  private final Propensities state;
  private final Channels channels;
  private final double tolerance;
  private final boolean watching;
  private final double cost;
  private final Destinations destinations = new Destinations();

  /** By value: the mean rate of change now, and at the end of a trial. */
  private final double[] drift;

  private final double[] laterDrift;
  private final Propensities later;

  /** By slot, at one site: what the flows take and bring. */
  private final double[] leaving;

  private final double[] arriving;

  /** By compartment: all its people, and the events per time that may leap into or out of it. */
  private final double[] people;

  private final double[] traffic;
  private final double[] sums;
  private double leaping;
  private double proposal = Double.POSITIVE_INFINITY;

  LeapControl(Propensities state, double tolerance) {
    this.state = state;
    this.tolerance = tolerance;
    channels = state.channels;
    watching = channels.thresholds.exist();
    cost = LEAP_COST + CHANNEL_COST * channels.sites * channels.count;
    drift = new double[state.values.length];
    laterDrift = new double[drift.length];
    later = new Propensities(channels, new double[drift.length], 0);
    leaving = new double[channels.firstMap];
    arriving = new double[channels.firstMap];
    people = new double[channels.firstMap];
    traffic = new double[channels.firstMap];
    sums = new double[channels.compartments];
  }

  /** Gives how many exact events may pass before it is worth looking again. */
  int patience() {
    return (int) Math.min(1e9, 16 * cost);
  }

  /** Gives a length of at most so much, or 0 if no leap pays. */
  double choose(double time, double most) {
    double length = Math.min(Math.min(most, proposal), limit(time));
    proposal = Double.POSITIVE_INFINITY;
    if (leaping * length > cost) {
      findDrift(state, drift);
    }
    while (leaping * length > cost) {
      System.arraycopy(state.values, 0, later.values, 0, drift.length);
      for (int at = 0; at < drift.length; at += channels.width) {
        for (int index = at; index < at + channels.compartments; index++) {
          later.values[index] = Math.max(0, state.values[index] + length * drift[index]);
        }
      }
      later.evaluateAll();
      findDrift(later, laterDrift);
      double error = error(length);
      if (!(error <= 1)) {
        length *= error < 100 ? 0.9 / Math.sqrt(error) : 0.1;
      } else if (watching && mayCross(time, length)) {
        length /= 2;
      } else {
        proposal = length < most ? length * Math.min(2, 0.9 / Math.sqrt(error)) : proposal;
        return length;
      }
    }
    return 0;
  }

  /**
   * Sums the events per time that may leap, and gives the longest leap that the turnover allows.
   */
  private double limit(double time) {
    leaping = 0;
    Arrays.fill(people, 0);
    Arrays.fill(traffic, 0);
    double fastest = 0;
    for (int site = 0; site < channels.sites; site++) {
      int at = site * channels.width;
      boolean anyLarge = false;
      for (int c = 0; c < channels.compartments; c++) {
        people[c] += state.values[at + c];
        anyLarge |= state.values[at + c] >= Leap.LARGE;
      }
      fastest =
          anyLarge && state.bySite.get(site) > 0
              ? Math.max(fastest, turnover(site, time))
              : fastest;
    }
    // A leap is cut short after so many exact events, which should happen only by surprise.
    return Math.min(
        TURNOVER / fastest, mostExact() / 2.0 / Math.max(0, state.bySite.total() - leaping));
  }

  /**
   * Gives how many exact events a leap may hold; a small count that fills quickly is so soon found
   * to be large.
   */
  int mostExact() {
    return (int) Math.min(1e9, 200 * cost);
  }

  private double turnover(int site, double time) {
    int at = site * channels.width;
    int results = site * channels.resultWidth;
    Arrays.fill(leaving, 0);
    Arrays.fill(arriving, 0);
    boolean anyLeaps = false;
    for (int k = 0; k < channels.count; k++) {
      double rate = state.results[results + k];
      if (rate > 0 && k < channels.flows.length) {
        Channels.Passage flow = channels.flows[k];
        leaving[flow.from()] += rate;
        if (Leap.suits(channels, flow, state.values, at)) {
          anyLeaps = true;
          arriving[flow.to()] += rate;
          leaping += rate;
          traffic[flow.from()] += rate;
          traffic[flow.to()] += rate;
          traffic[flow.counter()] += rate;
        }
      } else if (rate > 0) {
        int from = channels.routes.all.get(k - channels.flows.length).from();
        if (state.values[at + from] >= Leap.LARGE) {
          leaving[from] += rate;
          leaping += rate;
          traffic[from] += rate;
        }
      }
    }
    double fastest = 0;
    for (int c = 0; c < channels.compartments; c++) {
      double count = state.values[at + c];
      state.requireCountable(c, count, time);
      // A few people may set the pace of a flow that leaps.
      if (count >= Leap.LARGE || (anyLeaps && count > 0)) {
        fastest = Math.max(fastest, Math.max(leaving[c], arriving[c]) / count);
      }
    }
    return fastest;
  }

  private void findDrift(Propensities of, double[] into) {
    Arrays.fill(into, 0);
    for (int site = 0; site < channels.sites; site++) {
      int at = site * channels.width;
      for (int k = 0; k < channels.count && of.bySite.get(site) != 0; k++) {
        double rate = of.results[site * channels.resultWidth + k];
        if (k < channels.flows.length) {
          Channels.Passage flow = channels.flows[k];
          into[at + flow.from()] -= rate;
          into[at + flow.to()] += rate;
          into[at + flow.counter()] += rate;
        } else if (rate > 0) {
          addHops(of.values, site, k - channels.flows.length, into);
        }
      }
    }
  }

  private void addHops(double[] values, int site, int index, double[] into) {
    Routes.Route route = channels.routes.all.get(index);
    int from = site * channels.width + route.from();
    for (int j = destinations.list(state.hops[index], site - channels.firstSite[route.from()]) - 1;
        j >= 0;
        j--) {
      double rate = values[from] * destinations.rates[j];
      into[from] -= rate;
      into[channels.index(route.to(), destinations.places[j])] += rate;
    }
  }

  /**
   * Compares Euler's step with Heun's, over what is allowed. Hops make each count's drift noisy,
   * which is excused; they cancel in a compartment's sum, which is held to the tolerance alone.
   */
  private double error(double length) {
    double worst = 0;
    Arrays.fill(sums, 0);
    for (int at = 0; at < drift.length; at += channels.width) {
      double hopping = 0;
      for (int route = 0; route < state.hops.length; route++) {
        hopping = Math.max(hopping, state.values[at + channels.firstRoute + route]);
      }
      double noise = NOISE * TURNOVER * Math.min(TURNOVER, hopping * length);
      for (int c = 0; c < channels.compartments; c++) {
        double count = state.values[at + c];
        double error = length / 2 * (laterDrift[at + c] - drift[at + c]);
        sums[c] += error;
        if (count >= Leap.LARGE && !(Math.abs(error) <= worst * tolerance * count)) {
          worst = Math.max(worst, Math.abs(error) / (tolerance * count + noise * Math.sqrt(count)));
        }
      }
    }
    for (int c = 0; c < channels.compartments; c++) {
      worst =
          traffic[c] > 0 && people[c] >= Leap.LARGE
              ? Math.max(worst, Math.abs(sums[c]) / (tolerance * people[c]))
              : worst;
    }
    return worst;
  }

  private boolean mayCross(double time, double length) {
    Arrays.setAll(sums, c -> NOISE * Math.sqrt(traffic[c] * length) / Math.max(1, people[c]));
    return channels.thresholds.mayTurn(state.totals, later.totals, sums, time);
  }
}
