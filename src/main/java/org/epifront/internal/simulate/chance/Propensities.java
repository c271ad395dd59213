package org.epifront.internal.simulate.chance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.space.operator.Hops;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A state, with the rate of every channel at every site. {@link Channels} gives the layout. */
final class Propensities {
  /** Doubles count whole people exactly up to about here. */
  private static final double MOST_PEOPLE = 9e15;

  /** One event that changes a leaping flow's rate by this share ends the leap. */
  private static final double UPSETTING = 0.3;

  final Channels channels;
  final double[] values;
  final double[] results;

  /** The propensity of the exact events at each site. */
  final SumTree bySite;

  /** Those that events' tests watch. */
  final double[] totals;

  /** Each route's table now. */
  Hops[] hops = new Hops[0];

  private final MapValues maps;
  private final int firstSummand;

  /** The leap under way: the flows that it has taken over are left out of the results. */
  private @Nullable LeapingFlows leaping;

  private boolean upset;

  /** By site and flow: whether it leaps, and its present rate; and by site, whether any does. */
  record LeapingFlows(boolean[] taken, double[] rates, boolean[] atSite) {}

  Propensities(Channels channels, double[] values, double slack) {
    this.channels = channels;
    this.values = values;
    results = new double[channels.sites * channels.resultWidth];
    bySite = new SumTree(channels.sites);
    totals = new double[channels.thresholds.summands.size()];
    maps = new MapValues(channels, values, results, slack);
    firstSummand = channels.resultWidth - totals.length;
  }

  /**
   * Takes the coefficients of a time. Like any change of the values, it must be followed by
   * evaluating.
   */
  @SuppressWarnings("ReferenceEquality") // Tables that have not changed are the same array.
  void setTime(double time) {
    channels.setTime(time);
    Hops[] now = channels.routes.at(time);
    if (now != hops) {
      hops = now;
      for (int route = 0; route < hops.length; route++) {
        int from = channels.routes.all.get(route).from();
        for (int place = 0, size = channels.meshes[from].size(); place < size; place++) {
          values[channels.rateIndex(route, place)] = hops[route].rate(place);
        }
      }
    }
  }

  void setLeaping(@Nullable LeapingFlows flows) {
    leaping = flows;
  }

  /**
   * Whether an exact event has changed a leaping flow too much, as the end of the last case that
   * drove it does.
   */
  boolean isUpset() {
    return upset;
  }

  void evaluateAll() {
    maps.compute();
    Arrays.fill(totals, 0);
    for (int site = 0; site < channels.sites; site++) {
      bySite.put(site, evaluate(site));
      count(site, 1);
    }
    bySite.addUp();
    upset = false;
  }

  /** Follows a change at one site, or at two. */
  void update(int site, int other) {
    update(site);
    if (other != site) {
      update(other);
    }
    for (int stale = maps.nextStale(); stale >= 0; stale = maps.nextStale()) {
      update(stale);
    }
  }

  private void update(int site) {
    count(site, -1);
    bySite.set(site, evaluate(site));
    count(site, 1);
    maps.passOn(site);
  }

  private void count(int site, int sign) {
    for (int k = 0; k < totals.length; k++) {
      double summand = results[site * channels.resultWidth + firstSummand + k];
      totals[k] += Double.isFinite(summand) ? sign * summand : 0;
    }
  }

  private double evaluate(int site) {
    double sum = channels.evaluate(site, values, results);
    LeapingFlows leap = leaping;
    if (leap == null || !leap.atSite()[site]) {
      return sum;
    }
    int at = site * channels.resultWidth;
    double exact = 0;
    for (int k = 0, flows = channels.flows.length; k < channels.count; k++) {
      if (k < flows && leap.taken()[site * flows + k]) {
        double before = leap.rates()[site * flows + k];
        upset |= Math.abs(results[at + k] - before) > UPSETTING * Math.max(results[at + k], before);
        leap.rates()[site * flows + k] = results[at + k];
        results[at + k] = 0;
      }
      exact += results[at + k];
    }
    return Double.isFinite(sum) ? exact : sum;
  }

  /** Refuses a state in which a rate is not finite. */
  void requireFinite(double time) {
    for (int site = 0; !Double.isFinite(bySite.total()); site++) {
      if (!Double.isFinite(bySite.get(site)) || site == channels.sites - 1) {
        channels.evaluate(site, values, results);
        int at = site * channels.resultWidth;
        Flow flow =
            channels
                .flows[
                IntStream.range(0, channels.flows.length)
                    .filter(k -> !Double.isFinite(results[at + k]))
                    .findFirst()
                    .orElse(0)]
                .flow();
        throw new ArithmeticException(
            "The rate %s is not finite at %s, t = %s. With whole people a compartment can be empty: look for a division by it, or its logarithm."
                .formatted(
                    Words.quote(flow.rate().text()),
                    channels
                        .problem
                        .meshOf(flow.home())
                        .describe(site < channels.places ? site : site - channels.places),
                    Words.number(time)));
      }
    }
  }

  void requireCountable(int compartment, double people, double time) {
    if (people > MOST_PEOPLE) {
      throw new ArithmeticException(
          "%s has grown past %s at one place by t = %s, too many to count one by one. Limit its growth, or end the run sooner."
              .formatted(
                  channels.problem.model().compartments().get(compartment),
                  Words.number(MOST_PEOPLE),
                  Words.number(time)));
    }
  }
}
