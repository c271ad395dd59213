package org.epifront.internal.theory.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Tilt;

/**
 * A sparse matrix plus couplings too wide to store.
 *
 * @param near the whole, with each such coupling replaced by a local likeness
 */
public record BlockOperator(SparseMatrix sparse, List<Term> wide, SparseMatrix near) {
  /** Adds a coupling's part of a product to the result. */
  interface Term {
    void addTo(double[] result, double[] vector, double weight);
  }

  /** Collects the parts of an operator. */
  public static final class Builder {
    final SparseMatrix.Builder entries;
    private final SparseMatrix.Builder likeness;
    private final List<Term> wide = new ArrayList<>();

    public Builder(int size) {
      entries = new SparseMatrix.Builder(size);
      likeness = new SparseMatrix.Builder(size);
    }

    /** Adds after × coupling(before × u), as the block that starts at a row and a column. */
    void add(int row, int column, double[] after, Coupling coupling, double[] before, Tilt tilt) {
      boolean sparse = coupling.isSparse(tilt);
      SparseMatrix.Builder into = sparse ? entries : likeness;
      coupling.addEntries(
          tilt, (i, j, value) -> into.add(row + i, column + j, after[i] * value * before[j]));
      if (!sparse) {
        double[] in = new double[before.length];
        double[] out = new double[before.length];
        wide.add(
            (result, vector, weight) -> {
              Arrays.setAll(in, i -> before[i] * vector[column + i]);
              coupling.apply(in, out);
              for (int i = 0; i < out.length; i++) {
                result[row + i] += weight * after[i] * out[i];
              }
            });
      }
    }

    public BlockOperator build() {
      SparseMatrix sparse = entries.build();
      return new BlockOperator(
          sparse, wide, wide.isEmpty() ? sparse : sparse.combine(1, likeness.build(), 1));
    }
  }

  /** Gives weight × this + otherWeight × other. */
  public BlockOperator combine(double weight, BlockOperator other, double otherWeight) {
    List<Term> terms = new ArrayList<>();
    wide.forEach(term -> terms.add((result, vector, w) -> term.addTo(result, vector, w * weight)));
    other.wide.forEach(
        term -> terms.add((result, vector, w) -> term.addTo(result, vector, w * otherWeight)));
    SparseMatrix sum = sparse.combine(weight, other.sparse, otherWeight);
    return new BlockOperator(
        sum, terms, terms.isEmpty() ? sum : near.combine(weight, other.near, otherWeight));
  }

  public SystemMatrix exact() {
    if (wide.isEmpty()) {
      return sparse;
    }
    return SystemMatrix.of(
        near,
        (vector, result) -> {
          sparse.apply(vector, result);
          wide.forEach(term -> term.addTo(result, vector, 1));
        });
  }

  public double[] times(double[] vector) {
    return exact().times(vector);
  }

  public double[] solve(double[] rightSide) {
    return new LinearSolver(exact()).solve(rightSide);
  }

  /** Marks the unknowns that the positive ones of a start can reach. */
  public boolean[] reachable(double[] start) {
    SparseMatrix outgoing = near.transpose();
    boolean[] reached = new boolean[start.length];
    int[] queue = new int[start.length];
    int count = 0;
    for (int i = 0; i < start.length; i++) {
      if (start[i] > 0) {
        reached[i] = true;
        queue[count++] = i;
      }
    }
    for (int next = 0; next < count; next++) {
      for (int k = outgoing.rowStart()[queue[next]];
          k < outgoing.rowStart()[queue[next] + 1];
          k++) {
        int target = outgoing.columns()[k];
        if (outgoing.values()[k] > 0 && !reached[target]) {
          reached[target] = true;
          queue[count++] = target;
        }
      }
    }
    return reached;
  }
}
