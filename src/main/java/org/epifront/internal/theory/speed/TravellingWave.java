package org.epifront.internal.theory.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.solve.Newton;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.jspecify.annotations.Nullable;

/**
 * The profile u(z), z = x − ct, of a travelling wave: c u′ + movement + flows = 0. A tiny tail is
 * fed in at the right end, which fixes the wave's position; the left end is moved out until the
 * wake is flat.
 */
public final class TravellingWave {
  private static final double TAIL = 1e-7;
  private static final double STEP_PER_LENGTH = 0.1;
  private static final int MOST_POINTS = 40_000;
  private static final double[] UPWIND = {
    0, 3 / 60.0, -30 / 60.0, -20 / 60.0, 1, -15 / 60.0, 2 / 60.0
  };

  private static final double[] HERE = {1};

  /** A map of a formula, as centred weights. */
  private record Nearby(Evaluator source, double[] weights) {}

  /** Part of a row of the Jacobian: outer × the centred weights over (inner × a compartment). */
  private record Partial(
      int row, Evaluator outer, double[] weights, Evaluator inner, int compartment) {}

  private final TheoryDomain domain;
  private final ModelSpec model;
  private final int count;
  private final double[] ahead;
  private final double decay;
  private final double pace;
  private final double step;
  private final double size;
  private final List<String> names;
  private final List<Nearby> nearby = new ArrayList<>();
  private final List<Evaluator> reactions = new ArrayList<>();
  private final List<Partial> transport = new ArrayList<>();
  private final List<Partial> slopes = new ArrayList<>();

  /** Takes the state ahead, the speed, and the decay rate of the tail. */
  public TravellingWave(TheoryDomain domain, UniformState state, double speed, double decay) {
    this.domain = domain;
    this.decay = decay;
    pace = state.pace();
    model = domain.model();
    count = model.compartments().size();
    ahead =
        model.compartments().stream()
            .mapToDouble(c -> Objects.requireNonNull(state.values().get(c)))
            .toArray();
    size = Arrays.stream(ahead).max().orElse(1);
    // A kernel makes the band as wide as itself, so there the points are fewer.
    double h =
        (model.kernels().isEmpty() ? 1 : 2.5)
            * STEP_PER_LENGTH
            * Math.min(1 / decay, 3 * speed / pace);
    step = domain.habitat().isContinuous() ? h : 1 / Math.ceil(1 / h);
    Bindings bindings = domain.bindings();
    names = new ArrayList<>(model.compartments());
    for (ModelSpec.Nearby near : bindings.nearby()) {
      nearby.add(
          new Nearby(
              Evaluator.of(near.source().expr(), model.compartments()), weights(near.mixing())));
      names.add(near.name());
    }
    Evaluator one = Evaluator.of(Calculus.ONE, names);
    for (int c = 0; c < count; c++) {
      transport.add(
          new Partial(c, one, Arrays.stream(UPWIND).map(w -> w * speed / step).toArray(), one, c));
      for (Movement movement : model.movementsOf(names.get(c))) {
        transport.add(
            new Partial(c, one, movement.symbol(bindings).stencil().weights(step, decay), one, c));
      }
      Expr reaction = bindings.reaction(names.get(c));
      reactions.add(Evaluator.of(reaction, names));
      for (Slope slope : bindings.slopes(reaction, name -> true)) {
        slopes.add(
            new Partial(
                c,
                Evaluator.of(slope.outer(), names),
                weights(slope.links().isEmpty() ? null : slope.links().get(0).mixing()),
                slope.links().isEmpty() ? one : Evaluator.of(slope.links().get(0).inner(), names),
                model.indexOf(slope.compartment())));
      }
    }
    slopes.addAll(transport);
  }

  /** Refuses a habitat or a speed that has no wave; takes the least speed. */
  public static void require(TheoryDomain domain, double least, double speed) {
    if (domain.habitat().dimension() != 1 || !domain.habitat().shape().isCartesian()) {
      throw new IllegalStateException(
          "Wave profiles are computed on a line or a lattice. Put the scenario on one with"
              + " on(habitat).");
    }
    if (!domain.varying().isEmpty() && domain.isCell()) {
      throw new IllegalStateException(
          "A front in a periodic medium pulsates, so it has no fixed profile. Simulate to see it.");
    }
    Bindings bindings = domain.bindings();
    if (bindings.nearby().stream()
        .anyMatch(near -> near.source().expr().uses(name -> bindings.nearby(name) != null))) {
      throw new IllegalStateException(
          "A wave's profile is not computed with commuting, or with a kernel of a kernel, though"
              + " its speed is. Simulate to see the profile.");
    }
    if (least == 0 || Double.isInfinite(least)) {
      throw new IllegalStateException(
          "There is no travelling wave: "
              + (least == 0 ? "nothing spreads." : "a fat tail makes the front accelerate."));
    }
    if (speed < least * (1 - 1e-6) || Double.isInfinite(speed)) {
      throw Words.refusal(
          "No wave travels at %s: the least speed is %s. Give a finite speed of at least that.",
          speed, least);
    }
  }

  private double[] weights(@Nullable Mixing mixing) {
    if (mixing == null) {
      return HERE;
    }
    double[] weights = mixing.symbol(domain.bindings()).stencil().weights(step, decay);
    weights[weights.length / 2] += 1;
    return weights;
  }

  /**
   * Gives z, with 0 where the infected first reach half their height, and then each compartment.
   */
  public double[][] profile() {
    int points = (int) (-Math.log(TAIL) / (decay * step) * 0.5);
    double[] u = new double[points * count];
    for (int i = 0; i < u.length; i++) {
      u[i] = ahead[i % count];
    }
    while (true) {
      u =
          new Newton(this::rates, this::jacobian, Subsystem.filled(u.length, size))
              .steadyState(u, 1 / pace, false);
      int added = points / 2;
      if (isFlat(u, points / 5)) {
        return columns(u);
      }
      if (points > MOST_POINTS) {
        throw new ArithmeticException(
            "The wake of the wave does not settle; it may oscillate for ever. Simulate to see it.");
      }
      double[] longer = new double[u.length + added * count];
      for (int i = 0; i < longer.length; i++) {
        longer[i] = u[i < added * count ? i % count : i - added * count];
      }
      u = longer;
      points += added;
    }
  }

  private boolean isFlat(double[] u, int points) {
    double changed = 0;
    double moving = 0;
    for (int i = 0; i < points * count; i++) {
      changed = Math.max(changed, Math.abs(u[i] - ahead[i % count]));
      moving = Math.max(moving, Math.abs(u[i] - u[i % count]));
    }
    return moving < 1e-5 * changed;
  }

  private double[][] columns(double[] u) {
    int points = u.length / count;
    double[][] columns = new double[count + 1][points];
    double[] infection = new double[points];
    for (int i = 0; i < u.length; i++) {
      if (u[i] < -1e-4 * size) {
        throw new ArithmeticException(
            "No wave without negative values was found at this speed: the front may be pushed, and"
                + " faster than the linear speed. Try a higher one, or simulate.");
      }
      columns[1 + i % count][i / count] = Math.max(0, u[i]);
      infection[i / count] += domain.isInfected(model.compartments().get(i % count)) ? u[i] : 0;
    }
    double half = Arrays.stream(infection).max().orElse(0) / 2;
    int front = points - 2;
    while (front > 0 && infection[front] < half) {
      front--;
    }
    double zero = front + (infection[front] - half) / (infection[front] - infection[front + 1]);
    Arrays.setAll(columns[0], i -> (i - zero) * step);
    return columns;
  }

  private double at(double[] u, int compartment, int point) {
    int points = u.length / count;
    if (point < points) {
      return u[Math.max(0, point) * count + compartment];
    }
    return domain.isInfected(model.compartments().get(compartment))
        ? TAIL * size * Math.exp(-decay * step * (point - points))
        : ahead[compartment];
  }

  private static double apply(double[] weights, int point, IntToDoubleFunction values) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum +=
          weights[k] == 0 ? 0 : weights[k] * values.applyAsDouble(point + k - weights.length / 2);
    }
    return sum;
  }

  private double[] state(double[] u, int point, int length) {
    double[] state = new double[length];
    Arrays.setAll(state, c -> c < count ? at(u, c, point) : 0);
    return state;
  }

  /** Gives, by point, the compartments and then the maps. */
  private double[][] arguments(double[] u) {
    double[][] arguments = new double[u.length / count][];
    Arrays.setAll(arguments, point -> state(u, point, names.size()));
    for (int m = 0; m < nearby.size(); m++) {
      Nearby near = nearby.get(m);
      int reach = near.weights().length / 2;
      double[] source = new double[arguments.length + 2 * reach];
      Arrays.setAll(source, i -> near.source().at(state(u, i - reach, count)));
      for (int point = 0; point < arguments.length; point++) {
        arguments[point][count + m] = apply(near.weights(), point + reach, i -> source[i]);
      }
    }
    return arguments;
  }

  private double[] rates(double[] u) {
    double[][] arguments = arguments(u);
    double[] rates = new double[u.length];
    Arrays.setAll(rates, i -> reactions.get(i % count).at(arguments[i / count]));
    for (Partial term : transport) {
      for (int point = 0; point < arguments.length; point++) {
        rates[point * count + term.row()] +=
            apply(term.weights(), point, i -> at(u, term.row(), i));
      }
    }
    return rates;
  }

  private SparseMatrix jacobian(double[] u) {
    SparseMatrix.Builder entries = new SparseMatrix.Builder(u.length);
    double[][] arguments = arguments(u);
    for (Partial slope : slopes) {
      double[] inner = Arrays.stream(arguments).mapToDouble(slope.inner()::at).toArray();
      double[] weights = slope.weights();
      for (int point = 0; point < inner.length; point++) {
        double outer = slope.outer().at(arguments[point]);
        for (int k = 0; k < weights.length; k++) {
          int source = Math.max(0, point + k - weights.length / 2);
          if (source < inner.length) {
            entries.add(
                point * count + slope.row(),
                source * count + slope.compartment(),
                outer * weights[k] * inner[source]);
          }
        }
      }
    }
    return entries.build();
  }
}
