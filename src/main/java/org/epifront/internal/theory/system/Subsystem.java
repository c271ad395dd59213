package org.epifront.internal.theory.system;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.Newton;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.CouplingChain;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.RoadExchange;
import org.epifront.internal.support.NameList;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Some compartments on a mesh, as one vector of unknowns, one compartment after another. */
public final class Subsystem {
  public final Discretisation problem;
  public final List<String> names;
  private final ModelSpec model;
  private final Bindings bindings;
  private final double time;
  private final int[] offsets;
  private final SparseMatrix local;

  public Subsystem(Discretisation problem, List<String> names) {
    this(problem, names, 0);
  }

  /** Takes the time at which to read the movement. */
  public Subsystem(Discretisation problem, List<String> names, double time) {
    this.problem = problem;
    this.names = NameList.of(names);
    this.time = time;
    model = problem.model();
    bindings = problem.bindings();
    offsets = new int[names.size() + 1];
    for (int c = 0; c < names.size(); c++) {
      offsets[c + 1] = offsets[c] + problem.meshOf(names.get(c)).size();
    }
    local = names.size() == 1 ? problem.local(names.get(0), time) : joined();
  }

  public int size() {
    return offsets[names.size()];
  }

  public int offset(String compartment) {
    return offsets[names.indexOf(compartment)];
  }

  /** Gives the volume of each unknown's place. */
  public double[] volumes() {
    return names.stream()
        .map(problem::meshOf)
        .flatMapToDouble(mesh -> IntStream.range(0, mesh.size()).mapToDouble(mesh::volume))
        .toArray();
  }

  public double[] pack(double[][] state) {
    double[] vector = new double[size()];
    for (String name : names) {
      double[] values = state[model.indexOf(name)];
      System.arraycopy(values, 0, vector, offset(name), values.length);
    }
    return vector;
  }

  /** Gives one compartment's values out of a vector. */
  public double[] part(double[] vector, String compartment) {
    int index = names.indexOf(compartment);
    return Arrays.copyOfRange(vector, offsets[index], offsets[index + 1]);
  }

  /** Gives a state with these compartments from a vector, and the others from a background. */
  public double[][] unpack(double[] vector, double[][] background) {
    double[][] state = background.clone();
    for (int c = 0; c < names.size(); c++) {
      state[model.indexOf(names.get(c))] = Arrays.copyOfRange(vector, offsets[c], offsets[c + 1]);
    }
    return state;
  }

  /** Gives all movement, the exchange with roads included. */
  public BlockOperator transport(Tilt tilt) {
    BlockOperator whole = BlockOperator.of(tilt.applyTo(local, problem.mesh()));
    for (String name : names) {
      for (Movement movement : problem.movements(name)) {
        Coupling coupling = movement.coupling(problem.samplerOf(name)).orElse(null);
        if (coupling != null) {
          coupling.setTime(time);
          BlockOperator.Builder builder = new BlockOperator.Builder(size());
          double[] ones = Vectors.ones(coupling.size());
          builder.add(offset(name), offset(name), ones, coupling, ones, tilt);
          whole = whole.combine(1, builder.build(), 1);
        }
      }
    }
    return whole;
  }

  /** Differentiates an expression per compartment with respect to the unknowns, at a state. */
  public BlockOperator slopes(
      Function<String, Expr> expressions, Map<String, double[]> state, Tilt tilt) {
    return assembled(
        name -> bindings.slopes(expressions.apply(name), names::contains), state, tilt);
  }

  /** Gives the operator whose rows hold each compartment's slopes, at a state and a time. */
  public BlockOperator assembled(
      Function<String, List<Slope>> slopes, Map<String, double[]> state, Tilt tilt, double at) {
    return assembled(
        name ->
            slopes.apply(name).stream()
                .map(slope -> slope.with(factor -> bindings.at(factor, at)))
                .toList(),
        state,
        tilt);
  }

  /** The same for slopes that do not depend on time. */
  public BlockOperator assembled(
      Function<String, List<Slope>> slopes, Map<String, double[]> state, Tilt tilt) {
    BlockOperator.Builder builder = new BlockOperator.Builder(size());
    Function<String, StateSampler> samplers = problem.at(state);
    for (String name : names) {
      StateSampler sampler = samplers.apply(name);
      for (Slope slope : slopes.apply(name)) {
        addSlope(builder, name, slope, finite(name, slope.outer(), sampler), sampler, tilt);
      }
    }
    return builder.build();
  }

  /** Adds a slope, whose outer factor is given by place, to a compartment's rows. */
  public void addSlope(
      BlockOperator.Builder builder,
      String compartment,
      Slope slope,
      double[] outer,
      StateSampler state,
      Tilt tilt) {
    int row = offset(compartment);
    int column = offset(slope.compartment());
    if (Vectors.largest(outer) == 0) {
      return;
    }
    List<Slope.Link> links = slope.links();
    if (!links.isEmpty()) {
      Coupling coupling = problem.coupling(links.get(0).mixing());
      for (int k = 1; k < links.size(); k++) {
        double[] middle = finite(compartment, links.get(k - 1).inner(), state);
        if (Vectors.largest(middle) == 0) {
          return;
        }
        coupling = new CouplingChain(coupling, middle, problem.coupling(links.get(k).mixing()));
      }
      builder.add(
          row,
          column,
          outer,
          coupling,
          finite(compartment, links.get(links.size() - 1).inner(), state),
          tilt);
      return;
    }
    for (int place = 0; place < outer.length; place++) {
      builder.entries.add(row + place, column + place, outer[place]);
    }
  }

  /** Gives each unknown the largest value of its compartment in some vectors, or a floor, or 1. */
  public double[] scales(double floor, double[]... vectors) {
    double[] scales = new double[size()];
    for (int c = 0; c < names.size(); c++) {
      double own = floor;
      for (double[] vector : vectors) {
        own = Arrays.stream(vector, offsets[c], offsets[c + 1]).reduce(own, Math::max);
      }
      Arrays.fill(scales, offsets[c], offsets[c + 1], own > 0 ? own : 1);
    }
    return scales;
  }

  /** Follows these compartments to rest, with the others held as they are. */
  public double[][] steadyState(double[][] start, double pace) {
    return steadyState(start, pace, newton -> newton);
  }

  public double[][] steadyState(double[][] start, double pace, UnaryOperator<Newton> settings) {
    BlockOperator transport = transport(Tilt.NONE);
    double[] vector = pack(start);
    double[] scales = scales(1e-3 * States.largest(vector), vector);
    Newton newton =
        new Newton(
            u -> rates(transport, u, start),
            u -> jacobian(transport, unpack(u, start)).exact(),
            scales);
    return unpack(settings.apply(newton).steadyState(vector, 0.3 / pace, true), start);
  }

  /**
   * Gives the steady state, or null if it depends on the way there, as a final size does. The
   * search keeps to that way only roughly, so it is then run again with other steps.
   */
  public double @Nullable [][] certainRest(double[][] start, double pace) {
    double[][] rest = steadyState(start, pace);
    double floor = 1e-2 * States.largest(pack(rest));
    // Over so short a way the rates are linear.
    if (isLinear() || States.distance(start, rest, floor) < 1e-5 || !hasStoppedFlow(rest, pace)) {
      return rest;
    }
    return States.distance(steadyState(start, 2.7 * pace), rest, floor) > 3e-7 ? null : rest;
  }

  /** The end of a linear system is set by its conserved totals, which the search keeps. */
  private boolean isLinear() {
    return names.stream()
        .flatMap(name -> bindings.slopes(bindings.reaction(name), names::contains).stream())
        .noneMatch(slope -> bindings.unmixed(slope.whole()).uses(names::contains));
  }

  /** While every flow runs everywhere, no compartment keeps a record of the past. */
  private boolean hasStoppedFlow(double[][] rest, double pace) {
    Map<String, double[]> named = problem.named(rest, 0);
    double least = 1e-8 * pace * States.largest(pack(rest));
    return bindings.flows().stream()
        .anyMatch(
            flow ->
                Arrays.stream(problem.rate(flow, named, 0)).anyMatch(r -> Math.abs(r) <= least));
  }

  public BlockOperator jacobian(BlockOperator transport, double[][] state) {
    return transport.combine(1, slopes(bindings::reaction, problem.named(state, 0), Tilt.NONE), 1);
  }

  public double[] rates(BlockOperator transport, double[] vector, double[][] background) {
    double[] rates = transport.times(vector);
    Map<String, double[]> state = problem.named(unpack(vector, background), 0);
    for (String name : names) {
      double[] reaction = problem.samplerOf(name).sample(bindings.reaction(name), state);
      for (int place = 0, row = offset(name); place < reaction.length; place++) {
        rates[row + place] += reaction[place];
      }
    }
    return rates;
  }

  private double[] finite(String compartment, Expr slope, StateSampler state) {
    double[] values = new Slopes(bindings).sample(slope, state);
    for (int place = 0; place < values.length; place++) {
      if (!Double.isFinite(values[place])) {
        throw notLinear(
            bindings.expansion().typedName(compartment),
            problem.meshOf(compartment).describe(place));
      }
    }
    return values;
  }

  public static IllegalStateException notLinear(String compartment, String where) {
    return new IllegalStateException(
        "The rates of "
            + Words.quote(compartment)
            + " have no finite derivative at "
            + where
            + ", as with a root of I at I = 0, so they cannot be linearised. Simulate instead.");
  }

  private SparseMatrix joined() {
    SparseMatrix.Builder entries = new SparseMatrix.Builder(size());
    for (String name : names) {
      int offset = offset(name);
      problem
          .local(name, time)
          .forEach((row, column, value) -> entries.add(offset + row, offset + column, value));
    }
    for (ModelSpec.Road road : model.roads()) {
      if (names.contains(road.compartment())) {
        addExchange(entries, road);
      }
    }
    return entries.build();
  }

  private void addExchange(SparseMatrix.Entries entries, ModelSpec.Road road) {
    RoadExchange exchange = problem.exchange(road, time);
    Mesh roads = problem.meshOf(road.onRoad());
    int field = offset(road.compartment());
    for (int node = 0; node < roads.size(); node++) {
      Footprint footprint = exchange.footprints()[node];
      int traveller = offset(road.onRoad()) + node;
      entries.add(traveller, traveller, -exchange.leaving()[node]);
      for (int a = 0; a < footprint.places().length; a++) {
        int cell = field + footprint.places()[a];
        double share =
            footprint.weights()[a]
                * roads.volume(node)
                / problem.mesh().volume(footprint.places()[a]);
        entries.add(traveller, cell, exchange.boarding()[node] * footprint.weights()[a]);
        entries.add(cell, traveller, share * exchange.leaving()[node]);
        for (int b = 0; b < footprint.places().length; b++) {
          entries.add(
              cell,
              field + footprint.places()[b],
              -share * exchange.boarding()[node] * footprint.weights()[b]);
        }
      }
    }
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }
}
