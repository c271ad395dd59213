package org.epifront.internal.simulate.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.ResolventSum;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Currents;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.RoadExchange;
import org.jspecify.annotations.Nullable;

/**
 * Movement along the roads, and their exchange with the field.
 *
 * <p>A fast road would set the step for the whole field. So its right side is multiplied by 1 − Π(1
 * − (1 − τⱼL)⁻¹), over four τ, after the TASE operators of Bassenne, Fu and Mani (2021). That
 * bounds its eigenvalues by Σ1/τⱼ, keeps mass and steady states, and alters a mode that decays at
 * the rate k by Πτⱼk. In partial fractions it is four independent direct solves.
 */
final class RoadTerms implements Transport {
  /**
   * Each 1/τ as a share of the bound. Equal ones would err least, but have no partial fractions.
   */
  private static final double[] SHARES = {0.175, 0.225, 0.275, 0.325};

  private final Discretisation problem;
  private final ModelSpec.Road road;
  private final Layout field;
  private final Layout line;
  private final int fieldIndex;
  private final int roadIndex;
  private final TimeDependence clock;
  private final double growth;
  private final double margin;
  private final double fieldStiffness;
  private final double[] fieldTerm;
  private final double[] roadTerm;
  private final double[] fluxes;
  private final double[] beside;
  private Coefficients now;

  private record Coefficients(
      ScatteredRows diffusion,
      RoadSides sides,
      @Nullable ResolventSum filter,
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
    margin = 3 * Math.pow(accuracy.tolerance(), -1.0 / SHARES.length);
    Bindings bindings = problem.bindings();
    fieldIndex = bindings.model().indexOf(road.compartment());
    roadIndex = bindings.model().indexOf(road.onRoad());
    List<Formula> watched = new ArrayList<>(road.coefficients());
    problem.movements(road.compartment()).forEach(move -> watched.addAll(move.coefficients()));
    problem.movements(road.onRoad()).forEach(move -> watched.addAll(move.coefficients()));
    clock = new TimeDependence(bindings, watched);
    fieldTerm = new double[field.length];
    roadTerm = new double[line.length];
    fluxes = new double[line.length];
    beside = new double[line.length];
    now = coefficients(0);
  }

  private Coefficients coefficients(double time) {
    SparseMatrix diffusion = problem.local(road.onRoad(), time);
    RoadExchange exchange = problem.exchange(road, time);
    RoadSides sides = new RoadSides(exchange, field, line);
    double leaving = Arrays.stream(exchange.leaving()).max().orElse(0);
    double full =
        problem.bindings().drifts(List.of(road.onRoad()))
            ? Vectors.largest(diffusion.magnitudes(Vectors.ones(diffusion.size())))
            : -2 * Arrays.stream(diffusion.values()).min().orElse(0);
    // The filter would make waves grow that drift carries faster than diffusion damps them.
    double carried = 8 * Currents.of(problem, List.of(road.onRoad()), time, time).overtaking();
    double cap = Math.max(Math.max(fieldStiffness, carried), margin * (growth + leaving));
    return new Coefficients(
        ScatteredRows.of(
            line,
            entries ->
                diffusion.forEach(
                    (row, column, value) ->
                        entries.add(line.position(row), line.position(column), value))),
        sides,
        full > cap ? filter(diffusion, cap) : null,
        sides.fastestDrain() + leaving,
        Math.min(full, cap) + leaving);
  }

  private static ResolventSum filter(SparseMatrix diffusion, double bound) {
    double[] weights = new double[SHARES.length];
    Arrays.fill(weights, 1);
    for (int j = 0; j < SHARES.length; j++) {
      for (int i = 0; i < SHARES.length; i++) {
        weights[j] *= i == j ? 1 : SHARES[j] / (SHARES[j] - SHARES[i]);
      }
    }
    double[] scales = Arrays.stream(SHARES).map(share -> -1 / (share * bound)).toArray();
    return new ResolventSum(diffusion, scales, weights);
  }

  @Override
  public Expr term(Operands operands, int compartment) {
    return operands.field(fieldTerm);
  }

  @Override
  public double stiffness() {
    return now.exchangeStiffness();
  }

  /**
   * Gives the road's side. Its solves cannot be split, but other threads do the field meanwhile.
   */
  Transport onRoad() {
    return new Transport() {
      @Override
      public Expr term(Operands operands, int compartment) {
        return operands.field(roadTerm);
      }

      @Override
      public void before(int run, double[][] state) {
        if (run == 0) {
          diffuse(state[roadIndex]);
        }
      }

      @Override
      public boolean isSerial() {
        return true;
      }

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
    now.sides().fluxes(state[fieldIndex], state[roadIndex], beside, fluxes);
  }

  @Override
  public void before(int run, double[][] state) {
    now.sides().gain(run, fluxes, fieldTerm);
  }

  private void diffuse(double[] travellers) {
    for (int run = 0; run < line.runCount(); run++) {
      now.diffusion().apply(run, travellers, roadTerm);
    }
    for (int at = 0; at < roadTerm.length; at++) {
      roadTerm[at] -= fluxes[at];
    }
    ResolventSum filter = now.filter();
    if (filter != null) {
      filter.applyInPlace(roadTerm, line.position(0));
    }
  }
}
