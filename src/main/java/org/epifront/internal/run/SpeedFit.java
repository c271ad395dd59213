package org.epifront.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.epifront.internal.text.Words;

/**
 * Fits x = ct + a + b ln t + b′/√t + b″/t to a front's arrivals. A pulled front has all these terms
 * and a pushed one none, so the coefficients are free. The error is how far c moves when the last
 * term or the earlier times are left out, plus what the scatter allows.
 *
 * <p>The same terms are fitted to x²/t, whose slope is c², and the surer fit wins. That one suits a
 * front which was long in forming, since a level of a growing Gaussian has x²/t = c²t + a + b ln t.
 */
final class SpeedFit {
  private static final int FEWEST_POINTS = 10;
  private static final int MOST_POINTS = 150;
  private static final int MOST_TERMS = 4;

  /** Neighbouring residuals are alike, so only about this many are independent. */
  private static final int INDEPENDENT_POINTS = 12;

  private SpeedFit() {}

  /** Takes each probe's arrival time, NaN if none came by the last usable time. */
  static Measured of(Ray ray, double[] arrivals, double until, boolean nearEdge) {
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
    if (!nearEdge && latest < 0.6 * until) {
      return new Measured(0, ray.period() * ray.step() / (until - latest));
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
    Measured best = new Measured(0, Double.POSITIVE_INFINITY);
    for (int power = 1; power <= 2; power++) {
      Measured simpler = fit(wide, 1, power, latest);
      for (int terms = 2; terms <= MOST_TERMS; terms++) {
        Measured fit = fit(wide, terms, power, latest);
        double error =
            Math.abs(fit.value() - simpler.value())
                + 2 * Math.abs(fit.value() - fit(late, terms, power, latest).value())
                + 2 * fit.error();
        best = error < best.error() ? new Measured(fit.value(), error) : best;
        simpler = fit;
      }
    }
    return best;
  }

  private static List<double[]> window(List<double[]> points, double from) {
    List<double[]> inside = points.stream().filter(point -> point[0] > from).toList();
    List<double[]> thinned = new ArrayList<>();
    for (int k = inside.size() - 1; k >= 0; k -= 1 + inside.size() / MOST_POINTS) {
      thinned.add(inside.get(k));
    }
    return thinned;
  }

  private static Measured fit(List<double[]> points, int terms, int power, double latest) {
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
    return new Measured(speed, correlation * scatter * speed / (power * slope));
  }
}
