package org.epifront.internal.space.operator;

import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;

/** One coupling after another, with a factor by place between them: outer(middle × inner(u)). */
public final class CouplingChain implements Coupling {
  /** A product has about the square of its factors' entries in a row, so few are worth storing. */
  private static final int MOST_PRODUCTS = 50_000;

  private final Coupling outer;
  private final double[] middle;
  private final Coupling inner;
  private final double[] between;

  public CouplingChain(Coupling outer, double[] middle, Coupling inner) {
    this.outer = outer;
    this.middle = middle;
    this.inner = inner;
    between = new double[middle.length];
  }

  @Override
  public int size() {
    return middle.length;
  }

  @Override
  public void apply(double[] vector, double[] result) {
    inner.apply(vector, between);
    for (int place = 0; place < between.length; place++) {
      between[place] *= middle[place];
    }
    outer.apply(between, result);
  }

  @Override
  public boolean isSparse(Tilt tilt) {
    if (!tilt.isNone() || !outer.isSparse(tilt) || !inner.isSparse(tilt)) {
      return !tilt.isNone();
    }
    int[] lengths = new int[size()];
    inner.addEntries(tilt, (row, column, value) -> lengths[row]++);
    long[] products = {0};
    outer.addEntries(tilt, (row, column, value) -> products[0] += lengths[column]);
    return products[0] <= MOST_PRODUCTS + 10L * size();
  }

  @Override
  public void addEntries(Tilt tilt, Entries entries) {
    if (!isSparse(tilt)) {
      liken(entries);
      return;
    }
    SparseMatrix.Builder builder = new SparseMatrix.Builder(size());
    inner.addEntries(tilt, builder);
    SparseMatrix first = builder.build();
    outer.addEntries(
        tilt,
        (row, via, value) -> {
          for (int k = first.rowStart()[via]; k < first.rowStart()[via + 1]; k++) {
            entries.add(row, first.columns()[k], value * middle[via] * first.values()[k]);
          }
        });
  }

  /** Takes the mean of each coupling alone with the other lumped, which joins the same places. */
  private void liken(Entries entries) {
    double[] arriving = inner.times(Vectors.ones(size()));
    double[] met = outer.times(middle);
    outer.addEntries(
        Tilt.NONE,
        (row, column, value) ->
            entries.add(row, column, value * middle[column] * arriving[column] / 2));
    inner.addEntries(
        Tilt.NONE, (row, column, value) -> entries.add(row, column, met[row] * value / 2));
  }

  @Override
  public LinearMap transposed() {
    LinearMap first = outer.transposed();
    LinearMap second = LinearMap.scaled(Vectors.ones(size()), inner.transposed(), middle);
    return LinearMap.of(size(), (vector, result) -> second.apply(first.times(vector), result));
  }
}
