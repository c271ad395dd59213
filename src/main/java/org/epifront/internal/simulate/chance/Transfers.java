package org.epifront.internal.simulate.chance;

import java.util.Arrays;
import org.epifront.internal.simulate.channels.Channels;

/** The passages that one half of a leap has drawn. */
final class Transfers {
  private final Channels channels;

  /** Four indices of the values for each, as in a {@link Channels.Passage}. */
  private int[] indices = new int[16];

  private double[] people = new double[4];
  private int count;

  Transfers(Channels channels) {
    this.channels = channels;
  }

  void clear() {
    count = 0;
  }

  void addFlow(int site, Channels.Passage flow, double drawn) {
    int at = site * channels.width;
    add(
        flow.from() == channels.nobody ? flow.from() : at + flow.from(),
        flow.to() == channels.nobody ? flow.to() : at + flow.to(),
        at + flow.counter(),
        at + flow.tally(),
        drawn);
  }

  void addHops(int from, int to, double drawn) {
    add(from, to, channels.nobody, channels.nobody, drawn);
  }

  private void add(int from, int to, int counter, int tally, double drawn) {
    if (drawn == 0) {
      return;
    }
    if (count == people.length) {
      people = Arrays.copyOf(people, 2 * count);
      indices = Arrays.copyOf(indices, 8 * count);
    }
    indices[4 * count] = from;
    indices[4 * count + 1] = to;
    indices[4 * count + 2] = counter;
    indices[4 * count + 3] = tally;
    people[count++] = drawn;
  }

  void apply(double[] values) {
    for (int k = 0; k < count; k++) {
      people[k] = move(values, k, people[k]);
    }
  }

  /** Makes those happen that fall in a first share of the half. */
  void applyFirst(double[] values, double share, Draws draws) {
    for (int k = 0; k < count; k++) {
      move(values, k, draws.among(people[k], share));
    }
  }

  /** Takes back those that fall after it. */
  void undoRest(double[] values, double share, Draws draws) {
    for (int k = count - 1; k >= 0; k--) {
      move(values, k, draws.among(people[k], share) - people[k]);
    }
  }

  /** A leap takes a small share of a large count, so that the limit is next to never reached. */
  private double move(double[] values, int k, double wanted) {
    int giver = indices[wanted > 0 ? 4 * k : 4 * k + 1];
    double moved =
        giver == channels.nobody || Math.abs(wanted) <= values[giver]
            ? wanted
            : Math.copySign(values[giver], wanted);
    values[indices[4 * k]] -= moved;
    values[indices[4 * k + 1]] += moved;
    values[indices[4 * k + 2]] += moved;
    values[indices[4 * k + 3]] += moved;
    return moved;
  }
}
