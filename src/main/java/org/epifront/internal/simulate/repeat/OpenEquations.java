package org.epifront.internal.simulate.repeat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.compiler.PlaceProgram;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;

/**
 * The equations of a scenario on a point or a few places, compiled with some numbers left open. A
 * state holds each place's compartments side by side. It serves one thread.
 */
final class OpenEquations {
  private record CompiledMap(
      PlaceProgram source, Coupling coupling, double[] before, double[] after) {}

  private final Bindings bindings;
  private final Sampler sampler;
  private final List<String> open;
  private final int places;
  private final int compartments;
  private final OpenFormulas formulas;
  private final PlaceProgram reactions;
  private final List<CompiledMap> maps = new ArrayList<>();

  /** The compartments that move alike, and their matrix for the present numbers. */
  private final Map<List<Movement>, List<Integer>> movers = new LinkedHashMap<>();

  private final IdentityHashMap<List<Movement>, SparseMatrix> matrices = new IdentityHashMap<>();
  private final List<Expr> paces;
  private List<Expr> assembledFor = List.of();
  private final double[] field;
  private double[] numbers = new double[0];

  /** Takes whatever else will be {@link #compile}d. */
  OpenEquations(Bindings bindings, Sampler sampler, List<String> open, List<Expr> others) {
    this.bindings = bindings;
    this.sampler = sampler;
    this.open = open;
    List<String> names = bindings.model().compartments();
    places = sampler.mesh().size();
    compartments = names.size();
    field = new double[places];
    List<Expr> net = names.stream().map(bindings::reaction).toList();
    List<Expr> all = new ArrayList<>(others);
    all.addAll(net);
    bindings.nearby().forEach(near -> all.add(near.source().expr()));
    formulas = new OpenFormulas(sampler, bindings, open, all);
    reactions = formulas.compile(net);
    for (ModelSpec.Nearby near : bindings.nearby()) {
      maps.add(
          new CompiledMap(
              formulas.compile(List.of(near.source().expr())),
              near.mixing().on(bindings, sampler.mesh()),
              new double[places],
              new double[places]));
    }
    for (int c = 0; c < compartments; c++) {
      List<Movement> own =
          bindings.activeMovements(names.get(c)).stream().map(bindings::bound).toList();
      if (!own.isEmpty()) {
        movers.computeIfAbsent(own, first -> new ArrayList<>()).add(c);
      }
    }
    paces =
        movers.keySet().stream()
            .flatMap(List::stream)
            .flatMap(movement -> movement.coefficients().stream())
            .map(Formula::expr)
            .toList();
  }

  /** Whether every movement is a matrix that stays put between switches. */
  boolean movesByMatrices() {
    return paces.stream().noneMatch(pace -> pace.uses("t"::equals))
        && movers.keySet().stream()
            .flatMap(List::stream)
            .allMatch(movement -> movement.kernels().isEmpty());
  }

  PlaceProgram compile(List<Expr> results) {
    return formulas.compile(results);
  }

  void bind(double[] values, double time) {
    numbers = values;
    formulas.bind(values, time);
  }

  /** Puts the present numbers into a formula. */
  Expr closed(Expr formula) {
    return formula.substitute(
        name ->
            open.contains(name.name()) ? Expr.number(numbers[open.indexOf(name.name())]) : name);
  }

  /** Makes the matrices of movement those of a time, if they are not already. */
  void assemble(double time) {
    if (movers.isEmpty()) {
      return;
    }
    List<Expr> now = paces.stream().map(pace -> closed(bindings.at(pace, time))).toList();
    if (!now.equals(assembledFor)) {
      assembledFor = List.of();
      for (List<Movement> movements : movers.keySet()) {
        matrices.put(
            movements,
            Movement.matrix(
                movements, sampler, formula -> closed(bindings.at(formula.expr(), time))));
      }
      assembledFor = now;
    }
  }

  /** Evaluates a program at a state, for each place. */
  double[] read(PlaceProgram program, double[] state, double time, double[] results) {
    formulas.setTime(time);
    formulas.setCompartments(state);
    for (int k = 0; k < maps.size(); k++) {
      CompiledMap map = maps.get(k);
      map.coupling.apply(formulas.run(map.source, map.before), map.after);
      formulas.setMap(compartments + k, map.after);
    }
    return formulas.run(program, results);
  }

  void slope(double[] state, double time, double[] slope) {
    if (movers.isEmpty()) {
      read(reactions, state, time, slope);
      return;
    }
    // A program never writes a result that is 0.
    Arrays.fill(slope, 0);
    read(reactions, state, time, slope);
    for (var alike : movers.entrySet()) {
      SparseMatrix matrix = Objects.requireNonNull(matrices.get(alike.getKey()));
      for (int c : alike.getValue()) {
        for (int place = 0; place < places; place++) {
          field[place] = state[place * compartments + c];
        }
        for (int place = 0; place < places; place++) {
          slope[place * compartments + c] += matrix.rowProduct(place, field);
        }
      }
    }
  }
}
