package org.epifront.internal.algebra;

import java.util.Arrays;
import java.util.function.BiConsumer;

/** A square matrix known by its action. */
public interface LinearMap {
  int size();

  /** Overwrites {@code result} with the product; the two arrays differ. */
  void apply(double[] vector, double[] result);

  /** Returns the product in a new array. */
  default double[] times(double[] vector) {
    double[] result = new double[size()];
    apply(vector, result);
    return result;
  }

  /** Gives diag(left) · map · diag(right), for one thread. */
  static LinearMap scaled(double[] left, LinearMap map, double[] right) {
    double[] between = new double[right.length];
    return of(
        left.length,
        (vector, result) -> {
          Arrays.setAll(between, i -> right[i] * vector[i]);
          map.apply(between, result);
          Arrays.setAll(result, i -> left[i] * result[i]);
        });
  }

  static LinearMap of(int size, BiConsumer<double[], double[]> product) {
    return new LinearMap() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public void apply(double[] vector, double[] result) {
        product.accept(vector, result);
      }
    };
  }
}
