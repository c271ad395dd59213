package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.NarrowStart;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec.Kind;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Meshes;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Convolution;
import org.epifront.internal.space.operator.JumpOperator;
import org.epifront.internal.space.operator.LocalMoves;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.RoadExchange;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A scenario on one mesh. A state is an array of values per compartment, in the model's order. One
 * thread at a time may use it.
 */
public final class Discretisation {
  private final Bindings bindings;
  private final Meshes.Resolution resolution;
  private final Sampler field;
  private final @Nullable Sampler roads;

  public Discretisation(Bindings bindings, Meshes.Resolution resolution) {
    Suitability.check(bindings);
    this.bindings = bindings;
    this.resolution = resolution;
    field = new Sampler(bindings, Meshes.of(bindings, resolution));
    roads =
        model().roads().isEmpty() ? null : new Sampler(bindings, new RoadMesh((Grid) field.mesh()));
  }

  public Bindings bindings() {
    return bindings;
  }

  public ModelSpec model() {
    return bindings.model();
  }

  public Meshes.Resolution resolution() {
    return resolution;
  }

  /** Gives the mesh of the compartments that are not on roads. */
  public Mesh mesh() {
    return field.mesh();
  }

  public Mesh meshOf(String compartment) {
    return samplerOf(compartment).mesh();
  }

  public Sampler samplerOf(String compartment) {
    return model().isOnRoad(compartment) ? Objects.requireNonNull(roads) : field;
  }

  public List<String> warnings() {
    return roads == null ? List.of() : ((RoadMesh) roads.mesh()).warnings();
  }

  /** Lists how a compartment moves here: not at all on a point, and by diffusion along a road. */
  public List<Movement> movements(String compartment) {
    if (bindings.habitat().kind() == Kind.POINT) {
      return List.of();
    }
    List<Movement> all = new ArrayList<>(model().movementsOf(compartment));
    for (ModelSpec.Road road : model().roads()) {
      if (road.onRoad().equals(compartment)) {
        all.add(new Movement.Diffusion(road.diffusivity(), Formula.parse("0"), road.diffusivity()));
      }
    }
    return all;
  }

  /** Assembles a compartment's diffusion and travel. */
  public SparseMatrix local(String compartment, double time) {
    return LocalMoves.of(
        samplerOf(compartment), movements(compartment), formula -> at(formula, time));
  }

  public RoadExchange exchange(ModelSpec.Road road, double time) {
    return RoadExchange.of(samplerOf(road.onRoad()), road, time);
  }

  /** Makes J∗u over the habitat; on a point that is u itself. */
  public Convolution convolution(KernelSpec kernel) {
    return Convolution.of(mesh(), bindings, kernel);
  }

  public JumpOperator jumping(Movement.Jumps jumps) {
    return new JumpOperator(field, jumps, convolution(jumps.kernel()));
  }

  /** Gives the state at time 0, seeds included. */
  public double[][] start() {
    double[][] state = startWithoutSeeds();
    for (ScenarioSpec.Seed seed : bindings.problem().seeds()) {
      String what = "The seed of " + seed.compartment();
      double amount = bindings.constant(seed.amount(), "the amount of a seed");
      if (amount < 0) {
        throw Sampler.invalid(what, amount, "");
      }
      Mesh mesh = meshOf(seed.compartment());
      footprint(mesh, seed).add(mesh, state[model().indexOf(seed.compartment())], amount);
    }
    return state;
  }

  private Footprint footprint(Mesh mesh, ScenarioSpec.Seed seed) {
    String place = seed.place();
    try {
      return place == null ? Footprint.ofSeed(mesh, seed.point()) : Footprint.at(mesh, place);
    } catch (IllegalArgumentException misplaced) {
      boolean otherKind =
          place == null && seed.point().length != (bindings.habitat().isPlane() ? 2 : 1);
      throw new IllegalArgumentException(
          "The seed of %s does not fit this habitat. %s%s"
              .formatted(
                  seed.compartment(),
                  misplaced.getMessage(),
                  otherKind ? " Seeds carry over with on(...), so add them after it." : ""));
    }
  }

  public double[][] startWithoutSeeds() {
    List<String> names = model().compartments();
    double[][] state = new double[names.size()][];
    for (int c = 0; c < state.length; c++) {
      String name = names.get(c);
      double[] means = samplerOf(name).nonNegative(bindings.start(c), "The start of " + name);
      state[c] = NarrowStart.placed(samplerOf(name), bindings.start(c), means);
    }
    return state;
  }

  /** Refuses a state in which a rate is not finite, or a start at which a flow runs backwards. */
  public void checkRates(double[][] state, double time) {
    Map<String, double[]> named = named(state);
    for (int k = 0; k < bindings.rates().size(); k++) {
      ModelSpec.Transition flow = model().transitions().get(k);
      String from = flow.from();
      String home = Objects.requireNonNull(from == null ? flow.to() : from);
      double[] rate = rate(k, named, time);
      double[] source = state[model().indexOf(home)];
      int worst = -1;
      for (int place = 0; place < rate.length; place++) {
        boolean backwards = from != null && time == 0 && rate[place] < 0;
        boolean bad =
            (from == null || source[place] > 0) && (backwards || !Double.isFinite(rate[place]));
        // The first bad place is often far out in a tail, where the value looks like rounding.
        if (bad && (worst < 0 || rate[place] < rate[worst])) {
          worst = place;
        }
      }
      if (worst >= 0) {
        throw Sampler.invalid(
            "The rate " + Words.quote(flow.rate().text()),
            rate[worst],
            meshOf(home).describe(worst) + ", t = " + Words.number(time));
      }
    }
  }

  /** Samples one transition's rate, on the mesh of the compartments that it joins. */
  public double[] rate(int transition, Map<String, double[]> named, double time) {
    ModelSpec.Transition flow = model().transitions().get(transition);
    String home = Objects.requireNonNull(flow.from() == null ? flow.to() : flow.from());
    Map<String, double[]> visible = new HashMap<>(named);
    visible.keySet().removeIf(name -> model().isOnRoad(name) != model().isOnRoad(home));
    return samplerOf(home).sample(bindings.at(bindings.rates().get(transition), time), visible);
  }

  /** Names a state's compartments, and lets each stand in for its convolutions. */
  public Map<String, double[]> namedWithoutSmoothing(double[][] state) {
    Map<String, double[]> named = new HashMap<>();
    for (int c = 0; c < state.length; c++) {
      named.put(model().compartments().get(c), state[c]);
    }
    model()
        .nearby()
        .forEach(near -> named.put(near.name(), state[model().indexOf(near.compartment())]));
    return named;
  }

  /** Names a state's compartments, and adds the convolutions that rates may use. */
  public Map<String, double[]> named(double[][] state) {
    Map<String, double[]> named = namedWithoutSmoothing(state);
    for (ModelSpec.Nearby near : model().nearby()) {
      double[] smoothed = new double[mesh().size()];
      convolution(near.kernel()).apply(state[model().indexOf(near.compartment())], smoothed);
      named.put(near.name(), smoothed);
    }
    return named;
  }

  private Expr at(Formula formula, double time) {
    return bindings.at(bindings.expand(formula), time);
  }
}
