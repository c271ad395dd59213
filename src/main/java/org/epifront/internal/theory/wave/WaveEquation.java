package org.epifront.internal.theory.wave;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * c u′ + movement + flows, on evenly spaced points of z = x − ct. A profile holds all the
 * compartments of its first point, then those of the next; it is flat beyond its left end.
 */
final class WaveEquation {
  /**
   * What lies beyond the right end: the healthy as they are ahead, and the infected falling off at
   * a rate.
   *
   * @param height of the infected just past the end; NaN lets each go on from its last value
   */
  record Tail(double decay, double height) {
    static Tail free(double decay) {
      return new Tail(decay, Double.NaN);
    }
  }

  private static final double[] HERE = {1};

  /** A map of a formula, as centred weights. */
  private record Nearby(Evaluator source, double[] weights) {}

  /** Part of a row of the Jacobian: outer × the centred weights over (inner × a compartment). */
  private record Partial(
      int row, Evaluator outer, double[] weights, Evaluator inner, int compartment) {}

  final int count;
  final double step;
  final double[] ahead;
  final boolean[] infected;

  private final Bindings bindings;
  private final double decay;
  private final Evaluator one = values -> 1;
  private final List<Nearby> nearby = new ArrayList<>();
  private final List<Evaluator> reactions = new ArrayList<>();
  private final List<Partial> transport = new ArrayList<>();
  private final List<Partial> slopes = new ArrayList<>();

  /**
   * Prepares for a front that faces an angle.
   *
   * @param spacing the most between points; on a lattice a whole number of them make a site
   * @param decay that of the steepest tail which a kernel must serve
   */
  WaveEquation(
      TheoryDomain domain, UniformState state, double degrees, double spacing, double decay) {
    this.decay = decay;
    bindings = domain.bindings();
    step = domain.habitat().isContinuous() ? spacing : 1 / Math.ceil(1 / spacing - 1e-9);
    ModelSpec model = domain.model();
    count = model.compartments().size();
    ahead =
        model.compartments().stream()
            .mapToDouble(c -> Objects.requireNonNull(state.values().get(c)))
            .toArray();
    infected = new boolean[count];
    List<String> names = new ArrayList<>(model.compartments());
    for (ModelSpec.Nearby near : bindings.nearby()) {
      nearby.add(
          new Nearby(
              Evaluator.of(near.source().expr(), model.compartments()), weights(near.mixing())));
      names.add(near.name());
    }
    for (int c = 0; c < count; c++) {
      infected[c] = domain.isInfected(names.get(c));
      for (Movement movement : model.movementsOf(names.get(c))) {
        transport.add(
            new Partial(
                c,
                one,
                movement.symbol(bindings).along(degrees).stencil().weights(step, decay),
                one,
                c));
      }
      Expr reaction = bindings.reaction(names.get(c));
      reactions.add(Evaluator.of(reaction, names));
      for (Slope slope : bindings.slopes(reaction, name -> true)) {
        slopes.add(
            new Partial(
                c,
                Evaluator.of(slope.outer(), names),
                slope.links().isEmpty() ? HERE : weights(slope.links().get(0).mixing()),
                slope.links().isEmpty() ? one : Evaluator.of(slope.links().get(0).inner(), names),
                model.indexOf(slope.compartment())));
      }
    }
  }

  /** Refuses a model whose maps the equation cannot hold. */
  static void requireSimpleMaps(Bindings bindings, String result) {
    if (bindings.nearby().stream()
        .anyMatch(near -> near.source().expr().uses(name -> bindings.nearby(name) != null))) {
      throw new IllegalStateException(
          result
              + " is not computed with commuting, or with a kernel of a kernel, though the linear"
              + " speed is. Simulate instead.");
    }
  }

  private double[] weights(Mixing mixing) {
    double[] weights = mixing.symbol(bindings).stencil().weights(step, decay);
    weights[weights.length / 2] += 1;
    return weights;
  }

  /** Counts the multiplications of one elimination, for each point. */
  double workPerPoint() {
    int reach =
        Stream.concat(transport.stream(), slopes.stream())
            .mapToInt(term -> term.weights().length / 2)
            .reduce(3, Math::max);
    return 2.0 * count * Math.pow((reach + 1.0) * count, 2);
  }

  /** Lists movement as one who goes along with the wave sees it. */
  private List<Partial> moving(double speed) {
    List<Partial> terms = new ArrayList<>(transport);
    double[] passing = Symbol.carried(-speed, step);
    IntStream.range(0, count).forEach(c -> terms.add(new Partial(c, one, passing, one, c)));
    return terms;
  }

  private double at(double[] u, Tail tail, int compartment, int point) {
    int points = u.length / count;
    if (point < points) {
      return u[Math.max(0, point) * count + compartment];
    }
    if (!infected[compartment]) {
      return ahead[compartment];
    }
    return Double.isNaN(tail.height())
        ? u[u.length - count + compartment] * fall(tail, point - points + 1)
        : tail.height() * fall(tail, point - points);
  }

  private double fall(Tail tail, int points) {
    return Math.exp(-tail.decay() * step * points);
  }

  private static double apply(double[] weights, int point, IntToDoubleFunction values) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum +=
          weights[k] == 0 ? 0 : weights[k] * values.applyAsDouble(point + k - weights.length / 2);
    }
    return sum;
  }

  private double[] state(double[] u, Tail tail, int point, int length) {
    double[] state = new double[length];
    Arrays.setAll(state, c -> c < count ? at(u, tail, c, point) : 0);
    return state;
  }

  /** Gives, by point, the compartments and then the maps. */
  private double[][] arguments(double[] u, Tail tail) {
    double[][] arguments = new double[u.length / count][];
    Arrays.setAll(arguments, point -> state(u, tail, point, count + nearby.size()));
    for (int m = 0; m < nearby.size(); m++) {
      Nearby near = nearby.get(m);
      int reach = near.weights().length / 2;
      double[] source = new double[arguments.length + 2 * reach];
      Arrays.setAll(source, i -> near.source().at(state(u, tail, i - reach, count)));
      for (int point = 0; point < arguments.length; point++) {
        arguments[point][count + m] = apply(near.weights(), point + reach, i -> source[i]);
      }
    }
    return arguments;
  }

  double[] rates(double[] u, double speed, Tail tail) {
    double[][] arguments = arguments(u, tail);
    double[] rates = new double[u.length];
    Arrays.setAll(rates, i -> reactions.get(i % count).at(arguments[i / count]));
    for (Partial term : moving(speed)) {
      for (int point = 0; point < arguments.length; point++) {
        rates[point * count + term.row()] +=
            apply(term.weights(), point, i -> at(u, tail, term.row(), i));
      }
    }
    return rates;
  }

  /** Gives u′, which is how the rates change with the speed. */
  double[] gradient(double[] u, double speed, Tail tail) {
    double sign = speed < 0 ? -1 : 1;
    double[] weights = Symbol.carried(-sign, step);
    return IntStream.range(0, u.length)
        .mapToDouble(i -> sign * apply(weights, i / count, point -> at(u, tail, i % count, point)))
        .toArray();
  }

  SparseMatrix jacobian(double[] u, double speed, Tail tail) {
    SparseMatrix.Builder entries = new SparseMatrix.Builder(u.length);
    double[][] arguments = arguments(u, tail);
    int last = arguments.length - 1;
    for (Partial slope : Stream.concat(slopes.stream(), moving(speed).stream()).toList()) {
      double[] inner = Arrays.stream(arguments).mapToDouble(slope.inner()::at).toArray();
      double[] weights = slope.weights();
      boolean goesOn = Double.isNaN(tail.height()) && infected[slope.compartment()];
      for (int point = 0; point <= last; point++) {
        double outer = slope.outer().at(arguments[point]);
        for (int k = 0; k < weights.length; k++) {
          int wanted = point + k - weights.length / 2;
          int source = Math.max(0, Math.min(last, wanted));
          double share = wanted <= last ? 1 : goesOn ? fall(tail, wanted - last) : 0;
          entries.add(
              point * count + slope.row(),
              source * count + slope.compartment(),
              share * outer * weights[k] * inner[source]);
        }
      }
    }
    return entries.build();
  }

  /** Gives a profile with so many points added at the left and at the right. */
  double[] extended(double[] u, Tail tail, int left, int right) {
    return IntStream.range(0, u.length + (left + right) * count)
        .mapToDouble(i -> at(u, tail, i % count, i / count - left))
        .toArray();
  }

  /** Gives a profile on points half as far apart. */
  double[] halved(double[] u, Tail tail) {
    double[] between = {-1 / 16.0, 9 / 16.0, 9 / 16.0, -1 / 16.0};
    return IntStream.range(0, 2 * u.length - count)
        .mapToDouble(
            i -> {
              IntToDoubleFunction own = point -> at(u, tail, i % count, point);
              int point = i / count;
              return point % 2 == 0
                  ? own.applyAsDouble(point / 2)
                  : apply(between, point / 2 + 1, own);
            })
        .toArray();
  }

  /** Adds up the infected at each point. */
  double[] infection(double[] u) {
    double[] sums = new double[u.length / count];
    for (int i = 0; i < u.length; i++) {
      sums[i / count] += infected[i % count] ? u[i] : 0;
    }
    return sums;
  }

  /** Whether the wake has settled, over the first fifth of a profile. */
  boolean isFlat(double[] u) {
    double changed = 0;
    double moving = 0;
    for (int i = 0; i < u.length / count / 5 * count; i++) {
      changed = Math.max(changed, Math.abs(u[i] - ahead[i % count]));
      moving = Math.max(moving, Math.abs(u[i] - u[i % count]));
    }
    return moving < 1e-5 * changed;
  }

  /**
   * Gives z, with 0 where the infected first reach half their height, and then each compartment.
   */
  double[][] columns(double[] u) {
    double[][] columns = new double[count + 1][u.length / count];
    for (int i = 0; i < u.length; i++) {
      columns[1 + i % count][i / count] = Math.max(0, u[i]);
    }
    double[] infection = infection(u);
    double half = StatUtils.max(infection) / 2;
    int front = lastAbove(infection, half);
    double zero = front + (infection[front] - half) / (infection[front] - infection[front + 1]);
    Arrays.setAll(columns[0], i -> (i - zero) * step);
    return columns;
  }

  static int lastAbove(double[] infection, double level) {
    int point = infection.length - 2;
    while (point > 0 && infection[point] < level) {
      point--;
    }
    return point;
  }
}
