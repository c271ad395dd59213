package org.epifront.internal.simulate.events;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Reading;

/** Reads formulas from a state whose compartments are fetched only as they are needed. */
public final class StateReader {
  private final Discretisation problem;
  private final IntFunction<double[]> compartments;
  private final double time;

  public StateReader(Discretisation problem, IntFunction<double[]> compartments, double time) {
    this.problem = problem;
    this.compartments = compartments;
    this.time = time;
  }

  /** Gives the scenario with the values that hold. */
  public Discretisation problem() {
    return problem;
  }

  /** Gives the values of one of the engine's compartments. */
  public double[] compartment(int index) {
    return compartments.apply(index);
  }

  /** Adds one of the engine's compartments up over its mesh. */
  public double total(int index) {
    return problem.meshOf(problem.model().compartments().get(index)).total(compartment(index));
  }

  /** Reads a user's name at each place. */
  public double[] values(String name) {
    return values(problem.reading(name));
  }

  public double total(String name) {
    return total(problem.reading(name));
  }

  private double[] values(Reading reading) {
    if (reading.expr() instanceof Expr.Var name
        && problem.model().compartments().contains(name.name())) {
      return compartments.apply(problem.model().indexOf(name.name()));
    }
    return values(reading, reading.samplerIn(problem));
  }

  private double[] values(Reading reading, Sampler sampler) {
    List<String> names = problem.model().compartments();
    return reading.values(
        sampler,
        name -> names.contains(name) ? compartments.apply(names.indexOf(name)) : null,
        time);
  }

  private double total(Reading reading) {
    return reading.samplerIn(problem).mesh().total(values(reading));
  }

  /** Evaluates a total(...) whose parameters have been put in. */
  double total(Expr total) {
    Expr summand = ((Expr.Apply) total).arg(0);
    if (summand instanceof Expr.Var name && problem.model().compartments().contains(name.name())) {
      return total(problem.model().indexOf(name.name()));
    }
    return total(new Reading(problem.bindings(), "A total", withTotals(summand)));
  }

  /** Evaluates an event's amount at each place of the compartment that gives it. */
  double[] amount(Formula amount, String source) {
    return values(
        new Reading(
            problem.bindings(), amount.text(), withTotals(problem.bindings().expand(amount))),
        problem.samplerOf(source));
  }

  /** Puts a number in the place of each total. */
  Expr withTotals(Expr expr) {
    Map<Expr, Expr> known = new HashMap<>();
    return expr.replace(
        part -> part.is(Op.TOTAL),
        part -> known.computeIfAbsent(part, total -> Expr.number(total(total))));
  }
}
