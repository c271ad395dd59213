package org.epifront.internal.simulate.chance;

import java.util.Arrays;
import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.space.operator.Columns;
import org.epifront.internal.support.Progress;

/**
 * Keeps the maps of a state, such as the infected nearby, up to date as single people come and go.
 */
final class MapValues {
  private final Channels channels;
  private final double[] values;
  private final double[] results;

  /** A change below this share of a map's value waits until it has grown. */
  private final double slack;

  /**
   * By map and place: its source as last passed on, its exact value, and how many sources give to
   * it.
   */
  private final double[][] sources;

  private final double[][] sums;
  private final int[][] givers;

  /** A ring of the places whose maps have changed since they were evaluated. */
  private final int[] stale;

  private final boolean[] isStale;
  private int firstStale;
  private int staleCount;

  MapValues(Channels channels, double[] values, double[] results, double slack) {
    this.channels = channels;
    this.values = values;
    this.results = results;
    this.slack = slack;
    sources = new double[channels.maps.length][channels.places];
    sums = new double[channels.maps.length][channels.places];
    givers = new int[channels.maps.length][channels.places];
    stale = new int[channels.maps.length == 0 ? 0 : channels.places];
    isStale = new boolean[stale.length];
  }

  /** Works every map out anew, the inner ones first. */
  void compute() {
    for (int depth = 0, done = 0; done < sums.length; depth++) {
      for (int place = 0; place < channels.places; place++) {
        channels.evaluate(place, values, results);
      }
      for (int map = 0; map < sums.length; map++) {
        if (channels.maps[map].depth() == depth) {
          compute(map);
          done++;
        }
      }
    }
  }

  private void compute(int map) {
    Progress.checkStop();
    Arrays.fill(sources[map], 0);
    Arrays.fill(sums[map], 0);
    Arrays.fill(givers[map], 0);
    for (int place = 0; place < channels.places; place++) {
      passOn(map, place, false);
    }
    for (int place = 0; place < channels.places; place++) {
      values[place * channels.width + channels.firstMap + map] = sums[map][place];
    }
  }

  /** Passes on how a site's sources have changed. */
  void passOn(int site) {
    for (int map = 0; map < sums.length && site < channels.places; map++) {
      passOn(map, site, true);
    }
  }

  private void passOn(int map, int place, boolean shows) {
    double given = results[place * channels.resultWidth + channels.count + map];
    // A share of a population is 0 where that has nobody.
    double source = Double.isFinite(given) ? given : 0;
    double before = sources[map][place];
    if (source == before) {
      return;
    }
    sources[map][place] = source;
    Columns columns = channels.maps[map].columns();
    double change = (source - before) * columns.scale()[place];
    int joins = before == 0 ? 1 : source == 0 ? -1 : 0;
    double[] sum = sums[map];
    int[] giving = givers[map];
    for (int k = columns.first()[place], end = columns.end()[place]; k < end; k++) {
      int to = columns.row().applyAsInt(place, k);
      if (to != Columns.OUTSIDE) {
        giving[to] += joins;
        // Rounding must leave no trace of an infection that has gone.
        sum[to] = giving[to] == 0 ? 0 : sum[to] + change * columns.weights()[k];
        if (shows) {
          show(to, channels.firstMap + map, sum[to]);
        }
      }
    }
  }

  private void show(int place, int slot, double sum) {
    int index = place * channels.width + slot;
    if (Math.abs(sum - values[index]) > slack * Math.abs(sum)) {
      values[index] = sum;
      if (!isStale[place]) {
        isStale[place] = true;
        stale[(firstStale + staleCount++) % stale.length] = place;
      }
    }
  }

  /** Takes the place that has waited longest to be evaluated; -1 if there is none. */
  int nextStale() {
    if (staleCount == 0) {
      return -1;
    }
    int place = stale[firstStale];
    firstStale = (firstStale + 1) % stale.length;
    staleCount--;
    isStale[place] = false;
    return place;
  }
}
