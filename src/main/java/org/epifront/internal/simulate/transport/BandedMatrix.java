package org.epifront.internal.simulate.transport;

import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.loop.ErrorFloors;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/**
 * The matrix of any local movements, shared by the compartments that move alike. Entries near the
 * diagonal of a grid become bands that the loop reads; the others are the rest.
 */
final class BandedMatrix {
  private final Bindings bindings;
  private final Sampler sampler;
  private final Layout layout;
  private final List<Movement> movements;
  private final TimeDependence clock;

  /** The one coefficient, if it varies in time but not in place; the matrix is then for 1. */
  private final List<Formula> factor;

  private final double[] scale = {1};
  private final int[] offsets;
  private final double[][] bands;
  private final double[] rowSums;

  private ScatteredRows rest;
  private final boolean hasRest;
  private boolean hasRowSums;
  private double stiffness;

  BandedMatrix(Bindings bindings, Sampler sampler, List<Movement> movements, Layout layout) {
    this.sampler = sampler;
    this.layout = layout;
    this.movements = movements;
    this.bindings = bindings;
    List<Formula> formulas =
        movements.stream()
            .flatMap(movement -> movement.coefficients().stream())
            .filter(formula -> !formula.expr().is(0))
            .distinct()
            .toList();
    clock = new TimeDependence(bindings, formulas.stream().map(bindings::expand).toList());
    boolean scaled =
        !clock.isStill()
            && formulas.size() == 1
            && !bindings.onPlace(bindings.expand(formulas.get(0)));
    factor = scaled ? formulas : List.of();
    Consumer<Entries> matrix =
        scaled ? entries(f -> f.expr().is(0) ? Calculus.ZERO : Calculus.ONE) : entriesAt(0);
    offsets = offsetsOf(matrix);
    bands = new double[offsets.length][layout.length];
    rowSums = new double[layout.length];
    rest = split(matrix);
    hasRest = !rest.isEmpty() || !clock.isStill();
    hasRowSums |= !clock.isStill();
  }

  private Consumer<Entries> entriesAt(double time) {
    return entries(formula -> bindings.at(formula, time));
  }

  /** A graph's edges are quicker to list twice than to sort into a matrix. */
  private Consumer<Entries> entries(Function<Formula, Expr> meaning) {

    return layout.mesh.habitat().isContinuous()
        ? Movement.matrix(movements, sampler, meaning)::forEach
        : entries -> movements.forEach(movement -> movement.addEntries(sampler, meaning, entries));
  }

  private int[] offsetsOf(Consumer<Entries> matrix) {
    if (layout.mesh.habitat().dimension() == 0) {
      return new int[0];
    }
    int reach = Layout.MARGIN;
    int up = layout.mesh.habitat().isPlane() ? reach : 0;
    boolean[] used = new boolean[2 * (up * layout.stride + reach) + 1];
    int middle = used.length / 2;
    matrix.accept(
        (row, column, value) -> {
          int offset = layout.position(column) - layout.position(row);
          if (Math.abs(offset) <= middle
              && Math.floorMod(offset + reach, layout.stride) <= 2 * reach) {
            used[middle + offset] = offset != 0;
          }
        });
    return IntStream.rangeClosed(-middle, middle).filter(k -> used[middle + k]).toArray();
  }

  /**
   * Fills the bands, and returns what is left. Bands act on differences from the cell itself, which
   * leaves the cell the sum of its row, less what is scattered.
   */
  private ScatteredRows split(Consumer<Entries> matrix) {
    for (double[] band : bands) {
      Arrays.fill(band, 0);
    }
    Arrays.fill(rowSums, 0);
    // What leaves a place bounds a graph's eigenvalues; what enters a hub would overstate them.
    boolean graph = !layout.mesh.habitat().isContinuous();
    double[] sizes = new double[layout.length];
    int[] lengths = new int[layout.length];
    matrix.accept(
        (row, column, value) -> {
          int here = layout.position(row);
          int band = band(row, column);
          if (row == column || band >= 0) {
            rowSums[here] += value;
          } else if (value != 0) {
            lengths[here]++;
          }
          if (band >= 0) {
            bands[band][here] += value;
          }
          if (row == column || !graph) {
            sizes[here] += graph ? -2 * value : Math.abs(value);
          }
        });
    stiffness = ErrorFloors.largest(sizes, 0, sizes.length);
    for (int k = 0; k < rowSums.length; k++) {
      rowSums[k] = Math.abs(rowSums[k]) < 1e-14 * sizes[k] ? 0 : rowSums[k];
      hasRowSums |= rowSums[k] != 0;
    }
    return ScatteredRows.of(
        layout,
        lengths,
        scatter ->
            matrix.accept(
                (row, column, value) -> {
                  if (row != column && value != 0 && band(row, column) < 0) {
                    scatter.add(layout.position(row), layout.position(column), value);
                  }
                }));
  }

  private int band(int row, int column) {
    return offsets.length == 0
        ? -1
        : Arrays.binarySearch(offsets, layout.position(column) - layout.position(row));
  }

  /** Gives a compartment's term, from an array that will hold the product with the rest. */
  Expr term(Operands operands, int compartment, double[] scattered) {
    Expr sum = hasRest ? operands.field(scattered) : Calculus.ZERO;
    for (int k = 0; k < offsets.length; k++) {
      Expr difference =
          subtract(operands.neighbour(compartment, offsets[k]), operands.compartment(compartment));
      sum = add(sum, multiply(operands.field(bands[k]), difference));
    }
    if (hasRowSums) {
      sum = add(sum, multiply(operands.field(rowSums), operands.compartment(compartment)));
    }
    return factor.isEmpty() ? sum : multiply(operands.scalar(scale), sum);
  }

  void setTime(double time) {
    if (!clock.movedTo(time)) {
      return;
    }
    if (factor.isEmpty()) {
      rest = split(entriesAt(time));

      return;
    }
    Formula rate = factor.get(0);
    scale[0] = bindings.nonNegative(rate, time, "The rate of movement " + Words.quote(rate.text()));
  }

  /** Whether there is a rest, or may be at another time. */
  boolean hasRest() {
    return hasRest;
  }

  ScatteredRows rest() {
    return rest;
  }

  double stiffness() {
    return scale[0] * stiffness;
  }
}
