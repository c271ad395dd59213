package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Ramps;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A checked scenario, with its parameters put into its formulas. */
public final class Bindings extends Medium {
  private static final Set<String> COORDINATES = Set.of("x", "y", "t");

  private final ScenarioSpec scenario;
  private final List<Expr> starts = new ArrayList<>();
  private final List<Expr> rates;
  private final List<Flow> flows = new ArrayList<>();
  private final Map<String, ModelSpec.Nearby> nearby = new LinkedHashMap<>();

  private @Nullable Infected infected;

  private Bindings(ScenarioSpec scenario, UnaryOperator<Expr> rewrite) {
    super(scenario.habitat(), scenario.values(), scenario.model()::isState);
    this.scenario = scenario;
    rates = model().flows().stream().map(flow -> expand(flow.rate())).map(rewrite).toList();
    for (Flow flow : model().flows()) {
      flows.add(flow.at(new Formula(flow.rate().text(), rates.get(flows.size()))));
    }
    for (ModelSpec.Nearby near : model().nearby()) {
      Formula source = new Formula(near.source().text(), rewrite.apply(expand(near.source())));
      nearby.put(near.name(), new ModelSpec.Nearby(near.name(), source, near.mixing()));
    }
    for (String compartment : model().compartments()) {
      Value start = scenario.starts().get(compartment);
      if (start instanceof Value.ByPlace field) {
        String name = "the start of " + compartment;
        layers().put(name, field.layer());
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
    return new Bindings(scenario, rewrite);
  }

  /** Binds a scenario, or says which name is missing, unused or misplaced. */
  public static Bindings of(ScenarioSpec scenario) {
    checkNames(scenario);
    return unchecked(scenario);
  }

  /** Binds a scenario that may still lack values; their names stay in the formulas. */
  public static Bindings unchecked(ScenarioSpec scenario) {
    return new Bindings(scenario, UnaryOperator.identity());
  }

  /** Lists the parameters that a scenario's formulas need, directly or through one another. */
  public static Set<String> parametersOf(ScenarioSpec scenario) {
    List<Formula> pending = new ArrayList<>();
    scenario.model().flows().forEach(flow -> pending.add(flow.rate()));
    pending.addAll(scenario.model().coefficients());
    scenario.model().nearby().forEach(near -> pending.add(near.source()));
    pending.addAll(scenario.habitat().masks());
    scenario.seeds().forEach(seed -> pending.add(seed.amount()));
    for (Value start : scenario.starts().values()) {
      if (start instanceof Value.Written written) {
        pending.add(written.formula());
      }
    }
    Set<String> needed = new LinkedHashSet<>();
    for (int i = 0; i < pending.size(); i++) {
      for (String name : pending.get(i).expr().names()) {
        boolean known =
            COORDINATES.contains(name) || name.equals("pi") || scenario.model().isState(name);
        if (!known && needed.add(name) && scenario.values().get(name) instanceof Value.Written w) {
          pending.add(w.formula());
        }
      }
    }
    return needed;
  }

  public ScenarioSpec scenario() {
    return scenario;
  }

  public ModelSpec model() {
    return scenario.model();
  }

  /** Gives the rate of each of the model's flows, in their order. */
  public List<Expr> rates() {
    return rates;
  }

  /** Lists the model's flows, with the parameters put into their rates. */
  public List<Flow> flows() {
    return flows;
  }

  /** Tells which compartments are infected; that is worked out once. */
  public Infected infected() {
    Infected found = infected == null ? new Infected(this) : infected;
    infected = found;
    return found;
  }

  /** Lists the model's maps, with the parameters put into their sources. */
  public Collection<ModelSpec.Nearby> nearby() {
    return nearby.values();
  }

  /** Puts each map's source in its place, as if everyone met only those at the same place. */
  public Expr unmixed(Expr expr) {
    return nearby.isEmpty()
        ? expr
        : expr.substitute(
            name -> {
              ModelSpec.Nearby near = nearby.get(name.name());
              return near == null ? name : near.source().expr();
            });
  }

  /** Gives what is left of an expression when some compartments are empty everywhere. */
  public Expr without(Expr expr, Predicate<String> empty) {
    return Calculus.atZero(
        expr,
        name -> {
          ModelSpec.Nearby near = nearby.get(name);
          return near == null
              ? empty.test(name)
              : Calculus.atZero(near.source().expr(), empty).is(0);
        });
  }

  /** Differentiates an expression with respect to some compartments, by the chain rule. */
  public List<Slope> slopes(Expr expr, Predicate<String> wanted) {
    List<Slope> slopes = new ArrayList<>();
    for (String name : expr.names()) {
      ModelSpec.Nearby near = nearby.get(name);
      Expr source = near == null ? new Expr.Var(name) : near.source().expr();
      for (String compartment : source.names()) {
        if (model().compartments().contains(compartment) && wanted.test(compartment)) {
          slopes.add(
              new Slope(
                  compartment,
                  Calculus.derivative(expr, name),
                  near == null ? null : near.mixing(),
                  Calculus.derivative(source, compartment)));
        }
      }
    }
    return slopes;
  }

  /** Lists the kernels by which some compartments spread. */
  public List<KernelSpec> kernelsOf(Collection<String> compartments) {
    List<KernelSpec> kernels = new ArrayList<>();
    compartments.forEach(c -> activeMovements(c).forEach(move -> kernels.addAll(move.kernels())));
    nearby().stream()
        .filter(near -> near.source().expr().uses(compartments::contains))
        .forEach(near -> kernels.addAll(near.mixing().kernels()));
    return kernels;
  }

  /** Lists those of a compartment's movements whose rate is not zero. */
  public List<Movement> activeMovements(String compartment) {
    return movements(compartment).stream().filter(move -> !expand(move.rate()).is(0)).toList();
  }

  public Expr start(String compartment) {
    return start(model().indexOf(compartment));
  }

  public Expr start(int compartment) {
    return starts.get(compartment);
  }

  /** Sums the flows into a compartment, less those out of it. */
  public Expr reaction(String compartment) {
    return model().net(compartment, rates);
  }

  /** The same for only some of the flows. */
  public Expr reaction(String compartment, Predicate<Flow> counted) {
    return model()
        .net(
            compartment,
            flows.stream()
                .map(flow -> counted.test(flow) ? flow.rate().expr() : Calculus.ZERO)
                .toList());
  }

  /** Whether a flow's rate jumps when the state crosses some threshold. */
  public boolean switchesWithState() {
    return rateParts().stream().anyMatch(rate -> Ramps.wouldChange(rate, model()::isState));
  }

  /** Lists how a compartment moves in this habitat, apart from any road. */
  public List<Movement> movements(String compartment) {
    return habitat().shape().isOnePlace() ? List.of() : model().movementsOf(compartment);
  }

  private List<Expr> rateParts() {
    List<Expr> all = new ArrayList<>(rates);
    nearby().forEach(near -> all.add(near.source().expr()));
    return all;
  }

  /** Lists every rate and every coefficient of movement. */
  public List<Expr> dynamics() {
    List<Expr> all = rateParts();
    model().coefficients().forEach(formula -> all.add(expand(formula)));
    return all;
  }

  /** Lists the parts of the rates and of movement that vary from place to place, at time 0. */
  public List<Expr> placedDynamics() {
    return placedDynamics(0);
  }

  public List<Expr> placedDynamics(double time) {
    List<Expr> all = rateParts();
    for (ModelSpec.Move move : model().moves()) {
      move.movement().coefficients().forEach(formula -> all.add(expand(formula)));
    }
    for (ModelSpec.Road road : model().roads()) {
      road.coefficients().forEach(f -> all.add(expand(f)));
    }
    return all.stream()
        .flatMap(expr -> at(expr, time).parts(part -> onPlace(part) && !onState(part)).stream())
        .distinct()
        .toList();
  }

  private static void checkNames(ScenarioSpec scenario) {
    Set<String> needed = parametersOf(scenario);
    Set<String> given = scenario.values().keySet();
    List<String> missing = needed.stream().filter(name -> !given.contains(name)).toList();
    for (String name : given) {
      if (!needed.contains(name)) {
        throw Words.refusal(
            "No formula uses the parameter '%s': correct its name or leave it out. %s",
            name, Words.suggestion(name, needed));
      }
    }
    if (!missing.isEmpty()) {
      String name = missing.get(0);
      List<String> known = new ArrayList<>(given);
      known.addAll(scenario.model().compartments());
      throw Words.refusal(
          "No value is given for %s. Add .with(\"%s\", ...), or correct the name if it is a typo."
              + " %s",
          Words.list(missing), name, Words.suggestion(name, known));
    }
  }
}
