package org.epifront.internal.theory.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.solve.Newton;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;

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

  /** Centred weights over one compartment. */
  private record Stencil(int compartment, double[] weights) {}

  private record Partial(int row, int variable, Evaluator value) {}

  private final TheoryDomain subject;
  private final ModelSpec model;
  private final int count;
  private final double[] ahead;
  private final double decay;
  private final double pace;
  private final double step;
  private final double size;
  private final List<Stencil> transport = new ArrayList<>();
  private final List<Stencil> variables = new ArrayList<>();
  private final List<Evaluator> reactions = new ArrayList<>();
  private final List<Partial> slopes = new ArrayList<>();

  /** Takes the speed, the decay rate of the tail ahead, and the fastest rate of any flow. */
  public TravellingWave(
      TheoryDomain subject, DispersionRelation medium, double speed, double decay, double pace) {
    this.subject = subject;
    this.decay = decay;
    this.pace = pace;
    model = subject.model();
    count = model.compartments().size();
    ahead =
        model.compartments().stream()
            .mapToDouble(c -> Objects.requireNonNull(medium.state().get(c)))
            .toArray();
    size = Arrays.stream(ahead).max().orElse(1);
    // A kernel makes the band as wide as itself, so there the points are fewer.
    double h =
        (model.kernels().isEmpty() ? 1 : 2.5)
            * STEP_PER_LENGTH
            * Math.min(1 / decay, 3 * speed / pace);
    step = subject.habitat().isContinuous() ? h : 1 / Math.ceil(1 / h);
    List<String> names = new ArrayList<>(model.compartments());
    for (int c = 0; c < count; c++) {
      variables.add(new Stencil(c, new double[] {1}));
      transport.add(new Stencil(c, Arrays.stream(UPWIND).map(w -> w * speed / step).toArray()));
      for (Movement movement : model.movementsOf(names.get(c))) {
        transport.add(
            new Stencil(c, movement.symbol(subject.bindings()).stencil().weights(step, decay)));
      }
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      int source = model.compartments().indexOf(near.source().text());
      if (source < 0) {
        throw new IllegalStateException(
            "A wave's profile needs "
                + near.name()
                + " to spread one compartment. Simulate to see it.");
      }
      double[] weights = near.mixing().symbol(subject.bindings()).stencil().weights(step, decay);
      weights[weights.length / 2] += 1;
      names.add(near.name());
      variables.add(new Stencil(source, weights));
    }
    for (int c = 0; c < count; c++) {
      Expr reaction = subject.bindings().reaction(names.get(c));
      reactions.add(Evaluator.of(reaction, names));
      for (String name : reaction.names()) {
        slopes.add(
            new Partial(
                c, names.indexOf(name), Evaluator.of(Calculus.derivative(reaction, name), names)));
      }
    }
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
          Newton.of(this::rates, this::jacobian, Subsystem.filled(u.length, size))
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
      infection[i / count] += subject.isInfected(model.compartments().get(i % count)) ? u[i] : 0;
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
    return subject.isInfected(model.compartments().get(compartment))
        ? TAIL * size * Math.exp(-decay * step * (point - points))
        : ahead[compartment];
  }

  private double apply(Stencil stencil, double[] u, int point) {
    double sum = 0;
    double[] weights = stencil.weights();
    for (int k = 0; k < weights.length; k++) {
      sum +=
          weights[k] == 0
              ? 0
              : weights[k] * at(u, stencil.compartment(), point + k - weights.length / 2);
    }
    return sum;
  }

  private double[] arguments(double[] u, int point) {
    return variables.stream().mapToDouble(variable -> apply(variable, u, point)).toArray();
  }

  private double[] rates(double[] u) {
    double[] rates = new double[u.length];
    for (int point = 0; point < u.length / count; point++) {
      double[] arguments = arguments(u, point);
      for (int c = 0; c < count; c++) {
        rates[point * count + c] = reactions.get(c).at(arguments);
      }
      for (Stencil stencil : transport) {
        rates[point * count + stencil.compartment()] += apply(stencil, u, point);
      }
    }
    return rates;
  }

  private SparseMatrix jacobian(double[] u) {
    SparseMatrix.Builder entries = new SparseMatrix.Builder(u.length);
    int points = u.length / count;
    for (int point = 0; point < points; point++) {
      double[] arguments = arguments(u, point);
      for (Partial slope : slopes) {
        add(
            entries,
            slope.row(),
            variables.get(slope.variable()),
            slope.value().at(arguments),
            point,
            points);
      }
      for (Stencil stencil : transport) {
        add(entries, stencil.compartment(), stencil, 1, point, points);
      }
    }
    return entries.build();
  }

  private void add(
      SparseMatrix.Entries entries,
      int row,
      Stencil stencil,
      double factor,
      int point,
      int points) {
    double[] weights = stencil.weights();
    for (int k = 0; k < weights.length; k++) {
      int source = Math.max(0, point + k - weights.length / 2);
      if (source < points) {
        entries.add(
            point * count + row, source * count + stencil.compartment(), factor * weights[k]);
      }
    }
  }
}
