package org.epifront.internal.simulate.transport;

import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.Transport;
import org.jspecify.annotations.Nullable;

/** Movement by a matrix: its bands are read in the loop, and its rest is summed just before. */
final class MatrixTransport implements Transport {
  private final ScatteredProducts products;
  private final Layout layout;
  private final TimeDependence clock;
  private final @Nullable DoubleUnaryOperator factor;
  private final @Nullable DoubleFunction<Consumer<Entries>> entriesAt;
  private final double[] scale = {1};

  /** The loop reads this one's arrays, so later matrices are copied into them. */
  private final BandedMatrix first;

  private BandedMatrix now;

  private MatrixTransport(
      BandedMatrix matrix,
      Layout layout,
      TimeDependence clock,
      @Nullable DoubleUnaryOperator factor,
      @Nullable DoubleFunction<Consumer<Entries>> entriesAt) {
    this.layout = layout;
    this.clock = clock;
    this.factor = factor;
    this.entriesAt = clock.isStill() ? null : entriesAt;
    products = new ScatteredProducts(layout, matrix.swept());
    first = matrix;
    now = matrix;
    scale[0] = factor == null ? 1 : factor.applyAsDouble(0);
  }

  /** Assembles the matrix again whenever a coefficient has changed. */
  static Transport of(
      DoubleFunction<Consumer<Entries>> entriesAt, Layout layout, TimeDependence clock) {
    BandedMatrix matrix = BandedMatrix.of(layout, entriesAt.apply(0));
    return new MatrixTransport(
        clock.isStill() ? matrix.forManyProducts() : matrix, layout, clock, null, entriesAt);
  }

  /** Multiplies a matrix, which it never changes, by a function of time. */
  static Transport scaled(
      BandedMatrix matrix, DoubleUnaryOperator factor, Layout layout, TimeDependence clock) {
    return new MatrixTransport(matrix, layout, clock, factor, null);
  }

  @Override
  public Expr term(Operands operands, int compartment) {
    Expr here = operands.compartment(compartment);
    Expr sum = Calculus.ZERO;
    if (entriesAt != null || !first.rest().isEmpty()) {
      sum = operands.field(products.add(compartment));
    }
    for (int k = 0; k < first.offsets().length; k++) {
      Expr difference = subtract(operands.neighbour(compartment, first.offsets()[k]), here);
      sum = add(sum, multiply(operands.field(first.bands()[k]), difference));
    }
    if (entriesAt != null || Arrays.stream(first.rowSums()).anyMatch(value -> value != 0)) {
      sum = add(sum, multiply(operands.field(first.rowSums()), here));
    }
    return factor == null ? sum : multiply(operands.scalar(scale), sum);
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (factor != null && clock.movedTo(time)) {
      scale[0] = factor.applyAsDouble(time);
    } else if (entriesAt != null && clock.movedTo(time)) {
      now = BandedMatrix.of(layout, entriesAt.apply(time), first.offsets());
      for (int k = 0; k < first.bands().length; k++) {
        System.arraycopy(now.bands()[k], 0, first.bands()[k], 0, layout.length);
      }
      System.arraycopy(now.rowSums(), 0, first.rowSums(), 0, layout.length);
      products.clear();
    }
  }

  @Override
  public List<Consumer<double[][]>> tasks() {
    return products.tasks(() -> now.rest());
  }

  @Override
  public void before(int run, double[][] state) {
    products.update(now.rest(), run, state);
  }

  @Override
  public boolean isLocal() {
    return clock.isStill() && !isCostly();
  }

  @Override
  public boolean isCostly() {
    return !now.rest().isEmpty();
  }

  @Override
  public double stiffness() {
    return scale[0] * now.stiffness();
  }
}
