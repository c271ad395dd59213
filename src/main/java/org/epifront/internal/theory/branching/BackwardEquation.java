package org.epifront.internal.theory.branching;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;

/**
 * Near the disease-free state each case moves, progresses and infects on its own. The chance p that
 * its line never dies out solves G†p = p B†p, where G = F − V, B holds the births of new cases, and
 * † is the adjoint. Newton's method falls from p = 1 to the largest solution, which is the right
 * one.
 */
final class BackwardEquation {
  private static final double TOLERANCE = 1e-12;

  /** At the threshold each step only halves p. */
  private static final double NEGLIGIBLE = 1e-10;

  private static final int MOST_STEPS = 80;
  private static final double TRACE = 1e-6;
  private static final double MANY = 500;
  private static final double MOST_BEND = 0.15;

  private BackwardEquation() {}

  /** Gives a state that holds p in place of the infected, and nothing in place of the healthy. */
  static double[][] solve(TheoryDomain domain, Discretisation problem, double[][] healthy) {
    Linearised linear = new Linearised(domain, problem, healthy);
    Subsystem infected = linear.infected;
    Map<String, double[]> named = problem.named(healthy, 0);
    requireIndependence(domain, infected, named);
    requireProportion(domain, problem, healthy);
    double[] volumes =
        infected.names.stream()
            .map(problem::meshOf)
            .flatMapToDouble(mesh -> IntStream.range(0, mesh.size()).mapToDouble(mesh::volume))
            .toArray();
    SystemMatrix generator = linear.generator(Tilt.NONE).adjoint(volumes);
    SystemMatrix births =
        infected.assembled(name -> births(domain, name), named, Tilt.NONE).adjoint(volumes);
    double[] ones = Vectors.ones(volumes.length);
    // Those who pass the cut of an endless habitat go on as they would have at it.
    double[] lost =
        domain.habitat().shape().isEndless()
            ? infected.transport(Tilt.NONE).adjoint(volumes).times(ones)
            : new double[ones.length];
    // A trace of mortality ends the line of a case who neither infects nor ever recovers.
    double least = 1e-15 * Math.max(1e-100, Vectors.largest(generator.approximation().values()));
    Arrays.setAll(lost, i -> lost[i] + least);
    double[] risk = ones.clone();
    for (int step = 0; step < MOST_STEPS; step++) {
      Progress.checkStop();
      double[] diagonal = births.times(risk);
      Vectors.addScaled(diagonal, 1, lost);
      double[] residual = generator.times(risk);
      Arrays.setAll(residual, i -> residual[i] - risk[i] * diagonal[i]);
      SparseMatrix near =
          births
              .approximation()
              .scaled(risk, ones)
              .combine(1, generator.approximation(), -1)
              .combine(1, SparseMatrix.identity(ones.length).scaled(diagonal, ones), 1);
      SystemMatrix slope =
          SystemMatrix.of(
              near,
              (vector, result) -> {
                generator.apply(vector, result);
                double[] more = births.times(vector);
                Arrays.setAll(result, i -> diagonal[i] * vector[i] + risk[i] * more[i] - result[i]);
              });
      double[] change = new LinearSolver(slope).solve(residual);
      Vectors.addScaled(risk, 1, change);
      double highest = Vectors.largest(risk);
      // Rounding in a fine grid's residual can keep the last digits from settling.
      if (highest < NEGLIGIBLE || Vectors.largest(change) <= Math.max(TOLERANCE, 1e-8 * highest)) {
        return infected.unpack(
            Arrays.stream(risk)
                .map(p -> highest < NEGLIGIBLE ? 0 : Math.max(0, Math.min(1, p)))
                .toArray(),
            Arrays.stream(healthy)
                .map(values -> new double[values.length])
                .toArray(double[][]::new));
      }
    }
    throw new ArithmeticException(
        "The chance of an outbreak did not converge. Use ensemble(...) to estimate it.");
  }

  /** An inflow that is negative, as a net rate of growth can be, is a death and no birth. */
  private static List<Slope> births(TheoryDomain domain, String compartment) {
    return domain.bindings().flowsOf(compartment).stream()
        .filter(
            flow ->
                compartment.equals(flow.to())
                    && (flow.from() == null || !domain.isInfected(flow.from())))
        .flatMap(flow -> domain.bindings().slopes(flow.rate().expr(), domain::isInfected).stream())
        .map(
            slope ->
                new Slope(
                    slope.compartment(),
                    Expr.of(Op.MAX, slope.outer(), Calculus.ZERO),
                    slope.links()))
        .toList();
  }

  private static void requireIndependence(
      TheoryDomain domain, Subsystem infected, Map<String, double[]> named) {
    Bindings bindings = domain.bindings();
    Function<String, StateSampler> samplers = infected.problem.at(named);
    for (Flow flow : bindings.flows()) {
      String from = flow.from();
      if (from == null || !domain.isInfected(from)) {
        continue;
      }
      Expr rate = flow.rate().expr();
      Stream<Expr> others =
          bindings.slopes(rate, domain::isInfected).stream()
              .filter(slope -> !slope.compartment().equals(from) || !slope.links().isEmpty())
              .map(Slope::whole);
      if (Stream.concat(Stream.of(Calculus.justAbove(rate, from)), others)
          .anyMatch(
              part ->
                  Vectors.largest(new Slopes(bindings).sample(part, samplers.apply(from)))
                      > 1e-200)) {
        throw new IllegalStateException(
            "The rate %s is not in proportion to %s when cases are few, so they do not act on their own, as the theory of their chance needs. Use ensemble(...)."
                .formatted(Words.quote(flow.rate().text()), bindings.expansion().typedName(from)));
      }
    }
  }

  /**
   * Refuses a rate that is linear in a trace of infection but no longer so at one case, where
   * people are too many for that case to matter.
   */
  private static void requireProportion(
      TheoryDomain domain, Discretisation problem, double[][] healthy) {
    if (domain.habitat().isContinuous()) {
      return;
    }
    List<Map<String, double[]>> states =
        DoubleStream.of(TRACE, 1)
            .mapToObj(
                cases -> {
                  double[][] state = healthy.clone();
                  domain
                      .infected()
                      .forEach(
                          name ->
                              state[domain.model().indexOf(name)] =
                                  Subsystem.filled(problem.mesh().size(), cases));
                  return problem.named(state, 0);
                })
            .toList();
    double[] people = new double[problem.mesh().size()];
    Arrays.stream(healthy).forEach(values -> Vectors.addScaled(people, 1, values));
    Set<String> checked = new HashSet<>();
    for (Flow flow : domain.bindings().flows()) {
      // One group stands for the others that a formula was written out for.
      if ((domain.isInfected(flow.home()) || flow.infection())
          && domain.withoutInfection(flow.rate().expr()).is(0)
          && checked.add(flow.rate().text())) {
        double[] trace = problem.rate(flow, states.get(0), 0);
        double[] one = problem.rate(flow, states.get(1), 0);
        boolean bends =
            IntStream.range(0, one.length)
                .anyMatch(
                    place ->
                        people[place] > MANY * domain.infected().size()
                            && trace[place] > 1e-2 * TRACE * one[place]
                            && Math.abs(one[place] * TRACE / trace[place] - 1) > MOST_BEND);
        if (bends) {
          throw new IllegalStateException(
              "The rate %s is no longer in proportion to the cases once there is one, so they do not act on their own, as the theory of their chance needs. Use ensemble(...)."
                  .formatted(Words.quote(flow.rate().text())));
        }
      }
    }
  }
}
