package org.epifront.internal.theory.equilibrium;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;
import org.jspecify.annotations.Nullable;

/**
 * Solves directly for the end of an epidemic whose susceptibles stay put and are never renewed. The
 * time integral v of the infected then satisfies V v = I0 + S0 (1 − exp(−hazard(v))). That is
 * concave, so Newton's method falls monotonically from above to the root.
 */
final class CumulativeForm {
  private static final int MOST_STEPS = 2000;

  /** An infection whose rate is the susceptibles times a hazard, linear in the infected. */
  private record Route(String from, String to, Expr hazard, @Nullable String counter) {}

  private final TheoryDomain domain;
  private final Discretisation problem;
  private final ModelSpec model;
  private final double[][] start;
  private final Linearised linear;
  private final Subsystem infected;
  private final Map<String, Route> routes = new LinkedHashMap<>();

  CumulativeForm(TheoryDomain domain, Discretisation problem, double[][] start) {
    this.domain = domain;
    this.problem = problem;
    this.start = start;
    model = domain.model();
    linear = new Linearised(domain, problem, domain.cured(start));
    infected = linear.infected;
    for (Flow flow : domain.bindings().flows()) {
      if (flow.infection()) {
        String from = Objects.requireNonNull(flow.from());
        Expr hazard = Calculus.derivative(flow.rate().expr(), from);
        routes.merge(
            from,
            new Route(from, Objects.requireNonNull(flow.to()), hazard, flow.name()),
            (known, added) ->
                new Route(from, known.to(), Calculus.add(known.hazard(), hazard), known.counter()));
      }
    }
  }

  static boolean suits(TheoryDomain domain, Discretisation problem) {
    List<Flow> flows = domain.bindings().flows();
    List<String> susceptible = flows.stream().filter(Flow::infection).map(Flow::from).toList();
    for (Flow flow : flows) {
      Expr rate = flow.rate().expr();
      String from = flow.from();
      boolean fits =
          (flow.infection() && from != null)
              ? !domain.isInfected(from)
                  && Calculus.atZero(rate, from::equals).is(0)
                  && isLinear(domain, Calculus.derivative(rate, from))
              : isLinear(domain, rate)
                  && !susceptible.contains(flow.to())
                  && (from == null || domain.isInfected(from));
      // Where infections compete for the same people, their shares depend on the timing.
      boolean rivalled =
          flow.infection()
              && flows.stream()
                  .anyMatch(
                      o ->
                          o.infection()
                              && Objects.equals(o.from(), from)
                              && !(Objects.equals(o.to(), flow.to())
                                  && Objects.equals(o.name(), flow.name())));
      if (!fits || rivalled) {
        return false;
      }
    }
    return !susceptible.isEmpty()
        && !domain.bindings().switchesWithState()
        && susceptible.stream().allMatch(c -> c != null && problem.movements(c).isEmpty());
  }

  private static boolean isLinear(TheoryDomain domain, Expr expr) {
    return domain.withoutInfection(expr).is(0)
        && domain.bindings().slopes(expr, name -> true).stream()
            .allMatch(
                slope ->
                    domain.isInfected(slope.compartment())
                        && !domain.bindings().onState(slope.whole()));
  }

  /** Gives the end, before any moving sink has spread out. */
  double[][] solve() {
    BlockOperator transitions = linear.transitions();
    double[] seed = infected.pack(start);
    boolean[] reached = linear.generator(Tilt.NONE).reachable(seed);
    double[] everyone = seed.clone();
    for (Route route : routes.values()) {
      double[] susceptible = start[model.indexOf(route.from())];
      for (int place = 0, row = infected.offset(route.to()); place < susceptible.length; place++) {
        everyone[row + place] += reached[row + place] ? susceptible[place] : 0;
      }
    }
    double[] v = transitions.solve(everyone);
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      if (!Arrays.stream(v).allMatch(Double::isFinite)) {
        break;
      }
      double[] next = improve(transitions, seed, reached, v);
      double change = change(v, next);
      v = next;
      // Convergence is quadratic, so a small change that stops shrinking is the solver's noise.
      if (change <= 1e-9 || (change < 1e-6 && change >= previous)) {
        return ending(v);
      }
      previous = change;
    }
    throw new ArithmeticException(
        "The final size did not converge in " + MOST_STEPS + " Newton steps. Simulate instead.");
  }

  private double change(double[] before, double[] after) {
    double[] sums = new double[4];
    for (String name : infected.names) {
      for (int place = 0, row = infected.offset(name);
          place < problem.meshOf(name).size();
          place++) {
        double gap = Math.abs(after[row + place] - before[row + place]);
        sums[0] = Math.max(sums[0], gap);
        sums[1] = Math.max(sums[1], Math.abs(after[row + place]));
        sums[2] += gap * problem.meshOf(name).volume(place);
        sums[3] += Math.abs(after[row + place]) * problem.meshOf(name).volume(place);
      }
    }
    return sums[0] == 0 ? 0 : Math.max(sums[0] / sums[1], sums[2] / sums[3]);
  }

  /** Takes a Newton step in a form whose right side is positive, so that tails stay accurate. */
  private double[] improve(
      BlockOperator transitions, double[] seed, boolean[] reached, double[] v) {
    Map<String, double[]> integrals = problem.named(infected.unpack(v, start), 0);
    double[] source = seed.clone();
    Function<String, StateSampler> samplers = problem.at(Map.of());
    BlockOperator.Builder slopes = new BlockOperator.Builder(v.length);
    for (Route route : routes.values()) {
      Sampler sampler = problem.samplerOf(route.from());
      double[] susceptible = start[model.indexOf(route.from())];
      double[] hazard = sampler.sample(route.hazard(), integrals);
      double[] left = new double[hazard.length];
      for (int place = 0, row = infected.offset(route.to()); place < hazard.length; place++) {
        double people = reached[row + place] ? susceptible[place] : 0;
        double z = Math.max(0, hazard[place]);
        left[place] = people * Math.exp(-z);
        source[row + place] += people * tangentAtZero(z);
      }
      for (Slope slope : domain.bindings().slopes(route.hazard(), domain::isInfected)) {
        StateSampler fixed = samplers.apply(route.from());
        infected.addSlope(
            slopes,
            route.to(),
            slope,
            MathArrays.ebeMultiply(fixed.sample(slope.outer()), left),
            fixed,
            Tilt.NONE);
      }
    }
    return transitions.combine(1, slopes.build(), -1).solve(source);
  }

  /** Gives the height at 0 of the tangent to 1 − exp(−z), without cancellation. */
  private static double tangentAtZero(double z) {
    return z < 1e-3 ? z * z * (0.5 - z / 3 + z * z / 8) : -Math.expm1(-z) - z * Math.exp(-z);
  }

  private double[][] ending(double[] v) {
    Map<String, double[]> integrals = problem.named(infected.unpack(v, start), 0);
    double[][] end = linear.state.clone();
    for (String name : domain.healthy()) {
      double[] before = start[model.indexOf(name)];
      Route route = routes.get(name);
      Expr flow =
          route == null
              ? domain.bindings().reaction(name, other -> !other.infection())
              : route.hazard();
      double[] after = problem.samplerOf(name).sample(flow, integrals);
      for (int place = 0; place < after.length; place++) {
        double integral = Math.max(0, after[place]);
        after[place] =
            route == null ? before[place] + integral : before[place] * Math.exp(-integral);
      }
      end[model.indexOf(name)] = after;
    }
    for (Route route : routes.values()) {
      String counter = route.counter();
      int from = model.indexOf(route.from());
      for (int place = 0; counter != null && place < end[from].length; place++) {
        end[model.indexOf(counter)][place] += start[from][place] - end[from][place];
      }
    }
    return end;
  }
}
