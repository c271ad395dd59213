package org.epifront.internal.algebra.eigen;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;

/** An orthonormal basis of a vector and its images under a map, and the map within it. */
public final class Arnoldi {
  private final UnaryOperator<double[]> map;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();

  /** The map returns a new array, and the start is not zero. */
  public Arnoldi(UnaryOperator<double[]> map, double[] start) {
    this.map = map;
    double[] unit = start.clone();
    Vectors.divide(unit, Vectors.norm(unit));
    basis.add(unit);
  }

  public int size() {
    return columns.size();
  }

  /** Whether the map leads nowhere new, so that the eigenvalues within the basis are its own. */
  public boolean isComplete() {
    return basis.size() == columns.size();
  }

  public void extend() {
    Progress.checkStop();
    double[] image = map.apply(basis.get(size()));
    double length = Vectors.norm(image);
    double[] column = new double[basis.size() + 1];
    // The second pass removes what rounding left of the first.
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < basis.size(); k++) {
        double share = Vectors.dot(basis.get(k), image);
        column[k] += share;
        Vectors.addScaled(image, -share, basis.get(k));
      }
    }
    double rest = Vectors.norm(image);
    if (rest > 1e-13 * length && basis.size() < image.length) {
      column[basis.size()] = rest;
      Vectors.divide(image, rest);
      basis.add(image);
    }
    columns.add(column);
  }

  /** Gives the map within the basis. */
  public DMatrixRMaj projection() {
    DMatrixRMaj small = new DMatrixRMaj(size(), size());
    for (int j = 0; j < size(); j++) {
      for (int i = 0; i < Math.min(size(), j + 2); i++) {
        small.set(i, j, columns.get(j)[i]);
      }
    }
    return small;
  }

  /** Lists the eigenvalues of a small matrix, the rightmost first. */
  public static List<Complex_F64> eigenvalues(DMatrixRMaj small) {
    List<Complex_F64> values = SearchSpace.eigenvalues(small);
    if (values.isEmpty()) {
      throw new ArithmeticException(
          "The QR iteration for the eigenvalues of "
              + small.numRows
              + " unknowns did not converge.");
    }
    return values;
  }

  /** Gives the unit coordinates of the vector of a real eigenvalue, by inverse iteration. */
  public double[] coordinates(double value) {
    DMatrixRMaj shifted = projection();
    for (int k = 0; k < size(); k++) {
      shifted.add(k, k, -value * (1 + 1e-13));
    }
    var solver = LinearSolverFactory_DDRM.lu(size());
    solver.setA(shifted);
    DMatrixRMaj vector = new DMatrixRMaj(size(), 1);
    vector.set(0, 1);
    for (int pass = 0; pass < 2; pass++) {
      solver.solve(vector.copy(), vector);
      Vectors.divide(vector.data, Vectors.norm(vector.data));
    }
    return vector.data;
  }

  /** Gives the length of the part of a vector's image that lies outside the basis. */
  public double residual(double[] coordinates) {
    return Math.abs(columns.get(size() - 1)[size()] * coordinates[size() - 1]);
  }

  public double[] vector(double[] coordinates) {
    double[] vector = new double[basis.get(0).length];
    for (int k = 0; k < coordinates.length; k++) {
      Vectors.addScaled(vector, coordinates[k], basis.get(k));
    }
    return vector;
  }
}
