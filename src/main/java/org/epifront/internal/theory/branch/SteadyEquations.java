package org.epifront.internal.theory.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.jspecify.annotations.Nullable;

/**
 * The rates on one mesh, as a function of the state and of a parameter's position in its range. The
 * unknowns leave out the compartments on which nothing depends, which may fill for ever.
 */
final class SteadyEquations {
  /** The scenario at one position. */
  final class Instance {
    final TheoryDomain domain;
    final Discretisation problem;
    final Subsystem system;
    private final BlockOperator transport;
    private final double[][] start;

    private Instance(double position) {
      domain = middle.with(middle.bindings().scenario().with(VARIED, range.value(position)));
      problem = first.with(domain.bindings());
      system = new Subsystem(problem, names);
      transport = system.transport(Tilt.NONE);
      start = recovered(domain, problem);
    }

    double[] rates(double[] u) {
      return system.rates(transport, u, start);
    }

    BlockOperator jacobian(double[] u) {
      return system.jacobian(transport, system.unpack(u, start));
    }

    BlockOperator transport() {
      return transport;
    }

    /** Gives the start with nobody infected, whose totals every steady state keeps. */
    double[][] start() {
      return start;
    }
  }

  /** What the varied parameter is made to stand for, so that its groups are written out once. */
  private static final String VARIED = "the varied parameter";

  private static final int REMEMBERED = 4;

  final Range range;
  final List<String> names;
  final double pace;

  /** By unknown: whether it stays zero once it is, so that a branch may lack it. */
  final boolean[] multiplying;

  private final TheoryDomain middle;
  private final Discretisation first;
  private final Map<Double, Instance> recent = new LinkedHashMap<>(16, 0.75f, true);

  SteadyEquations(TheoryDomain middle, Range range, Resolution grid) {
    this.middle = middle;
    this.range = range;
    first = middle.on(grid);
    Set<String> read = middle.bindings().readByRates();
    List<String> invaders =
        middle.bindings().infected().multiplying().stream().filter(read::contains).toList();
    names = middle.model().compartments().stream().filter(read::contains).toList();
    if (names.isEmpty()) {
      throw new IllegalStateException(
          "No rate depends on a compartment, so there are no branches. Add flows to the model.");
    }
    Instance centre = at(0.5);
    pace = middle.pace(centre.problem, centre.start);
    multiplying = new boolean[centre.system.size()];
    for (String name : invaders) {
      Arrays.fill(
          multiplying, centre.system.offset(name), centre.system.offset(name) + places(), true);
    }
  }

  /** Binds a scenario with the parameter at the middle of its range. */
  static TheoryDomain domain(ScenarioSpec typed, Range range) {
    Bindings bindings =
        Bindings.of(
            typed
                .with(range.name(), new Expr.Var(VARIED))
                .with(VARIED, range.value(0.5))
                .withoutUnusedValues());
    TheoryDomain domain =
        TheoryDomain.withoutCounters(bindings, false)
            .withoutSeasons(
                "A branch of steady states", "Give the rates their means, or sweep simulations.");
    if (!domain.model().roads().isEmpty()) {
      throw new IllegalStateException(
          "Branches are not computed with roads. Use critical(...), or sweep finalState().");
    }
    Bindings moved = bindings.with(bindings.scenario().with(VARIED, range.value(0.6)));
    if (bindings.habitat().masks().stream()
        .anyMatch(mask -> !bindings.expand(mask).equals(moved.expand(mask)))) {
      throw Words.refusal(
          "A branch keeps one grid, and %s changes the habitat's outline. Use critical(...), or"
              + " sweep finalState().",
          range.name());
    }
    return domain;
  }

  Mesh mesh() {
    return first.mesh();
  }

  int places() {
    return mesh().size();
  }

  Instance at(double position) {
    Instance instance = recent.get(position);
    if (instance == null) {
      instance = new Instance(position);
      recent.put(position, instance);
      if (recent.size() > REMEMBERED) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return instance;
  }

  /**
   * Counts those infected at the start among the susceptibles from whom they came. Where people
   * move they are shared out over the habitat, so that a seed leaves no bump.
   */
  private double[][] recovered(TheoryDomain domain, Discretisation problem) {
    double[][] start = problem.start();
    double[][] cured = domain.cured(start);
    Mesh mesh = problem.mesh();
    boolean mixes = mesh.habitat().isContinuous() || !domain.model().moves().isEmpty();
    for (String name : domain.infected()) {
      double[] cases = start[domain.model().indexOf(name)];
      String source = mesh.total(cases) > 0 ? source(domain, name, new HashSet<>()) : null;
      if (source != null) {
        double[] susceptible = cured[domain.model().indexOf(source)];
        double total = mesh.total(susceptible);
        boolean shared = mixes && total > 0;
        Vectors.addScaled(
            susceptible, shared ? mesh.total(cases) / total : 1, shared ? susceptible : cases);
      }
    }
    return cured;
  }

  /** Goes back along the flows to the first healthy compartment; null for a reservoir. */
  private static @Nullable String source(TheoryDomain domain, String name, Set<String> seen) {
    if (!domain.isInfected(name)) {
      return name;
    }
    return domain.bindings().flowsOf(name).stream()
        .filter(flow -> name.equals(flow.to()) && flow.from() != null)
        .sorted(Comparator.comparing(flow -> !flow.infection()))
        .filter(flow -> seen.add(flow.home()))
        .map(flow -> source(domain, flow.home(), seen))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Marks the unknowns that a state has, or fills; the others are zero all along its branch. */
  BitSet support(double[] u, double position) {
    Instance at = at(position);
    double[] rates = at.rates(u);
    double[] sources = new double[u.length];
    Arrays.setAll(sources, i -> multiplying[i] && (u[i] > 0 || rates[i] > 0) ? 1 : 0);
    // Among the healthy at full strength, so that no way of spreading is hidden by an empty place.
    double[] full = u.clone();
    double some = 1e-3 * Vectors.largest(u);
    Arrays.setAll(full, i -> multiplying[i] ? 0 : Math.max(u[i], some));
    int[] invaders = IntStream.range(0, u.length).filter(i -> multiplying[i]).toArray();
    BitSet support = new BitSet();
    support.set(0, u.length);
    if (invaders.length > 0) {
      boolean[] reached =
          BlockOperator.of(at.jacobian(full).restricted(invaders).approximation())
              .reachable(Vectors.pick(sources, invaders));
      IntStream.range(0, invaders.length).forEach(k -> support.set(invaders[k], reached[k]));
    }
    return support;
  }
}
