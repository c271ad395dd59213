package org.epifront.model;

import java.util.List;
import java.util.Objects;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Parser;
import org.epifront.internal.space.operator.KernelMixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.Expansion;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.groups.Grouping;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Values;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * ∂c/∂t = movement + flows in − flows out, for each compartment c.
 *
 * <p>A rate is the whole flow, as in {@code "gamma * I"}, not the flow per head. A flow out of an
 * empty compartment is zero. Every method returns a new model.
 */
public final class Model extends Facade<ModelSpec> {
  static {
    Facades.register(Model.class, Model::new);
  }

  private static final int MOST_STAGES = 200;

  private Model(ModelSpec content) {
    super(Expansion.requireSize(content));
  }

  /** Starts a model with these compartments and no flows. */
  public static Model of(String... compartments) {
    if (compartments == null || compartments.length == 0) {
      throw new IllegalArgumentException(
          "A model needs compartments, as in Model.of(\"S\", \"I\").");
    }
    ModelSpec model = ModelSpec.EMPTY;
    for (String name : compartments) {
      model = model.withCompartment(unused(model, name));
    }
    return new Model(model);
  }

  /**
   * Divides people into groups: every compartment and flow, declared before or after, is there once
   * for each. Several groupings multiply. In a formula a name then means this group's, {@code
   * I[old]} another's, and {@code sum(I)} or {@code sum(I, age)} all of them together.
   *
   * @param groups any text without square brackets or commas, such as {@code 0-19} and {@code 40+}
   */
  public Model by(String grouping, String... groups) {
    Grouping added = Grouping.of(grouping, Require.all(groups, "group"));
    if (content.groups().names().contains(grouping)) {
      throw Words.refusal(
          "The model is already divided by %s. Give all its groups in one call.", grouping);
    }
    return checked(content.with(added));
  }

  /** Names a formula, for use in rates and results, as in {@code define("N", "S + I + R")}. */
  public Model define(String name, String formula) {
    return define(name, Formula.of(formula, name));
  }

  /** As {@link #define(String, String)}. */
  public Model define(String name, double value) {
    return define(name, Formula.of(value, name));
  }

  private Model define(String name, Formula formula) {
    return new Model(content.with(new Definition.Written(unused(content, name), formula)));
  }

  /**
   * Defines {@code name[a]} = Σ C[a, b] × {@code formula[b]}, over the groups b of the matrix's
   * grouping; other groupings are held. With the formula {@code "I / N"} it counts the infectious
   * people whom one person meets. Each setting, such as home or school, gets a call of its own.
   */
  public Model mixing(String name, String formula, Contacts contacts) {
    return mixing(name, Formula.of(formula, name), contacts);
  }

  /** As {@link #mixing(String, String, Contacts)}; with 1 it counts all contacts. */
  public Model mixing(String name, double value, Contacts contacts) {
    return mixing(name, Formula.of(value, name), contacts);
  }

  private Model mixing(String name, Formula formula, Contacts contacts) {
    return checked(
        content.with(
            new Definition.Contact(unused(content, name), formula, Facades.open(contacts))));
  }

  /** Matches the contact matrices to those of their groupings that the model has so far. */
  private static Model checked(ModelSpec model) {
    Groups groups = model.groups();
    for (Definition definition : model.definitions()) {
      if (definition instanceof Definition.Contact mixing
          && groups.names().contains(mixing.contacts().grouping())) {
        mixing.contacts().inOrderOf(groups.get(groups.indexOf(mixing.contacts().grouping())));
      }
    }
    return new Model(model);
  }

  /**
   * Defines {@code name} as the share of the infectious among those whom a resident meets, when
   * people keep their home and spend part of the day where a graph's edges lead. With W its
   * weights, self-loops kept and rows scaled to 1, and P = (1 − away) 1 + away W, that is P (Pᵀ
   * infectious / Pᵀ people). Each argument is a number or a formula.
   *
   * @param away the part of the day spent away, from 0 to 1
   */
  public Model commuting(String name, Object infectious, Object people, Object away) {
    return new Model(
        content.with(
            new Definition.Commuting(
                unused(content, name),
                Formula.of(infectious, "the infectious commuters"),
                Formula.of(people, "the people who commute"),
                Formula.of(away, "the part of the day away"))));
  }

  /**
   * Names the flow before it. The name then reads as a compartment does, and holds the flow's sum
   * since t = 0; it is no part of the population. Several flows may share a name, and then add up.
   */
  public Model named(String name) {
    Flow last = lastFlow("named");
    if (last.name() != null) {
      throw Words.refusal(
          "The flow before is already named %s. For another name, use define(\"%s\", \"%1$s\").",
          last.name(), name);
    }
    if (!content.counters().contains(name)) {
      unused(content, name);
    } else if (content.isOnRoad(name) != content.isOnRoad(last.home())) {
      throw Words.refusal(
          "%s cannot count a flow on the roads and one in the field. Give each a name of its own.",
          name);
    }
    return withLastFlow(last.named(name));
  }

  /**
   * Makes the flow before it, which must be linear in its source, take an Erlang time of the same
   * mean: the source is passed in so many stages. Its name means their sum; arrivals and starts
   * enter the first, and other flows leave each alike.
   */
  public Model inStages(int stages) {
    Flow last = lastFlow("inStages");
    if (last.infection() || last.from() == null) {
      throw new IllegalArgumentException(
          "Only the wait to leave a compartment has stages, and the flow before is an infection or"
              + " an inflow. For a latent period add a compartment E, and give the flow out of that"
              + " the stages.");
    }
    return withLastFlow(last.inStages(Require.count(stages, 1, MOST_STAGES, "stages")));
  }

  private Flow lastFlow(String call) {
    Require.that(
        !content.flows().isEmpty(),
        call + " applies to the flow before it, and there is none. Add the flow first.");
    return content.flows().get(content.flows().size() - 1);
  }

  private Model withLastFlow(Flow changed) {
    return new Model(
        content.withFlows(content.flows().subList(0, content.flows().size() - 1)).with(changed));
  }

  /** Adds a flow that counts as new infections, for R0 and the other theory. */
  public Model infection(String from, String to, String rate) {
    return withFlow(content.holdingPeople(from), content.holdingPeople(to), rate, true);
  }

  /** As {@link #infection(String, String, String)}. */
  public Model infection(String from, String to, double rate) {
    return withFlow(content.holdingPeople(from), content.holdingPeople(to), rate, true);
  }

  /** Adds a flow between two compartments. */
  public Model flow(String from, String to, String rate) {
    return withFlow(content.holdingPeople(from), content.holdingPeople(to), rate, false);
  }

  /** As {@link #flow(String, String, String)}. */
  public Model flow(String from, String to, double rate) {
    return withFlow(content.holdingPeople(from), content.holdingPeople(to), rate, false);
  }

  /** Adds births or arrivals. */
  public Model inflow(String to, String rate) {
    return withFlow(null, content.holdingPeople(to), rate, false);
  }

  /** As {@link #inflow(String, String)}. */
  public Model inflow(String to, double rate) {
    return withFlow(null, content.holdingPeople(to), rate, false);
  }

  /** Adds deaths or removals. */
  public Model outflow(String from, String rate) {
    return withFlow(content.holdingPeople(from), null, rate, false);
  }

  /** As {@link #outflow(String, String)}. */
  public Model outflow(String from, double rate) {
    return withFlow(content.holdingPeople(from), null, rate, false);
  }

  /**
   * Lets a compartment move. Several ways of moving add up; on a point none has an effect. One on
   * the roads can be given a drift.
   */
  public Model move(String compartment, Dispersal dispersal) {
    Movement movement = Facades.open(dispersal);
    String name = movement.drifts() ? content.holdingPeople(compartment) : inField(compartment);
    return new Model(content.with(new ModelSpec.Move(name, movement)));
  }

  /** Defines {@code name} = J∗c for use in rates: infection at a distance. */
  public Model nearby(String name, String compartment, DispersalKernel kernel) {
    var near =
        new ModelSpec.Nearby(
            unused(content, name),
            Formula.parse(
                content.isState(String.valueOf(compartment)) && !content.isOnRoad(compartment)
                    ? compartment
                    : inField(compartment)),
            new KernelMixing(Facades.open(kernel)));
    return new Model(content.with(near));
  }

  /**
   * Adds the compartment T = {@code onRoad}, a density per length of road: T_t = (D T_s)_s + νc −
   * μT, with νc taken from each side of the road. The compartment c must diffuse.
   *
   * @param diffusivity D, a number or a formula
   * @param boarding ν, a number or a formula
   * @param leaving μ, a number or a formula
   */
  public Model road(
      String compartment, String onRoad, Object diffusivity, Object boarding, Object leaving) {
    var road =
        new ModelSpec.Road(
            inField(compartment),
            unused(content, onRoad),
            Formula.of(diffusivity, "the diffusivity of a road"),
            Formula.of(boarding, "the rate of boarding"),
            Formula.of(leaving, "the rate of leaving"));
    return new Model(content.with(road));
  }

  /**
   * The compartments in the order in which they were added, those on roads too; without groups,
   * stages or named flows.
   */
  public List<String> compartments() {
    return content.population();
  }

  private Model withFlow(
      @Nullable String from, @Nullable String to, Object rate, boolean infection) {
    if (from != null && from.equals(to)) {
      throw new IllegalArgumentException(
          "A flow from " + from + " to itself does nothing: name two compartments.");
    }
    if (from != null && to != null && content.isOnRoad(from) != content.isOnRoad(to)) {
      throw new IllegalArgumentException(
          "A flow cannot join " + from + " and " + to + ": only road(...) crosses to a road.");
    }
    var flow = new Flow(from, to, Formula.of(rate, "the rate of a flow"), infection);
    return new Model(content.with(flow));
  }

  private String inField(String compartment) {
    String name = content.holdingPeople(compartment);
    if (content.isOnRoad(name)) {
      throw new IllegalArgumentException(
          compartment + " lives on the roads, and moves only as road(...) says, or by a drift.");
    }
    return name;
  }

  private static String unused(ModelSpec model, String name) {
    if (model.isState(Parser.checkName(name, "compartment"))) {
      throw new IllegalArgumentException("The model already has " + name + ": use another name.");
    }
    return name;
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Latex(Equations.latex(content)));
  }

  /** Whether another model has the same compartments, flows and movement, in the same order. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Model that && Values.equal(content, that.content);
  }

  @Override
  public int hashCode() {
    return Objects.hash(content.compartments(), content.flows());
  }

  @Override
  public String toString() {
    return Equations.plain(content);
  }
}
