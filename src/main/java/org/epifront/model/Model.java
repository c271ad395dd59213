package org.epifront.model;

import java.util.List;
import java.util.Objects;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Parser;
import org.epifront.internal.space.operator.KernelMixing;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Values;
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

  private Model(ModelSpec content) {
    super(content);
  }

  /** Starts a model with these compartments and no flows. */
  public static Model of(String... compartments) {
    if (compartments == null || compartments.length == 0) {
      throw new IllegalArgumentException(
          "A model needs compartments, as in Model.of(\"S\", \"I\").");
    }
    ModelSpec model = new ModelSpec(List.of(), List.of(), List.of(), List.of(), List.of());
    for (String name : compartments) {
      model = model.withCompartment(unused(model, name));
    }
    return new Model(model);
  }

  /** Adds a flow that counts as new infections, for R0 and the other theory. */
  public Model infection(String from, String to, String rate) {
    return withFlow(content.known(from), content.known(to), rate, true);
  }

  /** As {@link #infection(String, String, String)}. */
  public Model infection(String from, String to, double rate) {
    return withFlow(content.known(from), content.known(to), rate, true);
  }

  /** Adds a flow between two compartments. */
  public Model flow(String from, String to, String rate) {
    return withFlow(content.known(from), content.known(to), rate, false);
  }

  /** As {@link #flow(String, String, String)}. */
  public Model flow(String from, String to, double rate) {
    return withFlow(content.known(from), content.known(to), rate, false);
  }

  /** Adds births or arrivals. */
  public Model inflow(String to, String rate) {
    return withFlow(null, content.known(to), rate, false);
  }

  /** As {@link #inflow(String, String)}. */
  public Model inflow(String to, double rate) {
    return withFlow(null, content.known(to), rate, false);
  }

  /** Adds deaths or removals. */
  public Model outflow(String from, String rate) {
    return withFlow(content.known(from), null, rate, false);
  }

  /** As {@link #outflow(String, String)}. */
  public Model outflow(String from, double rate) {
    return withFlow(content.known(from), null, rate, false);
  }

  /** Lets a compartment move. Several ways of moving add up; on a point none has an effect. */
  public Model move(String compartment, Dispersal dispersal) {
    return new Model(
        content.with(new ModelSpec.Move(inField(compartment), Facades.open(dispersal))));
  }

  /** Defines {@code name} = J∗c for use in rates: infection at a distance. */
  public Model nearby(String name, String compartment, DispersalKernel kernel) {
    var near =
        new ModelSpec.Nearby(
            unused(content, name),
            Formula.parse(inField(compartment)),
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

  /** The compartments in the order in which they were added, those on roads too. */
  public List<String> compartments() {
    return content.compartments();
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
    if (content.isOnRoad(content.known(compartment))) {
      throw new IllegalArgumentException(
          compartment + " lives on the roads, and moves only as road(...) says.");
    }
    return compartment;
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
