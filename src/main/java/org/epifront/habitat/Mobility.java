package org.epifront.habitat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.KthSelector;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.ResultTables;
import org.epifront.internal.support.table.TableColumns;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Weights between places, for those who have no data on mobility. Each call gives a table of from,
 * to and weight for {@link Habitat#network(Table, String, String, String)}, in which each origin's
 * weights sum to 1. Distances are great circles.
 *
 * <p>Up to 1,414 places every edge above 1e-17 is kept. Beyond that each origin keeps its heaviest
 * edges, two million in all, and they are scaled to 1 again. The table's title then says how much
 * of the weight they had.
 */
public final class Mobility {
  private static final int MOST_EDGES = 2_000_000;
  private static final int MOST_PLACES = 50_000;
  private static final int BATCH = 256;

  /** An edge with less of its origin's weight would not change the sum. */
  private static final double NEGLIGIBLE = 1e-17;

  /** Squared distances this close, relative to themselves, are a tie. */
  private static final double TIE = 1e-6;

  /** Turns the squared chords from one origin into its weights, up to a factor. */
  private interface Law {
    double[] weights(int origin, double[] chords);
  }

  /** An origin's heaviest edges, and the share of its weight that they have. */
  private record Edges(int[] targets, double[] weights, double share) {}

  private final String[] names;
  private final double[] people;

  /** The places on the unit sphere, by axis. */
  private final double[][] positions;

  private Mobility(Table table, String place, String longitude, String latitude, String size) {
    names = TableColumns.names(table, place);
    people = TableColumns.numbers(table, size);
    double[] east = TableColumns.numbers(table, longitude);
    double[] north = TableColumns.numbers(table, latitude);
    Require.count(names.length, 2, MOST_PLACES, "places");
    positions = new double[3][names.length];
    Set<String> seen = new HashSet<>();
    for (int k = 0; k < names.length; k++) {
      if (!seen.add(names[k])) {
        throw Words.refusal(
            "The place %s comes twice. Keep one row for each, or use a column of codes.",
            Words.quote(names[k]));
      }
      if (people[k] < 0) {
        throw Words.refusal(
            "The number of people in %s is negative. Give 0 or more.", Words.quote(names[k]));
      }
      if (Math.abs(north[k]) > 90 || Math.abs(east[k]) > 360) {
        throw Words.refusal(
            "%s has the longitude %s and the latitude %s, which are not degrees. Give the longitude"
                + " first, in degrees.",
            Words.quote(names[k]), east[k], north[k]);
      }
      double radius = Math.cos(Math.toRadians(north[k]));
      positions[0][k] = radius * Math.cos(Math.toRadians(east[k]));
      positions[1][k] = radius * Math.sin(Math.toRadians(east[k]));
      positions[2][k] = Math.sin(Math.toRadians(north[k]));
    }
  }

  /** The weight of a destination is its people over its distance to the power {@code exponent}. */
  public static Table gravity(
      Table table,
      String place,
      String longitude,
      String latitude,
      String people,
      double exponent) {
    if (!(exponent >= 0 && exponent <= 20)) {
      throw Words.refusal(
          "The exponent of distance must lie between 0 and 20, not %s. It divides, so 2 is the"
              + " inverse square.",
          exponent);
    }
    Mobility places = new Mobility(table, place, longitude, latitude, people);
    return places.table("gravity", (origin, chords) -> places.gravity(origin, chords, exponent));
  }

  /**
   * The radiation model of Simini, González, Maritan and Barabási (2012): the weight is n / ((m +
   * s) (m + s + n)), for m people at the origin, n at the destination, and s at places nearer than
   * that. Destinations equally far away count as one, and share its weight by their people.
   */
  public static Table radiation(
      Table table, String place, String longitude, String latitude, String people) {
    Mobility places = new Mobility(table, place, longitude, latitude, people);
    return places.table("radiation", places::radiation);
  }

  private double[] gravity(int origin, double[] chords, double exponent) {
    double[] weights = new double[chords.length];
    for (int k = 0; k < weights.length; k++) {
      if (k == origin || people[k] == 0) {
        continue;
      }
      if (chords[k] < 1e-24 && exponent > 0) {
        throw Words.refusal(
            "%s and %s are at the same point, so gravity between them is infinite. Merge them, or"
                + " move one.",
            Words.quote(names[origin]), Words.quote(names[k]));
      }
      double squared = squaredArc(chords[k]);
      weights[k] =
          exponent == 2 ? people[k] / squared : people[k] * Math.pow(squared, -exponent / 2);
    }
    return weights;
  }

  /** Within some 1,300 km a series gives (2 asin(c / 2))² to 1e-12, far sooner than the library. */
  private static double squaredArc(double chord) {
    if (chord < 0.04) {
      return chord
          * (1
              + chord
                  * (1 / 12.0
                      + chord
                          * (1 / 90.0
                              + chord * (1 / 560.0 + chord * (1 / 3150.0 + chord / 16632)))));
    }
    double arc = 2 * FastMath.asin(Math.min(1, Math.sqrt(chord) / 2));
    return arc * arc;
  }

  private double[] radiation(int origin, double[] chords) {
    // The bits of a positive double sort as it does, and its last ones can carry the place.
    long[] order = new long[chords.length];
    Arrays.setAll(order, k -> (Double.doubleToLongBits(chords[k]) & ~0xffffL) | k);
    sortByDistance(order);
    double[] weights = new double[chords.length];
    // An empty origin sends everyone to the nearest people, which is the limit of a small one.
    double within = Math.max(people[origin], 1e-100);
    for (int first = 0, end; first < order.length; first = end) {
      double ring = 0;
      double reach = chords[(char) order[first]] * (1 + TIE);
      for (end = first; end < order.length && chords[(char) order[end]] <= reach; end++) {
        ring += (char) order[end] == origin ? 0 : people[(char) order[end]];
      }
      for (int k = first; k < end; k++) {
        weights[(char) order[k]] = people[(char) order[k]] / within / (within + ring);
      }
      within += ring;
    }
    weights[origin] = 0;
    return weights;
  }

  /** A radix sort of the upper 48 bits, since the library's sort took most of the time. */
  private static void sortByDistance(long[] keys) {
    long[] from = keys;
    long[] to = new long[keys.length];
    for (int shift = 16; shift < 64; shift += 12) {
      int[] starts = new int[4097];
      for (long key : from) {
        starts[(int) (key >>> shift & 4095) + 1]++;
      }
      Vectors.accumulate(starts);
      for (long key : from) {
        to[starts[(int) (key >>> shift & 4095)]++] = key;
      }
      long[] sorted = to;
      to = from;
      from = sorted;
    }
  }

  private Table table(String title, Law law) {
    int most = Math.min(names.length - 1, MOST_EDGES / names.length);
    List<Edges> all = new ArrayList<>();
    try (Progress progress = Progress.start("Weighing the edges")) {
      for (int first = 0; first < names.length; first += BATCH) {
        progress.update((double) first / names.length);
        all.addAll(
            IntStream.range(first, Math.min(names.length, first + BATCH))
                .parallel()
                .mapToObj(origin -> heaviest(origin, law.weights(origin, chords(origin)), most))
                .toList());
      }
    } catch (IllegalArgumentException refusal) {
      // One from another thread comes wrapped in a copy.
      throw refusal.getCause() instanceof IllegalArgumentException own ? own : refusal;
    }
    StringColumn from = StringColumn.create("from");
    StringColumn to = StringColumn.create("to");
    DoubleColumn weight = DoubleColumn.create("weight");
    for (int origin = 0; origin < names.length; origin++) {
      Edges own = all.get(origin);
      for (int k = 0; k < own.targets().length; k++) {
        from.append(names[origin]);
        to.append(names[own.targets()[k]]);
        weight.append(own.weights()[k]);
      }
    }
    var shares = all.stream().mapToDouble(Edges::share).summaryStatistics();
    String cut =
        most == names.length - 1
            ? ""
            : ", cut to each origin's %d heaviest edges, which had %s%% of its weight on average and at least %s%%"
                .formatted(
                    most,
                    Words.number(100 * shares.getAverage(), 4),
                    Words.number(100 * shares.getMin(), 4));
    return ResultTables.of(title + cut, from, to, weight);
  }

  private double[] chords(int origin) {
    double[] chords = new double[names.length];
    for (double[] axis : positions) {
      double here = axis[origin];
      for (int k = 0; k < chords.length; k++) {
        chords[k] += (axis[k] - here) * (axis[k] - here);
      }
    }
    return chords;
  }

  private Edges heaviest(int origin, double[] weights, int most) {
    double whole = StatUtils.sum(weights);
    if (!(whole > 0)) {
      throw Words.refusal(
          "Nobody lives anywhere but in %s, so its people have nowhere to go. Check the column of"
              + " people.",
          Words.quote(names[origin]));
    }
    double least =
        Math.max(
            NEGLIGIBLE * whole,
            new KthSelector().select(weights.clone(), null, weights.length - most));
    int[] targets = IntStream.range(0, weights.length).filter(k -> weights[k] > least).toArray();
    // Of edges that tie for the last places, the first listed are kept.
    targets =
        IntStream.concat(
                Arrays.stream(targets),
                IntStream.range(0, weights.length)
                    .filter(k -> weights[k] == least)
                    .limit(most - targets.length))
            .sorted()
            .toArray();
    double[] kept = Vectors.pick(weights, targets);
    double sum = StatUtils.sum(kept);
    Vectors.divide(kept, sum);
    return new Edges(targets, kept, sum / whole);
  }
}
