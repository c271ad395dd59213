package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.PerHead;
import org.epifront.internal.formula.Ramps;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.groups.GroupSum;
import org.jspecify.annotations.Nullable;

/** A checked scenario, written out for the engine, with its parameters put into its formulas. */
public final class Bindings extends Medium {
  private final Expansion expansion;
  private final Map<String, Expr> ownSlopes = new ConcurrentHashMap<>();
  private @Nullable Map<Expr, GroupSum> sums;
  private @Nullable Boolean switches;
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

  /** Gives the values after an event; it takes the time, and its totals, as they are then. */
  public Bindings after(Trigger trigger, double time, double[] totals) {
    List<Expr> parts = trigger.totalsInValues();
    Map<String, Value> values = new LinkedHashMap<>(scenario.values());
    for (Trigger.Change change : trigger.changes()) {
      Expr value =
          change
              .amount()
              .expr()
              .replace(
                  part -> parts.contains(part) || part.equals(new Expr.Var("t")),
                  part -> Expr.number(parts.contains(part) ? totals[parts.indexOf(part)] : time));
      String text = change.amount().text();
      values.put(
          change.name(), new Value.Written(new Formula(text, expand(new Formula(text, value)))));
    }
    return with(scenario.withValues(values));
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

  /** Gives the scenario as the user typed it. */
  public ScenarioSpec typed() {
    return expansion.typed();
  }

  /** Expands a user's formula as a result reads it: a name without a group is the sum over them. */
  public Expr asResult(Formula formula) {
    return expand(expansion.resolve(formula, expansion.groups().everyone()));
  }

  /** Lists the sums over groups, each by the expression that it is in the rates. */
  public Map<Expr, GroupSum> groupSums() {
    Map<Expr, GroupSum> known = sums == null ? boundSums() : sums;
    sums = known;
    return known;
  }

  private Map<Expr, GroupSum> boundSums() {
    Map<Expr, Expr> terms = new HashMap<>();
    UnaryOperator<Expr> bound = expr -> expand(new Formula("a sum", expr));
    Map<Expr, GroupSum> sums = new HashMap<>();
    for (GroupSum sum : expansion.sums()) {
      if (Arrays.stream(sum.weights()).filter(weight -> weight != 0).count() > 1) {
        sums.put(
            bound.apply(sum.whole()),
            new GroupSum(
                sum.weights(),
                sum.terms().stream().map(term -> terms.computeIfAbsent(term, bound)).toList()));
      }
    }
    return sums;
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
    return chained(
        expr,
        part ->
            Calculus.gradient(
                part,
                name ->
                    nearby.containsKey(name)
                        || (model().compartments().contains(name) && wanted.test(name))));
  }

  /** Gives an expression's rate per head of some compartments, in place of its derivative. */
  public List<Slope> perHead(Expr expr, Predicate<String> wanted) {
    Predicate<Expr> vanishes = part -> without(part, wanted).is(0);
    return chained(
        expr,
        new PerHead(
                name ->
                    nearby.containsKey(name)
                        ? vanishes.test(new Expr.Var(name))
                        : wanted.test(name),
                vanishes)
            ::of);
  }

  private List<Slope> chained(Expr expr, Function<Expr, Map<String, Expr>> gradient) {
    List<Slope> slopes = new ArrayList<>();
    gradient
        .apply(expr)
        .forEach(
            (name, outer) -> {
              ModelSpec.Nearby near = nearby.get(name);
              if (near == null) {
                slopes.add(new Slope(name, outer, List.of()));
                return;
              }
              for (Slope inner : chained(near.source().expr(), gradient)) {
                List<Slope.Link> links = new ArrayList<>(inner.links());
                links.add(0, new Slope.Link(near.mixing(), inner.outer()));
                slopes.add(new Slope(inner.compartment(), outer, links));
              }
            });
    return slopes;
  }

  /** Takes a share of a population as 0 where it has nobody, as a run does; that is for slopes. */
  public Expr whereInhabited(Expr expr) {
    if (!(expr instanceof Expr.Apply apply)) {
      return expr;
    }
    Expr whole =
        Expr.of(apply.op(), apply.args().stream().map(this::whereInhabited).toArray(Expr[]::new));
    boolean ofPeople =
        apply.op() == Op.DIVIDE
            && !apply
                .arg(1)
                .anyNode(
                    node ->
                        node instanceof Expr.Apply part
                            && (part.op().isFunction() || part.op() == Op.POWER))
            && unmixed(apply.arg(1))
                .uses(
                    name ->
                        flowsOf(name).stream()
                            .anyMatch(flow -> flow.infection() && name.equals(flow.from())));
    return ofPeople ? Expr.of(Op.IF, apply.arg(1), whole, Calculus.ZERO) : whole;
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

  /** Gives the slope of a compartment's own flows in itself, which is how stiff they are. */
  public Expr ownSlope(String compartment) {
    return ownSlopes.computeIfAbsent(
        compartment,
        c -> unmixed(Calculus.derivative(reaction(c, flow -> addsStiffness(flow, c)), c)));
  }

  private boolean addsStiffness(Flow flow, String compartment) {
    Expr rate = flow.rate().expr();
    // What enters by a long sum over groups hardly depends on where it enters.
    boolean longSum =
        flow.infection() && compartment.equals(flow.to()) && rate.size() > 10 * Expr.LARGE;
    // A stage's share of a fixed flow has no bounded slope, and a run caps it anyway.
    boolean capped =
        !expansion.typedName(flow.home()).equals(flow.home()) && flow.stopsAbruptly(rate);
    return !longSum && !capped;
  }

  /** Whether a flow's rate jumps when the state crosses some threshold. */
  public boolean switchesWithState() {
    Boolean known =
        switches == null
            ? (Boolean)
                rateParts().stream().anyMatch(rate -> Ramps.wouldChange(rate, this::isState))
            : switches;
    switches = known;
    return known;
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
        .flatMap(expr -> at(expr, time).parts(this::onPlace, part -> !onState(part)).stream())
        .distinct()
        .toList();
  }
}
