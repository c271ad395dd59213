package org.epifront.internal.theory.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Currents;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * The steady states of a scenario along a parameter, on a grid refined until a coarser one agrees.
 *
 * @param names the engine's compartments whose means the states hold
 * @param branches each a run of states within the range
 * @param points where something happens, by ascending value of the parameter
 * @param error of the means, as a share of each compartment's largest
 */
public record Diagram(
    Bindings bindings,
    Range range,
    List<String> names,
    List<List<State>> branches,
    List<Point> points,
    double error) {
  /**
   * A steady state.
   *
   * @param stable whether the branch is, from here to its next state
   * @param kind what happens here; empty for most
   */
  public record State(double value, double[] means, boolean stable, String kind) {}

  /** A value of the parameter at which something happens. */
  public record Point(String kind, double value, double error) {}

  public static final List<String> KINDS =
      List.of(Node.FOLD, Node.THRESHOLD, Node.HOPF, Node.BRANCH_POINT);

  private static final double TARGET = 1e-4;
  private static final double DOUBTFUL = 0.02;
  private static final double REFINEMENT = 1.5;
  private static final int MOST_UNKNOWNS = 20_000;
  private static final int MOST_UNKNOWNS_UNASKED = 3000;

  /** The position of a point is found to this on one mesh. */
  private static final double LOCATED = 1e-8;

  public static Diagram of(ScenarioSpec typed, Range range) {
    TheoryDomain domain = SteadyEquations.domain(typed, range);
    try (Progress progress = Progress.start("Following the branches along " + range.name())) {
      if (!domain.habitat().isContinuous()) {
        return on(domain, range, Resolution.GIVEN);
      }
      return refined(domain, range, progress);
    }
  }

  private static Diagram refined(TheoryDomain domain, Range range, Progress progress) {
    boolean smooth =
        !domain.habitat().isMasked()
            && domain.varying().stream()
                .allMatch(expr -> Sampler.isPlainFormula(expr) && !expr.hasJumps());
    double growth = Math.pow(REFINEMENT, domain.habitat().dimension());
    Resolution grid = firstGrid(domain);
    List<Diagram> coarser = new ArrayList<>(List.of(on(domain, range, grid)));
    while (true) {
      Resolution before = grid;
      grid = finer(domain, grid);
      double unknowns = grid.cells() * coarser.get(0).names.size();
      progress.update(Math.min(1, unknowns / MOST_UNKNOWNS_UNASKED));
      Diagram plain = on(domain, range, grid);
      // Only a smooth medium on a monotone grid has an error that falls just as the square.
      double extrapolation =
          smooth && !grid.highOrder() ? 1 / (Math.pow(grid.nx() / (double) before.nx(), 2) - 1) : 0;
      Diagram fine = plain.checkedBy(coarser.get(0), extrapolation);
      // At a jump two grids can agree by luck, so a third is asked.
      boolean trusted = smooth || coarser.size() > 1;
      fine = smooth || !trusted ? fine : fine.checkedBy(coarser.get(1), 0);
      if ((trusted && fine.error <= TARGET) || unknowns * growth > MOST_UNKNOWNS_UNASKED) {
        if (!(fine.error <= DOUBTFUL)) {
          throw new ArithmeticException(
              "The branches did not converge: two grids, of up to %s cells, still differ. Use a smaller habitat or one period of it, or a narrower range."
                  .formatted(Words.number(grid.cells())));
        }
        return fine;
      }
      coarser.add(0, plain);
    }
  }

  private static Resolution finer(TheoryDomain domain, Resolution grid) {
    Box box = domain.habitat().box();
    return Resolution.of(
        domain.habitat(),
        box.width() / grid.nx() / REFINEMENT,
        box.height() / grid.ny() / REFINEMENT,
        grid.highOrder());
  }

  /** Resolves the coefficients, the kernels, and how far people diffuse while a flow acts. */
  private static Resolution firstGrid(TheoryDomain domain) {
    Discretisation probe = Scales.probe(domain.bindings());
    Scales scales = Scales.of(domain.bindings(), 1 / domain.pace(probe, probe.startWithoutSeeds()));
    HabitatSpec habitat = domain.habitat();
    double spacing =
        Math.min(
            habitat.spacingFor(habitat.isPlane() ? 100 : 20),
            Math.min(2 * scales.front(), 2 * scales.kernel()));
    for (Expr expr : domain.varying()) {
      spacing =
          Sampler.isPlainFormula(expr)
              ? Math.min(spacing, domain.bindings().features(expr).length() / 1.5)
              : spacing;
    }
    double layer = Currents.of(probe, domain.model().compartments(), 0, 0).layer();
    spacing =
        Math.max(
            Math.min(spacing, layer),
            habitat.spacingFor(MOST_UNKNOWNS_UNASKED / 2.5 / domain.model().compartments().size()));
    return Resolution.of(
        habitat, spacing, spacing, Double.isInfinite(layer) && spacing <= 3 * scales.front());
  }

  private static Diagram on(TheoryDomain domain, Range range, Resolution grid) {
    double unknowns = domain.habitat().shape().places(grid) * domain.model().compartments().size();
    if (unknowns > MOST_UNKNOWNS) {
      throw new IllegalStateException(
          "Branches are computed for up to %s compartments times places, and this scenario has %s. Use averaged(), or sweep finalState()."
              .formatted(Words.number(MOST_UNKNOWNS), Words.number(unknowns)));
    }
    SteadyEquations equations = new SteadyEquations(domain, range, grid);
    List<List<State>> branches = new ArrayList<>();
    for (BranchSearch.Curve curve : new BranchSearch(equations).curves()) {
      List<Node> inside = new ArrayList<>();
      for (int k = 0; k <= curve.nodes().size(); k++) {
        if (k < curve.nodes().size() && Range.holds(curve.nodes().get(k).position())) {
          inside.add(curve.nodes().get(k));
        } else {
          if (inside.size() > 1) {
            branches.add(
                StabilityScan.of(curve.corrector(), inside).stream()
                    .map(each -> state(equations, each))
                    .toList());
          }
          inside = new ArrayList<>();
        }
      }
    }
    return new Diagram(
        domain.bindings(),
        range,
        equations.names,
        branches,
        points(branches, range),
        100 * LOCATED);
  }

  private static State state(SteadyEquations equations, StabilityScan.Judged judged) {
    int places = equations.places();
    double[] point = judged.node().point();
    double[] means = new double[equations.names.size()];
    Arrays.setAll(
        means,
        c ->
            Math.max(
                0, equations.mesh().mean(Arrays.copyOfRange(point, c * places, (c + 1) * places))));
    return new State(
        equations.range.value(judged.node().position()),
        means,
        judged.stable(),
        judged.node().kind());
  }

  /** Two branches share the threshold at which they meet. */
  private static List<Point> points(List<List<State>> branches, Range range) {
    List<Point> points = new ArrayList<>();
    for (State state :
        branches.stream().flatMap(List::stream).filter(each -> !each.kind().isEmpty()).toList()) {
      double error = LOCATED * range.span(state.value());
      if (points.stream()
          .noneMatch(
              known ->
                  known.kind().equals(state.kind())
                      && Math.abs(known.value() - state.value()) < 100 * error)) {
        points.add(new Point(state.kind(), state.value(), error));
      }
    }
    points.sort(Comparator.comparingDouble(Point::value));
    return points;
  }

  /**
   * Takes its errors from the points, and from the states at the ends of the range, on another
   * grid.
   */
  private Diagram checkedBy(Diagram coarser, double extrapolation) {
    boolean alike =
        points.stream()
            .map(Point::kind)
            .toList()
            .equals(coarser.points.stream().map(Point::kind).toList());
    double worst = alike ? error : Double.POSITIVE_INFINITY;
    List<Point> checked = new ArrayList<>();
    for (int k = 0; alike && k < points.size(); k++) {
      Point own = points.get(k);
      double gap = Math.abs(own.value() - coarser.points.get(k).value());
      checked.add(
          new Point(
              own.kind(),
              own.value() + extrapolation * (own.value() - coarser.points.get(k).value()),
              Math.max(own.error(), gap)));
      worst = Math.max(worst, gap / range.span(own.value()));
    }
    double[] sizes = new double[names.size()];
    branches.stream()
        .flatMap(List::stream)
        .forEach(state -> Arrays.setAll(sizes, c -> Math.max(sizes[c], state.means()[c])));
    for (State end :
        branches.stream()
            .flatMap(List::stream)
            .filter(state -> state.value() == range.low() || state.value() == range.high())
            .toList()) {
      worst =
          Math.max(
              worst,
              coarser.branches.stream()
                  .flatMap(List::stream)
                  .filter(other -> other.value() == end.value())
                  .mapToDouble(
                      other ->
                          IntStream.range(0, sizes.length)
                              .mapToDouble(
                                  c ->
                                      Math.abs(other.means()[c] - end.means()[c])
                                          / (sizes[c]
                                              + 1e-9 * Vectors.largest(sizes)
                                              + Double.MIN_NORMAL))
                              .max()
                              .orElse(0))
                  .min()
                  .orElse(Double.POSITIVE_INFINITY));
    }
    return new Diagram(bindings, range, names, branches, checked, worst);
  }

  /** Lists the values at which one kind of thing happens, ascending. */
  public double[] valuesOf(String kind) {
    String wanted = known(kind);
    return points.stream()
        .filter(point -> point.kind().equals(wanted))
        .mapToDouble(Point::value)
        .toArray();
  }

  /** Gives a kind of point as it is spelt here, or says which there are. */
  public static String known(String kind) {
    return KINDS.stream()
        .filter(each -> each.equalsIgnoreCase(kind))
        .findFirst()
        .orElseThrow(() -> Words.unknown("kind of point", String.valueOf(kind), KINDS));
  }
}
