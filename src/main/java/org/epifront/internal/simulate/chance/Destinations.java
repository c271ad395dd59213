package org.epifront.internal.simulate.chance;

import org.epifront.internal.space.operator.Hops;

/**
 * Where people can hop to from one place, and at what rates per head: a list that is filled again
 * and again.
 */
final class Destinations {
  int[] places = new int[0];
  double[] rates = new double[0];

  /** Fills it, and counts them. */
  int list(Hops hops, int place) {
    int most = 1 + hops.columns().end()[place] - hops.columns().first()[place];
    if (places.length < most) {
      places = new int[2 * most];
      rates = new double[2 * most];
    }
    return hops.list(place, places, rates);
  }
}
