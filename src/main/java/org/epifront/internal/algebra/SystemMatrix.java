package org.epifront.internal.algebra;

import java.util.function.BiConsumer;

/**
 * The matrix of a linear system or an eigenproblem. One that is too full to store is known by its
 * action, and by a sparse approximation that affects only the number of iterations.
 */
public interface SystemMatrix extends LinearMap {
  /** Returns the matrix itself if it is sparse. */
  SparseMatrix approximation();

  @Override
  default int size() {
    return approximation().size();
  }

  /** Returns identityWeight·I + matrixWeight·this. */
  default SystemMatrix shifted(double identityWeight, double matrixWeight) {
    return of(
        approximation().shifted(identityWeight, matrixWeight),
        (vector, result) -> {
          apply(vector, result);
          for (int i = 0; i < result.length; i++) {
            result[i] = identityWeight * vector[i] + matrixWeight * result[i];
          }
        });
  }

  /** Takes the exact product as {@link #apply} gives it. */
  static SystemMatrix of(SparseMatrix approximation, BiConsumer<double[], double[]> product) {
    return new SystemMatrix() {
      @Override
      public SparseMatrix approximation() {
        return approximation;
      }

      @Override
      public void apply(double[] vector, double[] result) {
        product.accept(vector, result);
      }
    };
  }
}
