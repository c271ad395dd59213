package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Ramps;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.support.Words;

/**
 * A checked scenario, with its parameters put into its formulas. The names that remain are the
 * state, x, y, t, layers and schedules.
 */
public final class Bindings {
  private static final Set<String> COORDINATES = Set.of("x", "y", "t");
  private static final int MOST_NODES = 20_000;
  private static final int LONGEST_CHAIN = 50;

  private final ScenarioSpec problem;
  private final Map<String, Expr> expanded = new HashMap<>();
  private final Map<String, LayerData> layers = new HashMap<>();
  private final List<Expr> starts = new ArrayList<>();
  private final Map<Expr, Features> features = new ConcurrentHashMap<>();
  private final List<Expr> rates;

  private Bindings(ScenarioSpec problem, UnaryOperator<Expr> rewrite) {
    this.problem = problem;
    checkNames();
    problem.values().keySet().forEach(name -> define(name, new ArrayList<>()));
    rates = model().transitions().stream().map(flow -> expand(flow.rate())).map(rewrite).toList();
    for (String compartment : model().compartments()) {
      Value start = problem.starts().get(compartment);
      if (start instanceof Value.ByPlace field) {
        String name = "the start of " + compartment;
        layers.put(name, field.layer());
        starts.add(new Expr.Var(name));
      } else {
        starts.add(
            start instanceof Value.Written written
                ? at(coefficient(written.formula()), 0)
                : Calculus.ZERO);
      }
    }
    model().coefficients().forEach(this::coefficient);
  }

  /** Gives the same scenario with every flow's rate rewritten. */
  public Bindings withRates(UnaryOperator<Expr> rewrite) {
    return new Bindings(problem, rewrite);
  }

  /** Binds a scenario, or says which name is missing, unused or misplaced. */
  public static Bindings of(ScenarioSpec problem) {
    return new Bindings(problem, UnaryOperator.identity());
  }

  /** Lists the parameters that a scenario's formulas need, directly or through one another. */
  public static Set<String> parametersOf(ScenarioSpec problem) {
    List<Formula> pending = new ArrayList<>();
    problem.model().transitions().forEach(flow -> pending.add(flow.rate()));
    pending.addAll(problem.model().coefficients());
    pending.addAll(problem.habitat().masks());
    problem.seeds().forEach(seed -> pending.add(seed.amount()));
    for (Value start : problem.starts().values()) {
      if (start instanceof Value.Written written) {
        pending.add(written.formula());
      }
    }
    Set<String> needed = new LinkedHashSet<>();
    for (int i = 0; i < pending.size(); i++) {
      for (String name : pending.get(i).expr().names()) {
        boolean known =
            COORDINATES.contains(name) || name.equals("pi") || problem.model().isState(name);
        if (!known && needed.add(name) && problem.values().get(name) instanceof Value.Written w) {
          pending.add(w.formula());
        }
      }
    }
    return needed;
  }

  public ScenarioSpec problem() {
    return problem;
  }

  public ModelSpec model() {
    return problem.model();
  }

  public HabitatSpec habitat() {
    return problem.habitat();
  }

  /** Gives the rate of each of the model's transitions, in their order. */
  public List<Expr> rates() {
    return rates;
  }

  public Expr start(int compartment) {
    return starts.get(compartment);
  }

  public Map<String, LayerData> layers() {
    return layers;
  }

  /** Sums the flows into a compartment, less those out of it. */
  public Expr reaction(String compartment) {
    return model().net(compartment, rates);
  }

  public Expr expand(Formula formula) {
    Expr expr = formula.expr().substitute(this::meaning);
    int[] nodes = {0};
    if (expr.anyNode(node -> ++nodes[0] > MOST_NODES)) {
      throw new IllegalArgumentException(
          Words.quote(formula.text())
              + " has more than "
              + MOST_NODES
              + " terms once its parameters are put in. Simplify it, or give a Layer.");
    }
    if (expr instanceof Expr.Num number && !Double.isFinite(number.value())) {
      throw new IllegalArgumentException(
          Words.quote(formula.text())
              + " is "
              + number.value()
              + ". Look for a division by zero, or a root or logarithm of a negative number.");
    }
    return expr;
  }

  /** Expands a formula that may not depend on the compartments. */
  public Expr coefficient(Formula formula) {
    Expr expr = expand(formula);
    if (onState(expr)) {
      throw new IllegalArgumentException(
          Words.quote(formula.text())
              + " depends on a compartment, which only the rate of a flow may. Use x, y, t and"
              + " parameters here.");
    }
    return expr;
  }

  /** Evaluates a formula that must be one number; {@code what} names it in the error. */
  public double constant(Formula formula, String what) {
    if (expand(formula) instanceof Expr.Num number) {
      return number.value();
    }
    throw new IllegalArgumentException(
        Words.quote(formula.text()) + " varies, but " + what + " must be one number.");
  }

  public boolean onState(Expr expr) {
    return expr.uses(model()::isState);
  }

  /** Whether a flow's rate jumps when the state crosses some threshold. */
  public boolean switchesWithState() {
    return rates.stream().anyMatch(rate -> Ramps.wouldChange(rate, model()::isState));
  }

  public boolean onPlace(Expr expr) {
    return expr.uses(name -> name.equals("x") || name.equals("y") || layers.containsKey(name));
  }

  public boolean onTime(Expr expr) {
    return expr.uses(
        name -> name.equals("t") || problem.values().get(name) instanceof Value.ByTime);
  }

  /** Tells how quickly a formula in x and y varies over the habitat. */
  public Features features(Expr expr) {
    return features.computeIfAbsent(expr, formula -> Features.of(formula, habitat().box()));
  }

  /** Fixes the time in an expression. */
  public Expr at(Expr expr, double time) {
    return expr.substitute(
        variable -> {
          if (problem.values().get(variable.name()) instanceof Value.ByTime schedule) {
            return Expr.number(schedule.steps().at(time));
          }
          return variable.name().equals("t") ? Expr.number(time) : variable;
        });
  }

  /** Evaluates an expression that depends on nothing but time. */
  public double valueAt(Expr expr, double time) {
    return Evaluator.of(at(expr, time), List.of()).at();
  }

  /** Lists every rate and every coefficient of movement. */
  public List<Expr> dynamics() {
    List<Expr> all = new ArrayList<>(rates);
    model().coefficients().forEach(formula -> all.add(expand(formula)));
    return all;
  }

  /** Lists the parts of the rates and of movement that vary from place to place, at time 0. */
  public List<Expr> placedDynamics() {
    return placedDynamics(0);
  }

  public List<Expr> placedDynamics(double time) {
    List<Expr> all = new ArrayList<>(rates);
    for (ModelSpec.Move move : model().moves()) {
      // A kernel's x is a distance, not a place.
      List<Formula> formulas =
          move.movement() instanceof Movement.Jumps jumps
              ? List.of(jumps.rate())
              : move.movement().formulas();
      formulas.forEach(formula -> all.add(expand(formula)));
    }
    for (ModelSpec.Road road : model().roads()) {
      List.of(road.diffusivity(), road.boarding(), road.leaving()).forEach(f -> all.add(expand(f)));
    }
    return all.stream()
        .flatMap(expr -> at(expr, time).parts(part -> onPlace(part) && !onState(part)).stream())
        .distinct()
        .toList();
  }

  private Expr meaning(Expr.Var variable) {
    return variable.name().equals("pi")
        ? Expr.number(Math.PI)
        : expanded.getOrDefault(variable.name(), variable);
  }

  private void define(String name, List<String> chain) {
    Value value = problem.values().get(name);
    if (value instanceof Value.ByPlace field) {
      layers.put(name, field.layer());
    } else if (value instanceof Value.Written written && !expanded.containsKey(name)) {
      if (chain.contains(name) || chain.size() > LONGEST_CHAIN) {
        throw new IllegalArgumentException(
            "The parameters "
                + Words.list(chain)
                + " are defined through one another, in a circle or more than "
                + LONGEST_CHAIN
                + " deep. Give one of them a number.");
      }
      for (String inner : written.formula().expr().names()) {
        define(inner, ScenarioSpec.appended(chain, name));
      }
      expanded.put(name, expand(written.formula()));
    }
  }

  private void checkNames() {
    Set<String> needed = parametersOf(problem);
    Set<String> given = problem.values().keySet();
    List<String> missing = needed.stream().filter(name -> !given.contains(name)).toList();
    for (String name : given) {
      if (!needed.contains(name)) {
        throw new IllegalArgumentException(
            "No formula uses the parameter '"
                + name
                + "': correct its name or leave it out. "
                + Words.suggestion(name, needed));
      }
    }
    if (!missing.isEmpty()) {
      String name = missing.get(0);
      List<String> known = new ArrayList<>(given);
      known.addAll(model().compartments());
      throw new IllegalArgumentException(
          "No value is given for "
              + Words.list(missing)
              + ". Add .with(\""
              + name
              + "\", ...), or correct the name if it is a typo. "
              + Words.suggestion(name, known));
    }
  }
}
