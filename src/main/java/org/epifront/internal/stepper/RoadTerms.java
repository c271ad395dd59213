package org.epifront.internal.stepper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.epifront.internal.algebra.DirectSolver;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.operator.RoadExchange;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.jspecify.annotations.Nullable;

/**
 * Diffusion along the roads, and their exchange with the field.
 *
 * <p>A fast road would set the step for the whole field. So its right side is multiplied by 1 − (1
 * − (1 − τL)⁻¹)⁴, found by direct solves, after the TASE operators of Bassenne, Fu and Mani (2021).
 * That bounds its eigenvalues by 4/τ, keeps mass and steady states, and alters a mode that decays
 * at the rate k by (τk)⁴.
 */
final class RoadTerms implements Transport {
  private static final int ORDER = 4;

  /** Keeps the tails of the solves above the subnormals, and far below the cut-off. */
  private static final double FLOOR = 1e-250;

  private final Discretisation problem;
  private final ModelSpec.Road road;
  private final Layout field;
  private final Layout line;
  private final int fieldIndex;
  private final int roadIndex;
  private final Clock clock;
  private final double growth;
  private final double margin;
  private final double fieldStiffness;
  private final double[] fieldTerm;
  private final double[] roadTerm;
  private final double[] travellers;
  private final double[] change;
  private final double[] remainder;
  private final double[] solved;
  private Coefficients now;

  private record Coefficients(
      SparseMatrix diffusion,
      RoadSides sides,
      @Nullable DirectSolver filter,
      double exchangeStiffness,
      double roadStiffness) {}

  /** The accuracy and the field's stiffness set τ. */
  RoadTerms(
      Discretisation problem,
      ModelSpec.Road road,
      Layout field,
      Layout line,
      Accuracy accuracy,
      double fieldStiffness) {
    this.problem = problem;
    this.road = road;
    this.field = field;
    this.line = line;
    this.fieldStiffness = fieldStiffness;
    growth = accuracy.growth();
    margin = 3 * Math.pow(accuracy.tolerance(), -1.0 / ORDER);
    Bindings bindings = problem.bindings();
    fieldIndex = bindings.model().indexOf(road.compartment());
    roadIndex = bindings.model().indexOf(road.onRoad());
    Stream<Formula> own = Stream.of(road.diffusivity(), road.boarding(), road.leaving());
    Stream<Formula> inField =
        problem.movements(road.compartment()).stream().flatMap(move -> move.formulas().stream());
    List<Expr> watched = Stream.concat(own, inField).map(bindings::expand).toList();
    clock = new Clock(bindings, watched);
    fieldTerm = new double[field.length];
    roadTerm = new double[line.length];
    travellers = new double[line.mesh.size()];
    change = travellers.clone();
    remainder = travellers.clone();
    solved = travellers.clone();
    now = coefficients(0);
  }

  private Coefficients coefficients(double time) {
    SparseMatrix diffusion = problem.local(road.onRoad(), time);
    RoadExchange exchange = problem.exchange(road, time);
    RoadSides sides = new RoadSides(exchange, field, line.mesh);
    double leaving = Arrays.stream(exchange.leaving()).max().orElse(0);
    double full = -2 * Arrays.stream(diffusion.values()).min().orElse(0);
    double cap = Math.max(fieldStiffness, margin * (growth + leaving));
    return new Coefficients(
        diffusion,
        sides,
        full > cap ? DirectSolver.analyse(diffusion).factor(1, -ORDER / cap) : null,
        sides.fastestDrain() + leaving,
        Math.min(full, cap) + leaving);
  }

  @Override
  public Expr term(Operands operands) {
    return operands.field(fieldTerm);
  }

  @Override
  public double stiffness() {
    return now.exchangeStiffness();
  }

  /** Gives the road's side, which is prepared along with the field's. */
  Transport onRoad() {
    return new Transport() {
      @Override
      public Expr term(Operands operands) {
        return operands.field(roadTerm);
      }

      @Override
      public void prepare(double[][] state, double time) {}

      @Override
      public double stiffness() {
        return now.roadStiffness();
      }
    };
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (clock.movedTo(time)) {
      now = coefficients(time);
    }
    line.gather(state[roadIndex], travellers);
    now.diffusion().apply(travellers, change);
    now.sides().exchange(state[fieldIndex], travellers, fieldTerm, change);
    DirectSolver filter = now.filter();
    if (filter != null) {
      tame(filter);
    }
    line.spread(change, roadTerm);
  }

  private void tame(DirectSolver filter) {
    System.arraycopy(change, 0, remainder, 0, change.length);
    for (int pass = 0; pass < ORDER; pass++) {
      for (int node = 0; node < solved.length; node++) {
        solved[node] = remainder[node] + FLOOR;
      }
      filter.solveInPlace(solved);
      for (int node = 0; node < solved.length; node++) {
        remainder[node] -= solved[node];
        change[node] = (pass == 0 ? 0 : change[node]) + solved[node];
      }
    }
  }
}
