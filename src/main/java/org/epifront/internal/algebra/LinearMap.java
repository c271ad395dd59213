package org.epifront.internal.algebra;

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
}
