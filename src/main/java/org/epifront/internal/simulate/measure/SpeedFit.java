package org.epifront.internal.simulate.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.epifront.internal.space.mesh.Ray;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/**
 * Fits x = ct + a + b ln t + b′/√t + b″/t to a front's arrivals. A pulled front has all these terms
 * and a pushed one none, so the coefficients are free. The error is how far c moves when the last
 * term or the earlier times are left out, plus what the scatter allows.
 *
 * <p>The same terms are fitted to x²/t, whose slope is c², and the surest fit wins. That one suits
 * a front which was long in forming, since a level of a growing Gaussian has x²/t = c²t + a + b ln
 * t.
 */
final class SpeedFit {
  private static final int FEWEST_POINTS = 10;
  private static final int MOST_POINTS = 150;
  private static final int MOST_TERMS = 4;
  private static final int FEWEST_SEASONS = 4;

  /** Neighbouring residuals are alike, so only about this many are independent. */
  private static final int INDEPENDENT_POINTS = 12;

  /**
   * Measured: with it the error covers the truth in the scenarios of the tests, and in many more.
   */
  private static final double UNFORMED = 3;

  private SpeedFit() {}

  /** Takes the period of the seasons, or 0. */
  static ValueWithError of(LevelTiming timing, double season) {
    Ray ray = timing.probes;
    double[] arrivals = timing.arrivals;
    double until = timing.usableUntil;
    boolean nearEdge = timing.nearEdge;
    List<double[]> points = new ArrayList<>();
    // A mean over one period takes the pulse out of a front in a periodic medium.
    for (int probe = 0; probe + ray.period() <= arrivals.length; probe++) {
      double sum = 0;
      for (int k = 0; k < ray.period(); k++) {
        sum += arrivals[probe + k];
      }
      if (sum >= 0) {
        points.add(
            new double[] {sum / ray.period(), ray.distance(probe + (ray.period() - 1) / 2.0)});
      }
    }
    double latest = points.stream().mapToDouble(point -> point[0]).max().orElse(0);
    if (until < FEWEST_SEASONS * season) {
      throw new IllegalStateException(
          "The speed is a mean over the seasons, which takes %s periods, up to t = %s%s. Use %s, or follow the front with front()."
              .formatted(
                  FEWEST_SEASONS,
                  Words.number(FEWEST_SEASONS * season),
                  nearEdge ? ", before the front nears the edge" : "",
                  nearEdge ? "a larger habitat" : "a longer run"));
    }
    if (!nearEdge && latest < 0.6 * until) {
      return new ValueWithError(0, ray.period() * ray.step() / (until - latest));
    }
    if (season > 0 && points.size() > FEWEST_POINTS) {
      points = overSeasons(timing.path, season);
      latest -= season / 2;
    }
    List<double[]> wide = window(points, 0.25 * latest);
    List<double[]> late = window(points, 0.45 * latest);
    if (late.size() < FEWEST_POINTS) {
      throw new IllegalStateException(
          "The front crosses too few cells by t = %s%s to give a speed. Use %s."
              .formatted(
                  Words.number(until, 3),
                  nearEdge ? ", when it nears the edge," : "",
                  nearEdge ? "a larger habitat" : "a longer run"));
    }
    List<ValueWithError> fits = new ArrayList<>();
    for (int power = 1; power <= 2; power++) {
      ValueWithError simpler = fit(wide, 1, power, latest);
      for (int terms = 2; terms <= MOST_TERMS; terms++) {
        ValueWithError fit = fit(wide, terms, power, latest);
        double error =
            Math.abs(fit.value() - simpler.value())
                + 2 * Math.abs(fit.value() - fit(late, terms, power, latest).value())
                + 2 * fit.error();
        fits.add(
            new ValueWithError(
                fit.value(), Double.isNaN(error) ? Double.POSITIVE_INFINITY : error));
        simpler = fit;
      }
    }
    fits.sort(Comparator.comparingDouble(ValueWithError::error));
    double speed = fits.get(0).value();
    // Of six fits one or two agree by luck, so the error spans the three surest.
    double error =
        fits.stream()
            .limit(3)
            .mapToDouble(fit -> Math.abs(fit.value() - speed) + fit.error())
            .max()
            .orElseThrow();
    return new ValueWithError(speed, error + speed * unformed(timing, latest));
  }

  /** Gives the mean position over the period about each of many times, which is free of seasons. */
  private static List<double[]> overSeasons(List<double[]> path, double season) {
    TreeMap<Double, double[]> reached = new TreeMap<>();
    double integral = 0;
    for (int k = 0; k < path.size(); k++) {
      double[] before = path.get(Math.max(0, k - 1));
      double[] now = path.get(k);
      integral += (now[0] - before[0]) * (before[1] + now[1]) / 2;
      reached.put(now[0], new double[] {now[1], integral});
    }
    List<double[]> means = new ArrayList<>();
    double span = reached.isEmpty() ? 0 : reached.lastKey() - reached.firstKey() - season;
    for (int k = 1; k < MOST_POINTS && span > 0; k++) {
      double from = reached.firstKey() + span * k / MOST_POINTS;
      means.add(
          new double[] {
            from + season / 2, (integral(reached, from + season) - integral(reached, from)) / season
          });
    }
    return means;
  }

  private static double integral(NavigableMap<Double, double[]> reached, double time) {
    Map.Entry<Double, double[]> before = Objects.requireNonNull(reached.floorEntry(time));
    Map.Entry<Double, double[]> after = Objects.requireNonNull(reached.higherEntry(time));
    double elapsed = time - before.getKey();
    double slope =
        (after.getValue()[0] - before.getValue()[0]) / (after.getKey() - before.getKey());
    return before.getValue()[1] + elapsed * (before.getValue()[0] + slope * elapsed / 2);
  }

  /**
   * Gives the share of the speed that no fit can yet tell from the start's traces. A pulled front's
   * speed has a term in n^(−3/2), where n counts the factors of e by which its foot has grown
   * (Ebert and van Saarloos, 2000).
   */
  private static double unformed(LevelTiming timing, double latest) {
    double[] rises =
        IntStream.range(0, timing.rises.length)
            .filter(probe -> timing.arrivals[probe] > 0.45 * latest)
            .mapToDouble(probe -> timing.rises[probe])
            .sorted()
            .toArray();
    return Math.min(1, UNFORMED * Math.pow(rises[rises.length / 2] * latest, -1.5));
  }

  private static List<double[]> window(List<double[]> points, double from) {
    List<double[]> inside = points.stream().filter(point -> point[0] > from).toList();
    List<double[]> thinned = new ArrayList<>();
    for (int k = inside.size() - 1; k >= 0; k -= 1 + inside.size() / MOST_POINTS) {
      thinned.add(inside.get(k));
    }
    return thinned;
  }

  private static ValueWithError fit(List<double[]> points, int terms, int power, double latest) {
    double[] distances = new double[points.size()];
    double[][] basis = new double[points.size()][];
    for (int k = 0; k < distances.length; k++) {
      double t = points.get(k)[0] / latest;
      distances[k] = t * Math.pow(points.get(k)[1] / t, power);
      basis[k] = Arrays.copyOf(new double[] {t, Math.log(t), 1 / Math.sqrt(t), 1 / t}, terms);
    }
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.newSampleData(distances, basis);
    double correlation = Math.sqrt(Math.max(1, (double) distances.length / INDEPENDENT_POINTS));
    double slope = regression.estimateRegressionParameters()[1];
    double speed = Math.pow(slope, 1.0 / power) / latest;
    double scatter = regression.estimateRegressionParametersStandardErrors()[1];
    return new ValueWithError(speed, correlation * scatter * speed / (power * slope));
  }
}
