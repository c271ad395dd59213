package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.study.fit.LevenbergMarquardt.Point;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.AliasedTable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The best fit with one parameter held at each of some values, out to where the likelihood has
 * fallen enough for a 95% interval. With least squares the fall is judged as in a t test.
 */
public final class ProfileLikelihood {
  private static final double TOLERANCE = 1e-7;

  /** The aim for a step, in standard errors as the profile itself measures them. */
  private static final double STRIDE = 0.3;

  private static final double LONGEST_STEP = 0.05;
  private static final int MOST_STEPS = 80;

  /** A point this much better than the fit, in variances, shows that the fit had not arrived. */
  private static final double BETTER = 0.02;

  /** The points on one side, outwards; where the interval ends; and a warning, or nothing. */
  private record Side(List<Point> points, double end, String warning) {}

  private final FinishedFit fit;
  private final int index;
  private final ParameterRange range;
  private final List<Side> sides;

  public ProfileLikelihood(FinishedFit fit, String name) {
    this.fit = fit;
    index = fit.indexOf(name);
    range = fit.objective.ranges.get(index);
    if (!(fit.variance > 0 && Double.isFinite(fit.variance))) {
      throw new IllegalStateException(
          "A profile by least squares needs more observations than free parameters, and some"
              + " scatter. Add data, or use poisson().");
    }
    sides =
        Workers.map("Profiling " + name, 2, Workers.defaultThreads(), side -> follow(2 * side - 1));
  }

  /** Gives how many standard errors a point is from the best. */
  private double distance(Point point) {
    return Math.sqrt(Math.max(0, point.cost() - fit.best.cost()) / fit.variance);
  }

  private Point heldAt(double share, Point near) {
    double[] guess = near.guess().clone();
    guess[index] = range.at(share);
    return fit.objective.minimum(guess, index, fit.numerics, TOLERANCE);
  }

  private Side follow(int direction) {
    List<Point> points = new ArrayList<>();
    double cut = fit.quantile();
    double value = fit.best.guess()[index];
    double share = Math.max(0, Math.min(1, range.fractionOf(value)));
    double step =
        Math.min(LONGEST_STEP, range.fractionOf(value + STRIDE * fit.errors[index]) - share);
    double end = Double.NaN;
    Point last = fit.best;
    try {
      while (points.size() < MOST_STEPS
          && distance(last) < cut + STRIDE
          && share != (direction + 1) / 2.0) {
        Point inside = last;
        double next = Math.max(0, Math.min(1, share + direction * step));
        last = heldAt(next, inside);
        points.add(last);
        if (Double.isNaN(end) && distance(last) >= cut) {
          end =
              range.at(
                  new BrentSolver(1e-5 * Math.abs(next - share))
                      .solve(
                          100,
                          at -> distance(heldAt(at, inside)) - cut,
                          Math.min(share, next),
                          Math.max(share, next)));
        }
        double gained = Math.abs(distance(last) - distance(inside));
        step = Math.min(LONGEST_STEP, step * Math.max(0.3, Math.min(3, STRIDE / gained)));
        share = next;
      }
    } catch (CancellationException stop) {
      throw stop;
    } catch (ArithmeticException | IllegalArgumentException | IllegalStateException failure) {
      return ended(
          points,
          end,
          last,
          "could not be followed beyond %s. " + Job.reason(failure).replace("%", "%%"));
    }
    return ended(
        points,
        end,
        last,
        points.size() == MOST_STEPS
            ? "is still open at %s, where its steps ran out. Narrow the range."
            : "reaches the bound %s, so the data set no limit on that side. Widen the range if you"
                + " can, or add other data.");
  }

  /** An interval that has not closed ends at the last point, and says why. */
  private Side ended(List<Point> points, double end, Point last, String why) {
    double value = last.guess()[index];
    return Double.isNaN(end)
        ? new Side(
            points,
            value,
            "The profile of " + range.name() + " " + why.formatted(Words.number(value)))
        : new Side(points, end, "");
  }

  public double low() {
    return sides.get(0).end;
  }

  public double high() {
    return sides.get(1).end;
  }

  private List<Point> points() {
    return Stream.concat(Stream.of(fit.best), sides.stream().flatMap(side -> side.points.stream()))
        .sorted(Comparator.comparingDouble(point -> point.guess()[index]))
        .toList();
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    sides.stream().map(Side::warning).filter(text -> !text.isEmpty()).forEach(warnings::add);
    Point best = Collections.min(points(), Comparator.comparingDouble(Point::cost));
    if (best.cost() < fit.best.cost() - BETTER * fit.variance) {
      warnings.add(
          "At %s = %s the profile found a better fit, so this interval is too wide. Fit again with more starts."
              .formatted(range.name(), Words.number(best.guess()[index])));
    }
    if (points().stream().anyMatch(point -> !point.converged())) {
      warnings.add(
          "The search did not converge at every point of the profile, so this interval may be too"
              + " narrow.");
    }
    if (!fit.rivals().isEmpty()) {
      warnings.add("Other values fit about as well, and this interval need not hold them.");
    }
    warnings.addAll(fit.warningsOfTheData());
    return warnings;
  }

  /** Lists the parameter, the log likelihood, and the other parameters at their best. */
  public Table table() {
    List<Point> points = points();
    List<Column<?>> columns = new ArrayList<>();
    for (int k = 0; k < fit.names().size(); k++) {
      int own = k;
      columns.add(
          k == index ? 0 : columns.size(),
          DoubleColumn.create(
              fit.names().get(k), points.stream().mapToDouble(point -> point.guess()[own])));
    }
    columns.add(
        1,
        DoubleColumn.create(
            "log likelihood",
            points.stream().mapToDouble(point -> fit.objective.logLikelihood(point.cost()))));
    return AliasedTable.of("profile", List.of(), columns);
  }

  public Plot figure() {
    Table table = table();
    double[] values = table.doubleColumn(0).asDoubleArray();
    double cut =
        fit.objective.logLikelihood(fit.best.cost() + fit.variance * Math.pow(fit.quantile(), 2));
    List<Annotation> lines = new ArrayList<>(List.of(new Annotation(Double.NaN, cut, "95%")));
    for (Side side : sides) {
      lines.add(
          new Annotation(
              side.end,
              Double.NaN,
              (side.warning.isEmpty() ? "" : "open at ") + Words.number(side.end, 4)));
    }
    PlotAxis across = PlotAxis.of(range.name());
    return Plot.ofSeries(
            values[0] > 0 && values[values.length - 1] > 30 * values[0]
                ? across.logarithmic()
                : across,
            PlotAxis.of("log likelihood"),
            List.of(Series.line("log likelihood", values, table.doubleColumn(1).asDoubleArray())))
        .annotated(lines);
  }

  @Override
  public String toString() {
    return "The 95%% profile interval of %s is %s to %s."
        .formatted(range.name(), Words.number(low()), Words.number(high()));
  }
}
