package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.movement.Diffusion;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A scenario on one mesh. A state is an array of values per compartment, in the model's order. One
 * thread at a time may use it.
 */
public final class Discretisation {
  private final Bindings bindings;
  private final Resolution resolution;
  private final Sampler field;
  private final @Nullable Sampler roads;
  private final @Nullable RoadMesh roadMesh;
  private final Map<String, Reading> readings = new ConcurrentHashMap<>();
  private final Map<Mixing, Coupling> couplings = new HashMap<>();

  public Discretisation(Bindings bindings, Resolution resolution) {
    Suitability.check(bindings);
    this.bindings = bindings;
    this.resolution = resolution;
    field = new Sampler(bindings, bindings.mesh(resolution));
    RoadMesh roadMesh = model().roads().isEmpty() ? null : new RoadMesh((Grid) field.mesh());
    roads = roadMesh == null ? null : new Sampler(bindings, roadMesh);
    this.roadMesh = roadMesh;
    checkShares();
  }

  private Discretisation(Discretisation before, Bindings bindings) {
    Suitability.check(bindings);
    this.bindings = bindings;
    resolution = before.resolution;
    field = before.field.in(bindings);
    roads = before.roads == null ? null : before.roads.in(bindings);
    roadMesh = before.roadMesh;
    checkShares();
  }

  /** Gives the same meshes with other values, as after an event. */
  public Discretisation with(Bindings other) {
    return new Discretisation(this, other);
  }

  private void checkShares() {
    for (Formula away : bindings.expansion().shares()) {
      Expr share = bindings.expand(away);
      // One that depends on the compartments cannot be known beforehand.
      boolean known =
          !share.uses(
              name ->
                  !bindings.onPlace(new Expr.Var(name)) && !bindings.onTime(new Expr.Var(name)));
      for (double time : known ? bindings.stepsOf(share) : new double[0]) {
        for (double value : field.sample(bindings.at(share, time))) {
          if (!(value >= 0 && value <= 1)) {
            throw Words.refusal(
                "The part of the day that commuters are away, %s, is %s. Give a share from 0 to 1,"
                    + " such as 1 / 3.",
                Words.quote(away.text()), value);
          }
        }
      }
    }
  }

  public Bindings bindings() {
    return bindings;
  }

  public ModelSpec model() {
    return bindings.model();
  }

  public Resolution resolution() {
    return resolution;
  }

  /** Gives the mesh of the compartments that are not on roads. */
  public Mesh mesh() {
    return field.mesh();
  }

  public Mesh meshOf(String compartment) {
    return samplerOf(compartment).mesh();
  }

  /** Gives what a user's name stands for in a result. */
  public Reading reading(String name) {
    return readings.computeIfAbsent(
        Require.value(name, "compartment"), key -> Reading.of(bindings, key));
  }

  /** Gives the mesh on which a user's name is read. */
  public Mesh meshOfResult(String name) {
    return reading(name).samplerIn(this).mesh();
  }

  /** Gives, for each compartment, what samples many expressions on its mesh at one state. */
  public Function<String, StateSampler> at(Map<String, double[]> state) {
    StateSampler inField = new StateSampler(field, state);
    StateSampler onRoads = roads == null ? inField : new StateSampler(roads, state);
    return compartment -> model().isOnRoad(compartment) ? onRoads : inField;
  }

  /** Counts the people that some compartments of a state have at each place of the field. */
  public double[] people(double[][] state, List<String> names) {
    double[] people = new double[mesh().size()];
    names.forEach(
        name -> Vectors.addScaled(people, 1, meshOf(name).inField(state[model().indexOf(name)])));
    Arrays.setAll(people, place -> people[place] * mesh().volume(place));
    return people;
  }

  public Sampler samplerOf(String compartment) {
    return model().isOnRoad(compartment) ? Objects.requireNonNull(roads) : field;
  }

  public List<String> warnings() {
    return roadMesh == null ? List.of() : roadMesh.warnings();
  }

  /**
   * Lists how a compartment moves here: not at all on a point, and with its own diffusion along a
   * road.
   */
  public List<Movement> movements(String compartment) {
    List<Movement> all = new ArrayList<>(bindings.movements(compartment));
    for (ModelSpec.Road road : model().roads()) {
      if (road.onRoad().equals(compartment)) {
        all.add(new Diffusion(road.diffusivity(), Formula.parse("0"), road.diffusivity()));
      }
    }
    return bindings.drifts(List.of(compartment))
        ? all.stream().map(movement -> movement.among(all)).toList()
        : all.stream().filter(movement -> !movement.drifts()).toList();
  }

  /** Assembles a compartment's movements, but for those that have a coupling. */
  public SparseMatrix local(String compartment, double time) {
    return Movement.matrix(
        movements(compartment), samplerOf(compartment), formula -> bindings.at(formula, time));
  }

  public RoadExchange exchange(ModelSpec.Road road, double time) {
    return RoadExchange.of(
        bindings, Objects.requireNonNull(roadMesh), samplerOf(road.onRoad()), road, time);
  }

  public Coupling coupling(Mixing mixing) {
    return couplings.computeIfAbsent(mixing, key -> key.on(bindings, mesh()));
  }

  public Frame frame(String title, double time, double[][] state, String featured) {
    List<String> names = model().compartments();
    return new Frame(
        title, bindings, time, names, names.stream().map(this::meshOf).toList(), state, featured);
  }

  /** Gives the state at time 0, seeds included. */
  public double[][] start() {
    double[][] state = startWithoutSeeds();
    for (ScenarioSpec.Seed seed : bindings.scenario().seeds()) {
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
      return place == null ? mesh.seed(seed.point()) : mesh.footprint(place);
    } catch (IllegalArgumentException misplaced) {
      boolean otherKind =
          place == null && seed.point().length != (bindings.habitat().isPlane() ? 2 : 1);
      throw Words.refusal(
          "The seed of %s does not fit this habitat. %s%s",
          seed.compartment(),
          String.valueOf(misplaced.getMessage()),
          otherKind
              ? " Seeds carry over with on(...): add them after it, or drop them with"
                  + " withoutSeeds()."
              : "");
    }
  }

  public double[][] startWithoutSeeds() {
    List<String> names = model().compartments();
    double[][] state = new double[names.size()][];
    for (int c = 0; c < state.length; c++) {
      String name = names.get(c);
      Expr start = bindings.start(c);
      state[c] = samplerOf(name).nonNegative(start, "The start of " + name);
      if (bindings.onPlace(start) && Sampler.isPlainFormula(start)) {
        state[c] = meshOf(name).placeStart(start, state[c]);
      }
    }
    return state;
  }

  /** Refuses a state in which a rate is not finite, or a start at which a flow runs backwards. */
  public void checkRates(double[][] state, double time) {
    Map<String, double[]> named = named(state, time);
    StateSampler shared = new StateSampler(field, named);
    for (Flow flow : bindings.flows()) {
      String from = flow.from();
      String home = flow.home();
      double[] rate =
          roads == null
              ? shared.sample(bindings.at(flow.rate().expr(), time))
              : rate(flow, named, time);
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

  /** Samples a flow's rate, on the mesh of the compartments that it joins. */
  public double[] rate(Flow flow, Map<String, double[]> named, double time) {
    Map<String, double[]> visible = named;
    if (roads != null) {
      visible = new HashMap<>();
      for (String name : flow.rate().expr().names()) {
        if (model().isOnRoad(name) == model().isOnRoad(flow.home())) {
          visible.computeIfAbsent(name, named::get);
        }
      }
    }
    return samplerOf(flow.home()).sample(bindings.at(flow.rate().expr(), time), visible);
  }

  /** Names a state's compartments, and lets each map's source stand in for it. */
  public Map<String, double[]> namedUnmixed(double[][] state, double time) {
    return named(state, time, false);
  }

  private Map<String, double[]> named(double[][] state, double time, boolean mixed) {
    Map<String, double[]> named = new HashMap<>();
    for (int c = 0; c < state.length; c++) {
      named.put(model().compartments().get(c), state[c]);
    }
    for (ModelSpec.Nearby near : bindings.nearby()) {
      double[] source = field.sample(bindings.at(near.source().expr(), time), named);
      named.put(near.name(), mixed ? coupling(near.mixing()).times(source) : source);
    }
    return named;
  }

  /** Names a state's compartments, and adds the maps of them that rates may use. */
  public Map<String, double[]> named(double[][] state, double time) {
    return named(state, time, true);
  }
}
