package org.epifront.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.study.fit.LevenbergMarquardt.Point;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.study.observe.FixedNumerics;
import org.epifront.internal.study.observe.Predictor;

/**
 * What a fit minimises: the sum of squares or, for counts, minus twice the log likelihood. A guess
 * holds a value for each of the fit's parameters.
 */
final class Objective {
  private static final int MOST_ALTERNATIONS = 30;

  final FitSpec spec;
  final Predictor predictor;
  final double[] observed;
  final List<ParameterRange> ranges;

  /** How many of the parameters are the scenario's; one more is the dispersion. */
  final int unknowns;

  private final Likelihood likelihood;

  Objective(FitSpec spec) {
    this.spec = spec;
    likelihood = spec.likelihood();
    predictor = new Predictor(spec.model(), spec.series());
    observed = spec.values();
    ranges = spec.parameters().stream().map(FreeParameter::range).toList();
    unknowns = spec.model().unknowns().size();
  }

  double dispersion(double[] guess) {
    return ranges.size() > unknowns ? guess[unknowns] : Double.NaN;
  }

  double cost(double[] guess, double[] predicted) {
    return likelihood.isOfCounts()
        ? -2 * likelihood.log(observed, predicted, dispersion(guess))
        : misfit(guess, predicted);
  }

  double misfit(double[] guess, double[] predicted) {
    return StatUtils.sumSq(likelihood.residuals(observed, predicted, dispersion(guess)));
  }

  /** The normal's variance is the one that is likeliest. */
  double logLikelihood(double cost) {
    int count = observed.length;
    return likelihood.isOfCounts()
        ? -cost / 2
        : -count / 2.0 * (Math.log(2 * Math.PI * cost / count) + 1);
  }

  /** Judges a guess, with the dispersion that suits it best. */
  Point judged(double[] guess, FixedNumerics numerics) {
    double[] predicted = predictor.predict(guess, numerics);
    double[] own = Arrays.copyOf(guess, ranges.size());
    if (ranges.size() > unknowns) {
      own[unknowns] = likeliestDispersion(predicted);
    }
    return new Point(own, cost(own, predicted), true);
  }

  private double likeliestDispersion(double[] predicted) {
    ParameterRange range = ranges.get(unknowns);
    UnivariateFunction height = share -> likelihood.log(observed, predicted, range.at(share));
    var top =
        new BrentOptimizer(1e-10, 1e-9)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(height),
                GoalType.MAXIMIZE,
                new SearchInterval(0, 1));
    // Towards an end the likelihood is too flat for the search to arrive.
    double slack = 1e-12 * Math.abs(top.getValue()) + 1e-7;
    return range.at(
        height.value(1) >= top.getValue() - slack
            ? 1
            : height.value(0) >= top.getValue() ? 0 : top.getPoint());
  }

  /**
   * Descends from a guess. The dispersion and the means hardly inform each other, so each is
   * improved in turn.
   *
   * @param held the index of a parameter that stays as it is, or -1
   */
  Point minimum(double[] start, int held, FixedNumerics numerics, double tolerance) {
    int[] moving = IntStream.range(0, unknowns).filter(k -> k != held).toArray();
    boolean alternates = ranges.size() > unknowns && held != unknowns;
    Point best = new Point(start, Double.POSITIVE_INFINITY, false);
    for (int round = 0; round < MOST_ALTERNATIONS; round++) {
      double[] from = best.guess();
      UnaryOperator<double[]> whole =
          some -> {
            double[] guess = from.clone();
            IntStream.range(0, moving.length).forEach(k -> guess[moving[k]] = some[k]);
            return guess;
          };
      Point found =
          new LevenbergMarquardt(
                  Arrays.stream(moving).mapToObj(ranges::get).toList(),
                  some ->
                      likelihood.residuals(
                          observed,
                          predictor.predict(whole.apply(some), numerics),
                          dispersion(from)),
                  spec.step())
              .from(Vectors.pick(from, moving), tolerance);
      double[] guess = whole.apply(found.guess());
      if (!alternates) {
        return new Point(
            guess,
            likelihood.isOfCounts()
                ? cost(guess, predictor.predict(guess, numerics))
                : found.cost(),
            found.converged());
      }
      Point next = judged(guess, numerics);
      if (best.cost() - next.cost() <= tolerance * observed.length) {
        return new Point(next.guess(), next.cost(), found.converged());
      }
      best = next;
    }
    return new Point(best.guess(), best.cost(), false);
  }
}
