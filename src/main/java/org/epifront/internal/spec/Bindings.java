package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Ramps;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.support.TimeOrigin;
import org.jspecify.annotations.Nullable;

/** A checked scenario, written out for the engine, with its parameters put into its formulas. */
public final class Bindings extends Medium {
  private static final int PROBES_IN_A_PERIOD = 21;

  private final Expansion expansion;

  private final Map<String, List<Flow>> flowsOf = new HashMap<>();

  private final ScenarioSpec scenario;
  private final List<Expr> starts = new ArrayList<>();
  private final List<Expr> rates;
  private final List<Flow> flows = new ArrayList<>();
  private final Map<String, ModelSpec.Nearby> nearby = new LinkedHashMap<>();

  private @Nullable Infected infected;

  private Bindings(Expansion expansion, ScenarioSpec scenario, UnaryOperator<Expr> rewrite) {
    super(scenario.habitat(), scenario.values(), stateOf(scenario.model())::contains);
    this.expansion = expansion;
    this.scenario = scenario;
    rates = model().flows().stream().map(flow -> expand(flow.rate())).map(rewrite).toList();
    // Large rates then answer every later question about their names at once.
    rates.forEach(Expr::names);
    for (Flow flow : model().flows()) {
      flows.add(flow.at(new Formula(flow.rate().text(), rates.get(flows.size()))));
    }
    for (Flow flow : flows) {
      Stream.of(flow.from(), flow.to(), flow.name())
          .filter(Objects::nonNull)
          .forEach(c -> flowsOf.computeIfAbsent(c, first -> new ArrayList<>()).add(flow));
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

  private static Set<String> stateOf(ModelSpec model) {
    Set<String> names = new HashSet<>(model.compartments());
    model.nearby().forEach(near -> names.add(near.name()));
    return names;
  }

  /** Binds a variant of {@link #scenario()}, whose results are still read by the user's names. */
  public Bindings with(ScenarioSpec variant) {
    return new Bindings(expansion, variant, UnaryOperator.identity());
  }

  /** Names the user's compartment that is shown unless another is asked for. */
  public String featured() {
    return expansion.part(infected().featured()).compartment();
  }

  /** Gives the same scenario with every flow's rate rewritten. */
  public Bindings withRates(UnaryOperator<Expr> rewrite) {
    return new Bindings(expansion, scenario, rewrite);
  }

  /** Binds a scenario, or says which name is missing, unused or misplaced. */
  public static Bindings of(ScenarioSpec scenario) {
    Parameters.check(scenario);
    return unchecked(scenario);
  }

  /** Binds a scenario that may still lack values; their names stay in the formulas. */
  public static Bindings unchecked(ScenarioSpec scenario) {
    Expansion expansion = new Expansion(scenario);
    return new Bindings(expansion, expansion.flat(), UnaryOperator.identity());
  }

  public Expansion expansion() {
    return expansion;
  }

  public TimeOrigin origin() {
    return scenario.origin();
  }

  /** Gives the scenario as the user typed it. */
  public ScenarioSpec typed() {
    return expansion.typed();
  }

  /** Expands a user's formula as a result reads it: a name without a group is the sum over them. */
  public Expr asResult(Formula formula) {
    return expand(expansion.resolve(formula, expansion.groups().everyone()));
  }

  /** Whether a result of this name is kept by group: a compartment, or a parameter's leverage. */
  public boolean isByGroup(String name) {
    String base = IndexedName.baseOf(name);
    return typed().model().isState(base)
        || typed().values().keySet().stream().map(IndexedName::baseOf).anyMatch(base::equals);
  }

  /** Gives the scenario as the engine sees it. */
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

  /** Finds the map of a name; null if it is none. */
  public ModelSpec.@Nullable Nearby nearby(String name) {
    return nearby.get(name);
  }

  /** Lists the model's maps, each after those that it reads, with the parameters put in. */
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
              return near == null ? name : unmixed(near.source().expr());
            });
  }

  /** Gives what is left of an expression when some compartments are empty everywhere. */
  public Expr without(Expr expr, Predicate<String> empty) {
    return Calculus.atZero(
        expr,
        name -> {
          ModelSpec.Nearby near = nearby.get(name);
          return near == null ? empty.test(name) : without(near.source().expr(), empty).is(0);
        });
  }

  /** Differentiates an expression with respect to some compartments, by the chain rule. */
  public List<Slope> slopes(Expr expr, Predicate<String> wanted) {
    return new Slopes(this).derivatives(expr, wanted);
  }

  /** Lists the kernels by which some compartments spread. */
  public List<KernelSpec> kernelsOf(Collection<String> compartments) {
    List<KernelSpec> kernels = new ArrayList<>();
    compartments.forEach(c -> activeMovements(c).forEach(move -> kernels.addAll(move.kernels())));
    nearby().stream()
        .filter(near -> unmixed(near.source().expr()).uses(compartments::contains))
        .forEach(near -> kernels.addAll(near.mixing().kernels()));
    return kernels;
  }

  /** Whether any of some compartments is carried along. */
  public boolean drifts(Collection<String> compartments) {
    return model().moves().stream().anyMatch(move -> move.movement().drifts())
        && compartments.stream()
            .flatMap(c -> activeMovements(c).stream())
            .anyMatch(Movement::drifts);
  }

  /** Lists those of a compartment's movements whose rate is not zero. */
  public List<Movement> activeMovements(String compartment) {
    return movements(compartment).stream().filter(move -> !move.isIdle(this::expand)).toList();
  }

  public Expr start(String compartment) {
    return start(model().indexOf(compartment));
  }

  public Expr start(int compartment) {
    return starts.get(compartment);
  }

  /** Sums the flows into a compartment, less those out of it. */
  public Expr reaction(String compartment) {
    return reaction(compartment, flow -> true);
  }

  /** The same for only some of the flows. */
  public Expr reaction(String compartment, Predicate<Flow> counted) {
    return Flow.net(
        compartment,
        flowsOf(compartment),
        flow -> counted.test(flow) ? flow.rate().expr() : Calculus.ZERO);
  }

  /** Lists the flows that change a compartment. */
  public List<Flow> flowsOf(String compartment) {
    return flowsOf.getOrDefault(compartment, List.of());
  }

  /** Whether a flow's rate jumps when the state crosses some threshold. */
  public boolean switchesWithState() {
    return rateParts().stream().anyMatch(rate -> Ramps.wouldChange(rate, this::isState));
  }

  /** Lists how a compartment moves in this habitat, apart from any road. */
  public List<Movement> movements(String compartment) {
    return habitat().shape().isOnePlace() ? List.of() : model().movementsOf(compartment);
  }

  /** Puts the parameters in, so that groups which move alike have equal movements. */
  public Movement bound(Movement movement) {
    return movement.with(formula -> new Formula(formula.text(), expand(formula)));
  }

  private List<Expr> rateParts() {
    List<Expr> all = new ArrayList<>(rates);
    nearby().forEach(near -> all.add(near.source().expr()));
    return all;
  }

  /** Lists the names that any rate depends on, through the maps too. */
  public Set<String> readByRates() {
    Set<String> names = new HashSet<>();
    rates.forEach(rate -> names.addAll(unmixed(rate).names()));
    return names;
  }

  /** Whether the rates change in time, and are said to repeat. */
  public boolean isSeasonal() {
    return scenario.period() > 0 && dynamics().stream().anyMatch(this::onTime);
  }

  /** Gives the period of seasonal rates, or 0 if there are none. */
  public double season() {
    return isSeasonal() ? scenario.period() : 0;
  }

  /** Lists every rate and every coefficient of movement. */
  public List<Expr> dynamics() {
    List<Expr> all = rateParts();
    model().coefficients().forEach(formula -> all.add(expand(formula)));
    return all;
  }

  /** Gives an expression as it is or, if it has seasons, at so many times. */
  public List<Expr> throughThePeriod(Expr expr, int count) {
    return scenario.period() == 0 || !onTime(expr)
        ? List.of(expr)
        : probeTimes(count).mapToObj(time -> at(expr, time)).toList();
  }

  /** An irrational stride keeps the times off the zeros of a wave. */
  private DoubleStream probeTimes(int count) {
    return IntStream.range(0, count).mapToDouble(k -> scenario.period() * (k * 0.618034 % 1));
  }

  /**
   * Lists the parts of the rates and of movement that vary from place to place: at time 0 or, with
   * seasons, all through the period.
   */
  public List<Expr> placedDynamics() {
    boolean moving =
        scenario.period() > 0
            && dynamics().stream().anyMatch(expr -> onTime(expr) && onPlace(expr));
    return (moving ? probeTimes(PROBES_IN_A_PERIOD) : DoubleStream.of(0))
        .mapToObj(this::placedDynamics)
        .flatMap(List::stream)
        .distinct()
        .toList();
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
        .flatMap(expr -> at(expr, time).parts(this::onPlace, part -> !onState(part)).stream())
        .distinct()
        .toList();
  }
}
