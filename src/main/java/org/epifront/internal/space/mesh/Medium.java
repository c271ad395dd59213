package org.epifront.internal.space.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.support.Words;

/**
 * A habitat, and what the names in formulas stand for on it. Once a formula is expanded, the names
 * that remain are the state, x, y, t, layers and schedules.
 */
public class Medium {
  private static final int MOST_NODES = 20_000;
  private static final int LONGEST_CHAIN = 50;

  private final HabitatSpec habitat;
  private final Map<String, Value> values;
  private final Predicate<String> isState;
  private final Map<String, Expr> expanded = new HashMap<>();
  private final Map<Expr, Expr> done = new ConcurrentHashMap<>();
  private final Map<String, LayerData> layers = new HashMap<>();
  private final Map<Expr, Features> features = new ConcurrentHashMap<>();

  protected Medium(HabitatSpec habitat, Map<String, Value> values, Predicate<String> isState) {
    this.habitat = habitat;
    this.values = values;
    this.isState = isState;
    values.keySet().forEach(name -> define(name, List.of()));
  }

  public HabitatSpec habitat() {
    return habitat;
  }

  public Mesh mesh(Resolution resolution) {
    return habitat.shape().mesh(this, resolution);
  }

  /** Evaluates a coefficient that is the same everywhere, and refuses it if it is negative. */
  public double nonNegative(Formula formula, double time, String what) {
    double value = valueAt(expand(formula), time);
    if (!(value >= 0 && Double.isFinite(value))) {
      throw Sampler.invalid(what, value, time == 0 ? "" : "t = " + Words.number(time));
    }
    return value;
  }

  /** Gives a formula's meaning at a time. */
  public Expr at(Formula formula, double time) {
    return at(expand(formula), time);
  }

  public Set<String> parameters() {
    return values.keySet();
  }

  public Map<String, LayerData> layers() {
    return layers;
  }

  public Expr expand(Formula formula) {
    Expr expr =
        formula
            .expr()
            .substitute(this::meaning, formula.expr().size() > 10 * Expr.LARGE ? done : null);
    if (expr.size() > Math.max(MOST_NODES, 2L * formula.expr().size())) {
      throw Words.refusal(
          "%s has more than %s terms once its parameters are put in. Simplify it, or give a Layer.",
          Words.quote(formula.text()), MOST_NODES);
    }
    if (expr instanceof Expr.Num number && !Double.isFinite(number.value())) {
      throw Words.refusal(
          "%s is %s. Look for a division by zero, or a root or logarithm of a negative number.",
          Words.quote(formula.text()), number.value());
    }
    return expr;
  }

  /** Expands a formula that may not depend on the compartments. */
  public Expr coefficient(Formula formula) {
    Expr expr = expand(formula);
    if (onState(expr)) {
      throw Words.refusal(
          "%s depends on a compartment, which only the rate of a flow may. Use x, y, t and"
              + " parameters here.",
          Words.quote(formula.text()));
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

  public boolean isState(String name) {
    return isState.test(name);
  }

  public boolean onState(Expr expr) {
    return expr.uses(isState);
  }

  public boolean onPlace(Expr expr) {
    return expr.uses(name -> name.equals("x") || name.equals("y") || layers.containsKey(name));
  }

  public boolean onTime(Expr expr) {
    return expr.uses(name -> name.equals("t") || values.get(name) instanceof Value.ByTime);
  }

  /** Lists 0, and the later times at which the schedules in an expression step. */
  public double[] stepsOf(Expr expr) {
    return DoubleStream.concat(
            DoubleStream.of(0),
            expr.names().stream()
                .flatMapToDouble(
                    name ->
                        values.get(name) instanceof Value.ByTime schedule
                            ? Arrays.stream(schedule.steps().times())
                            : DoubleStream.empty()))
        .filter(time -> time >= 0)
        .toArray();
  }

  /** Tells how quickly a formula in x and y varies over the habitat. */
  public Features features(Expr expr) {
    return features.computeIfAbsent(expr, formula -> Features.of(formula, habitat.box()));
  }

  /** Fixes the time in an expression. */
  public Expr at(Expr expr, double time) {
    if (expr.size() > Expr.LARGE && !onTime(expr)) {
      return expr;
    }
    return expr.substitute(
        variable -> {
          if (values.get(variable.name()) instanceof Value.ByTime schedule) {
            return Expr.number(schedule.steps().at(time));
          }
          return variable.name().equals("t") ? Expr.number(time) : variable;
        });
  }

  /** Evaluates an expression that depends on nothing but time. */
  public double valueAt(Expr expr, double time) {
    return Evaluator.of(at(expr, time), List.of()).at();
  }

  private Expr meaning(Expr.Var variable) {
    return variable.name().equals("pi")
        ? Expr.number(Math.PI)
        : expanded.getOrDefault(variable.name(), variable);
  }

  private void define(String name, List<String> chain) {
    Value value = values.get(name);
    if (value instanceof Value.ByPlace field) {
      layers.put(name, field.layer());
    } else if (value instanceof Value.Written written && !expanded.containsKey(name)) {
      if (chain.contains(name) || chain.size() > LONGEST_CHAIN) {
        throw Words.refusal(
            "The parameters %s are defined through one another, in a circle or more than %s deep."
                + " Give one of them a number.",
            Words.list(chain), LONGEST_CHAIN);
      }
      for (String inner : written.formula().expr().names()) {
        define(inner, Stream.concat(chain.stream(), Stream.of(name)).toList());
      }
      expanded.put(name, expand(written.formula()));
    }
  }
}
