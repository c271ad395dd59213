package org.epifront.internal.theory.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Tilt;

/**
 * A sparse matrix plus couplings too wide to store.
 *
 * @param near the whole, with each such coupling replaced by a local likeness
 */
public record BlockOperator(SparseMatrix sparse, List<Term> wide, SparseMatrix near) {
  /** A coupling, as the block that starts at a row and a column. */
  record Term(int row, int column, LinearMap map, Supplier<LinearMap> transpose, double weight) {
    Term times(double factor) {
      return new Term(row, column, map, transpose, weight * factor);
    }

    Term transposed() {
      return new Term(/* row= */ column, /* column= */ row, transpose.get(), () -> map, weight);
    }

    void addTo(double[] result, double[] vector) {
      double[] product = map.times(Arrays.copyOfRange(vector, column, column + map.size()));
      for (int i = 0; i < product.length; i++) {
        result[row + i] += weight * product[i];
      }
    }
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
        wide.add(
            new Term(
                row,
                column,
                LinearMap.scaled(after, coupling, before),
                () -> LinearMap.scaled(before, coupling.transposed(), after),
                1));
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
    wide.forEach(term -> terms.add(term.times(weight)));
    other.wide.forEach(term -> terms.add(term.times(otherWeight)));
    SparseMatrix sum = sparse.combine(weight, other.sparse, otherWeight);
    return new BlockOperator(
        sum, terms, terms.isEmpty() ? sum : near.combine(weight, other.near, otherWeight));
  }

  public static BlockOperator of(SparseMatrix matrix) {
    return new BlockOperator(matrix, List.of(), matrix);
  }

  public BlockOperator transposed() {
    return wide.isEmpty()
        ? of(sparse.transpose())
        : new BlockOperator(
            sparse.transpose(), wide.stream().map(Term::transposed).toList(), near.transpose());
  }

  public SystemMatrix exact() {
    if (wide.isEmpty()) {
      return sparse;
    }
    return SystemMatrix.of(
        near,
        (vector, result) -> {
          sparse.apply(vector, result);
          wide.forEach(term -> term.addTo(result, vector));
        });
  }

  /** Gives the operator that acts on what is true of one person, as this does on densities. */
  public SystemMatrix adjoint(double[] volumes) {
    double[] inverse = Arrays.stream(volumes).map(volume -> 1 / volume).toArray();
    SystemMatrix transposed = transposed().exact();
    SparseMatrix approximation = transposed.approximation().scaled(inverse, volumes);
    return wide.isEmpty()
        ? approximation
        : SystemMatrix.of(approximation, LinearMap.scaled(inverse, transposed, volumes)::apply);
  }

  /** Gives the rows and columns of some unknowns, which ascend. */
  public SystemMatrix restricted(int[] kept) {
    if (kept.length == near.size()) {
      return exact();
    }
    int[] position = Vectors.filled(near.size(), -1);
    IntStream.range(0, kept.length).forEach(k -> position[kept[k]] = k);
    SparseMatrix.Builder entries = new SparseMatrix.Builder(kept.length);
    near.forEach(
        (row, column, value) -> {
          if (position[row] >= 0 && position[column] >= 0) {
            entries.add(position[row], position[column], value);
          }
        });
    return wide.isEmpty()
        ? entries.build()
        : SystemMatrix.of(
            entries.build(),
            (vector, result) ->
                System.arraycopy(
                    Vectors.pick(times(Vectors.spread(vector, kept, near.size())), kept),
                    0,
                    result,
                    0,
                    kept.length));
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
