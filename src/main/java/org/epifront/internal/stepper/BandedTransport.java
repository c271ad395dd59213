package org.epifront.internal.stepper;

import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.mesh.Graph;
import org.epifront.internal.mesh.Grid;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.operator.LocalMoves;
import org.epifront.internal.operator.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Movement;
import org.epifront.internal.text.Words;

/**
 * Any sparse matrix. Entries near the diagonal of a grid become bands that the loop reads; the
 * others, such as all of a network's, are summed just before it.
 */
final class BandedTransport implements Transport {
  private final Discretisation problem;
  private final int compartment;
  private final Layout layout;
  private final Clock clock;

  /** The one coefficient, if it varies in time but not in place; the matrix is then for 1. */
  private final List<Formula> factor;

  private final double[] scale = {1};
  private final int[] offsets;
  private final double[][] bands;
  private final double[] rowSums;
  private final double[] scattered;
  private ScatteredRows rest;
  private boolean hasRest;
  private boolean hasRowSums;
  private double stiffness;

  BandedTransport(
      Discretisation problem, int compartment, List<Movement> movements, Layout layout) {
    this.problem = problem;
    this.compartment = compartment;
    this.layout = layout;
    Bindings bindings = problem.bindings();
    List<Formula> formulas =
        movements.stream()
            .flatMap(movement -> movement.formulas().stream())
            .filter(formula -> !formula.expr().is(0))
            .distinct()
            .toList();
    clock = new Clock(bindings, formulas.stream().map(bindings::expand).toList());
    boolean scaled =
        !clock.isStill()
            && formulas.size() == 1
            && !bindings.onPlace(bindings.expand(formulas.get(0)));
    factor = scaled ? formulas : List.of();
    SparseMatrix matrix =
        scaled
            ? LocalMoves.of(
                problem.samplerOf(name()),
                movements,
                f -> f.expr().is(0) ? Calculus.ZERO : Calculus.ONE)
            : problem.local(name(), 0);
    offsets = offsetsOf(matrix);
    bands = new double[offsets.length][layout.length];
    rowSums = new double[offsets.length > 0 ? layout.length : 0];
    rest = split(matrix);
    hasRest |= !clock.isStill();
    hasRowSums |= !clock.isStill() && offsets.length > 0;
    scattered = new double[hasRest ? layout.length : 0];
  }

  private String name() {
    return problem.model().compartments().get(compartment);
  }

  private int[] offsetsOf(SparseMatrix matrix) {
    if (layout.mesh instanceof Graph graph) {
      return graph.isTree() ? new int[] {-1, 1} : new int[0];
    }
    int reach = Layout.MARGIN;
    int up = ((Grid) layout.mesh).dimension() == 2 ? reach : 0;
    boolean[] used = new boolean[2 * (up * layout.stride + reach) + 1];
    int middle = used.length / 2;
    matrix.forEach(
        (row, column, value) -> {
          int offset = layout.position(column) - layout.position(row);
          if (Math.abs(offset) <= middle
              && Math.floorMod(offset + reach, layout.stride) <= 2 * reach) {
            used[middle + offset] = offset != 0;
          }
        });
    return IntStream.rangeClosed(-middle, middle).filter(k -> used[middle + k]).toArray();
  }

  /** Fills the bands, and returns what is left, by position. */
  private ScatteredRows split(SparseMatrix matrix) {
    for (double[] band : bands) {
      Arrays.fill(band, 0);
    }
    ScatteredRows.Builder others =
        new ScatteredRows.Builder(layout, offsets.length == 0 ? matrix.values().length : 0);
    stiffness = 0;
    for (int row = 0; row < matrix.size(); row++) {
      int here = layout.position(row);
      double sum = 0;
      double size = 0;
      double diagonal = 0;
      double far = 0;
      for (int k = matrix.rowStart()[row]; k < matrix.rowStart()[row + 1]; k++) {
        int there = layout.position(matrix.columns()[k]);
        double value = matrix.values()[k];
        int band = Arrays.binarySearch(offsets, there - here);
        sum += value;
        size += Math.abs(value);
        diagonal += there == here ? value : 0;
        if (band >= 0) {
          bands[band][here] = value;
        } else if (there != here || offsets.length == 0) {
          others.add(here, there, value);
          far += value;
          hasRest = true;
        }
      }
      if (offsets.length > 0) {
        others.add(here, here, -far);
        rowSums[here] = Math.abs(sum) < 1e-14 * size ? 0 : sum;
        hasRowSums |= rowSums[here] != 0;
      }
      // What leaves a place bounds a graph's eigenvalues; what enters a hub would overstate them.
      stiffness = Math.max(stiffness, layout.mesh instanceof Graph ? -2 * diagonal : size);
    }
    return others.build();
  }

  @Override
  public Expr term(Operands operands) {
    Expr sum = hasRest ? operands.field(scattered) : Calculus.ZERO;
    for (int k = 0; k < offsets.length; k++) {
      Expr difference = subtract(operands.neighbour(offsets[k]), operands.self());
      sum = add(sum, multiply(operands.field(bands[k]), difference));
    }
    if (hasRowSums) {
      sum = add(sum, multiply(operands.field(rowSums), operands.self()));
    }
    return factor.isEmpty() ? sum : multiply(operands.scalar(scale), sum);
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (!clock.movedTo(time)) {
      return;
    }
    if (factor.isEmpty()) {
      rest = split(problem.local(name(), time));
      Arrays.fill(scattered, 0);
      return;
    }
    scale[0] = problem.bindings().valueAt(problem.bindings().expand(factor.get(0)), time);
    if (!(scale[0] >= 0 && Double.isFinite(scale[0]))) {
      throw Sampler.invalid(
          "The rate of movement " + Words.quote(factor.get(0).text()),
          scale[0],
          "t = " + Words.number(time));
    }
  }

  @Override
  public void prepareRun(double[] values, int run) {
    if (hasRest) {
      rest.apply(run, values, scattered);
    }
  }

  @Override
  public boolean isLocal() {
    return !hasRest;
  }

  @Override
  public double stiffness() {
    return scale[0] * stiffness;
  }
}
